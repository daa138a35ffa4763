//! How many conflicts lrbuild and `bison -Wcounterexamples` explain, and how long that takes.
//!
//! Both build LALR(1) tables for each yacc grammar of the corpus, without its `%expect`.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, bail};
use bench::command::{self, Profile};
use bench::report::{Table, median};
use clap::Parser;

/// The status of `timeout` when the time is up.
const TIMED_OUT: i32 = 124;

#[derive(Parser)]
struct Arguments {
    /// The seconds that each tool may take for one grammar
    #[arg(long, default_value_t = 600)]
    limit: u32,
    /// Leave Bison out
    #[arg(long)]
    no_bison: bool,
    /// How often each tool is timed on each grammar
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..))]
    rounds: u16,
}

struct Run {
    /// Standard output, then standard error.
    text: String,
    seconds: String,
}

/// Runs a tool, which may find the grammar faulty. The time is the median of the rounds.
fn run(program: &Path, arguments: &str, folder: &Path, limit: u32, rounds: u16) -> Result<Run> {
    let mut command = Command::new("timeout");
    command.arg(limit.to_string()).arg(program).args(arguments.split(' '));
    let (mut text, mut times) = (String::new(), Vec::new());
    for _ in 0..rounds {
        let start = Instant::now();
        let output = command.current_dir(folder).env("LC_ALL", "C").output()?;
        times.push(start.elapsed().as_secs_f64());
        text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        match output.status.code() {
            Some(0 | 1) => {}
            Some(TIMED_OUT) => return Ok(Run { text, seconds: format!("> {limit}") }),
            _ => bail!("{command:?} failed:\n{text}"),
        }
    }
    Ok(Run { text, seconds: format!("{:.2}", median(times)) })
}

impl Run {
    fn lines_with(&self, start: &str) -> usize {
        self.text.lines().filter(|line| line.trim_start().starts_with(start)).count()
    }

    fn number(&self, key: &str) -> Option<usize> {
        let (_, rest) = self.text.split_once(&format!("\"{key}\": "))?;
        rest.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
    }
}

fn main() -> Result<()> {
    let Arguments { limit, no_bison, rounds } = Arguments::parse();
    let corpus = bench::corpus().context("set LRBUILD_CORPUS to the folder of the corpus")?;
    let lrbuild = command::lrbuild(Profile::Release)?;
    let folder = tempfile::tempdir()?;
    let mut table = Table::new([
        "Grammar",
        "Tool",
        "Conflicts",
        "Reports",
        "Proven ambiguous",
        "Other cause proven",
        "Seconds",
    ]);
    for path in bench::files(&corpus.join("yacc"), "y")? {
        let text = std::fs::read_to_string(&path)?;
        let lines: Vec<&str> = text.lines().filter(|line| !line.starts_with("%expect")).collect();
        std::fs::write(folder.path().join("g.y"), lines.join("\n"))?;
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let ours = run(
            &lrbuild,
            "check g.y --algorithm lalr --format json",
            folder.path(),
            limit,
            rounds,
        )?;
        let counts = ours.number("shift_reduce").zip(ours.number("reduce_reduce"));
        let conflicts =
            counts.map(|(a, b)| a + b).with_context(|| format!("no result for {name}"))?;
        if conflicts == 0 {
            continue;
        }
        let mut row = |tool: &str, run: &Run, [reports, ambiguous, other]: [usize; 3]| {
            let [a, b, c, d] = [conflicts, reports, ambiguous, other].map(|n| n.to_string());
            table.row([name.to_string(), tool.into(), a, b, c, d, run.seconds.clone()]);
        };
        let cause = |cause: &str| ours.lines_with(&format!("\"cause\": \"{cause}"));
        row("lrbuild", &ours, [cause(""), cause("ambiguous"), cause("lookahead") + cause("merge")]);
        if !no_bison {
            eprintln!("running Bison on {name}");
            let bison = run(
                Path::new("bison"),
                "-Wcounterexamples -o g.c g.y",
                folder.path(),
                limit,
                rounds,
            )?;
            // Only an ambiguity has one example for both derivations, which it prints once.
            let ambiguous = bison.lines_with("Example: ");
            row("Bison", &bison, [ambiguous + bison.lines_with("First example: "), ambiguous, 0]);
        }
    }
    table.print();
    Ok(())
}
