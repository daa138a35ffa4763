//! The lossless tree of real Java, beside tree-sitter's.

use std::hint::black_box;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use bench::report::{Goal, Table, Targets, median};
use clap::Parser;
use real_languages::java::parser::CompilationUnitParser;
use rustix::time::{ClockId, clock_gettime};

/// Times the trees of all Java files of the JDK.
#[derive(Parser)]
struct Options {
    /// Take the Java files in and below this folder instead.
    #[arg(long)]
    folder: Option<PathBuf>,
    /// How often each contender parses each file.
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u16).range(1..))]
    rounds: u16,
}

/// What a contender made of one file, or of many.
#[derive(Clone, Copy, Default)]
struct Outcome {
    seconds: f64,
    files_with_errors: usize,
}

fn main() -> Result<()> {
    let options = Options::parse();
    let texts = match &options.folder {
        Some(folder) => read(folder)?,
        None => read(bench::unpacked_jdk()?.path())?,
    };
    ensure!(!texts.is_empty(), "there is no Java file");
    let mut peer = tree_sitter::Parser::new();
    peer.set_language(&tree_sitter_java::LANGUAGE.into())?;

    let mut rounds = Vec::new();
    for round in 1..=options.rounds {
        eprintln!("round {round} of {}", options.rounds);
        let [mut ours, mut theirs] = [Outcome::default(); 2];
        for (index, text) in texts.iter().enumerate() {
            // They take turns at going first, since the second finds the text in the cache.
            for is_ours in [index % 2 == 0, index % 2 == 1] {
                if is_ours {
                    ours.add(|| CompilationUnitParser::new().tree(text), |it| !it.1.is_empty());
                } else {
                    theirs.add(
                        || peer.parse(text, None),
                        |tree| tree.as_ref().is_none_or(|it| it.root_node().has_error()),
                    );
                }
            }
        }
        rounds.push([ours, theirs]);
    }
    report(&texts, &rounds);
    Ok(())
}

impl Outcome {
    /// Times `parse`. Its tree is dropped after the clock stops.
    fn add<T>(&mut self, parse: impl FnOnce() -> T, has_error: impl FnOnce(&T) -> bool) {
        let start = cpu_seconds();
        let tree = black_box(parse());
        self.seconds += cpu_seconds() - start;
        self.files_with_errors += usize::from(has_error(&tree));
    }
}

fn cpu_seconds() -> f64 {
    let time = clock_gettime(ClockId::ThreadCPUTime);
    time.tv_sec as f64 + time.tv_nsec as f64 / 1e9
}

fn read(folder: &Path) -> Result<Vec<String>> {
    let named = |path: &Path| path.display().to_string();
    let files = bench::files(folder, "java").with_context(|| named(folder))?;
    files.iter().map(|file| std::fs::read_to_string(file).with_context(|| named(file))).collect()
}

fn report(texts: &[String], rounds: &[[Outcome; 2]]) {
    let megabytes = texts.iter().map(String::len).sum::<usize>() as f64 / 1e6;
    println!("{} files, {megabytes:.1} MB\n", texts.len());
    let mut table = Table::new(["Contender", "CPU s", "MB/s", "Files with errors"]);
    for (index, name) in ["lrbuild", "tree-sitter"].into_iter().enumerate() {
        let seconds = median(rounds.iter().map(|round| round[index].seconds));
        table.row([
            name.to_owned(),
            format!("{seconds:.2}"),
            format!("{:.1}", megabytes / seconds),
            rounds[0][index].files_with_errors.to_string(),
        ]);
    }
    table.print();
    let ratio = median(rounds.iter().map(|[ours, theirs]| theirs.seconds / ours.seconds));
    let mut targets = Targets::default();
    targets.add("Java: speed of the tree, against tree-sitter", ratio, Goal::AtLeast(4.0), "x");
    targets.print();
}
