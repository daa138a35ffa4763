//! The generator on large, real grammars, beside Bison.

mod copies;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use bench::command::{self, Cost, Profile, generate, measure_in_turn};
use bench::project::rustc_cost;
use bench::report::{Goal, Table, Targets};
use clap::{Parser, ValueEnum};

/// Times `lrbuild generate` on the grammars in $LRBUILD_CORPUS/yacc.
#[derive(Parser)]
struct Options {
    /// What to measure.
    #[arg(value_enum, default_values = ["postgres", "rustc", "growth"])]
    parts: Vec<Part>,
    /// How often each command is timed. rustc and the part `php` run once.
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u16).range(1..))]
    rounds: u16,
    /// Give each copy of the grammar tokens of its own, as well as rules.
    #[arg(long)]
    own_tokens: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Part {
    /// IELR(1) for PostgreSQL's grammar, beside Bison.
    Postgres,
    /// Compiling the module for PostgreSQL's grammar.
    Rustc,
    /// 1, 2, 5 and 10 copies of PostgreSQL's grammar under one start rule.
    Growth,
    /// Canonical LR(1) for PHP's grammar, beside Bison, which takes over a minute.
    Php,
}

struct Bench {
    options: Options,
    grammars: PathBuf,
    optimised: PathBuf,
    scratch: tempfile::TempDir,
}

fn main() -> Result<()> {
    let options = Options::parse();
    let corpus = bench::corpus().context("set LRBUILD_CORPUS to the folder that holds yacc/")?;
    let bench = Bench {
        options,
        grammars: corpus.join("yacc"),
        optimised: command::lrbuild(Profile::Release)?,
        scratch: tempfile::tempdir()?,
    };
    let mut targets = Targets::default();
    for part in &bench.options.parts {
        match part {
            Part::Postgres => bench.postgres(&mut targets)?,
            Part::Rustc => bench.rustc()?,
            Part::Growth => bench.growth()?,
            Part::Php => bench.php(&mut targets)?,
        }
    }
    targets.print();
    Ok(())
}

impl Bench {
    fn postgres(&self, targets: &mut Targets) -> Result<()> {
        let grammar = self.grammars.join("postgres.y");
        let commands = [
            self.bison(&grammar, "ielr"),
            generate(&self.optimised, &grammar, &self.module()),
            generate(&command::lrbuild(Profile::Debug)?, &grammar, &self.module()),
        ];
        let [bison, fast, slow] = measure_in_turn(commands, self.options.rounds)?;
        let rows = [("Bison", bison), ("lrbuild", fast), ("lrbuild, unoptimised", slow)];
        print_costs("postgres.y, IELR(1)", &rows);
        for (name, cost, least) in [("optimised", fast, 12.0), ("unoptimised", slow, 3.5)] {
            let what = format!("postgres.y, {name}: speed / Bison's");
            targets.add(&what, bison.seconds / cost.seconds, Goal::AtLeast(least), "x");
            let what = format!("postgres.y, {name}: peak memory");
            targets.add(&what, cost.megabytes, Goal::AtMost(150.0), " MB");
        }
        Ok(())
    }

    fn php(&self, targets: &mut Targets) -> Result<()> {
        let grammar = self.grammars.join("php.y");
        let mut ours = generate(&self.optimised, &grammar, &self.module());
        ours.args(["--algorithm", "lr1"]);
        let [ours, bison] = measure_in_turn([ours, self.bison(&grammar, "canonical-lr")], 1)?;
        print_costs("php.y, canonical LR(1)", &[("Bison", bison), ("lrbuild", ours)]);
        let ratio = bison.seconds / ours.seconds;
        targets.add("php.y, canonical: speed / Bison's", ratio, Goal::AtLeast(30.0), "x");
        Ok(())
    }

    fn rustc(&self) -> Result<()> {
        let module = self.module();
        command::run(&mut generate(&self.optimised, &self.grammars.join("postgres.y"), &module))?;
        let cost = |profile| rustc_cost(&module, &[("src/main.rs", POSTGRES_MAIN)], profile);
        let megabytes = fs::metadata(&module)?.len() as f64 / 1e6;
        let rows = [("debug", cost(Profile::Debug)?), ("release", cost(Profile::Release)?)];
        print_costs(&format!("rustc on PostgreSQL's module of {megabytes:.1} MB"), &rows);
        Ok(())
    }

    fn growth(&self) -> Result<()> {
        let original = fs::read_to_string(self.grammars.join("postgres.y"))?;
        let grammar = self.scratch.path().join("copies.y");
        let mut table = Table::new([
            "Copies of postgres.y",
            "States",
            "s",
            "Peak MB",
            "µs per state",
            "kB per state",
        ]);
        for count in [1, 2, 5, 10] {
            fs::write(&grammar, copies::join(&original, count, self.options.own_tokens)?)?;
            let command = generate(&self.optimised, &grammar, &self.module());
            let [cost] = measure_in_turn([command], self.options.rounds)?;
            let states = self.states(&grammar)?;
            table.row([
                count.to_string(),
                states.to_string(),
                format!("{:.2}", cost.seconds),
                format!("{:.0}", cost.megabytes),
                format!("{:.1}", cost.seconds * 1e6 / states),
                format!("{:.1}", cost.megabytes * 1e3 / states),
            ]);
        }
        table.print();
        Ok(())
    }

    fn states(&self, grammar: &Path) -> Result<f64> {
        let mut check = Command::new(&self.optimised);
        let report = command::run(check.args(["check", "--format", "json"]).arg(grammar))?;
        let report: serde_json::Value = serde_json::from_str(&report)?;
        report["states"].as_f64().context("`lrbuild check` gave no count of states")
    }

    fn bison(&self, grammar: &Path, algorithm: &str) -> Command {
        let mut bison = Command::new("bison");
        bison.arg(format!("-Flr.type={algorithm}")).arg(grammar);
        bison.arg("-o").arg(self.scratch.path().join("parser.c"));
        bison
    }

    fn module(&self) -> PathBuf {
        self.scratch.path().join("parser.rs")
    }
}

/// Feeds the parser tokens that rustc cannot see, so that all of it is compiled.
const POSTGRES_MAIN: &str = r#"
mod parser;

fn main() {
    let tokens: Vec<lrbuild_runtime::Token<parser::SyntaxKind>> = std::hint::black_box(Vec::new());
    if let Err(error) = parser::ParseToplevelParser::new().parse_tokens(tokens) {
        println!("{error}");
    }
}
"#;

fn print_costs(title: &str, rows: &[(&str, Cost)]) {
    let mut table = Table::new([title, "s", "CPU s", "Peak MB"]);
    for (name, cost) in rows {
        let [seconds, cpu] = [cost.seconds, cost.cpu_seconds].map(|time| format!("{time:.2}"));
        table.row([name.to_string(), seconds, cpu, format!("{:.0}", cost.megabytes)]);
    }
    table.print();
}
