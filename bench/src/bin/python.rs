//! The AST of real Python beside Ruff's, and its lossless tree beside tree-sitter's.

use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use bench::report::{Goal, Table, Targets, median};
use clap::{Parser, ValueEnum};
use real_languages::python::Python;
use real_languages::python::parser::{ModuleParser, ast};
use real_languages::{Language, MAX_DEPTH, with_large_stack};
use rustix::time::{ClockId, clock_gettime};

/// Times the parsers on all files of Python's standard library.
#[derive(Parser)]
struct Options {
    /// Take the Python files in and below this folder instead.
    #[arg(long)]
    folder: Option<PathBuf>,
    /// How often each contender parses each file.
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u16).range(1..))]
    rounds: u16,
    /// Run only these contenders.
    #[arg(long, value_delimiter = ',')]
    only: Vec<Contender>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Contender {
    /// The generated AST.
    Lrbuild,
    /// The same, and then all that `ast.parse` checks beyond the grammar.
    LrbuildChecked,
    /// Ruff's AST, and its list of tokens.
    Ruff,
    /// The lossless tree.
    LrbuildTree,
    /// tree-sitter's tree.
    TreeSitter,
}

/// What a contender made of one file, or of many.
#[derive(Clone, Copy, Default)]
struct Outcome {
    parsing_seconds: f64,
    dropping_seconds: f64,
    files_with_errors: usize,
}

/// The outcome of each contender, by its number.
type Round = [Outcome; 5];

fn main() -> Result<()> {
    let options = Options::parse();
    let texts = read(&options.folder.clone().map_or_else(standard_library, Ok)?)?;
    let mut contenders = Contender::value_variants().to_vec();
    contenders.retain(|it| options.only.is_empty() || options.only.contains(it));
    let mut tree_sitter = tree_sitter::Parser::new();
    tree_sitter.set_language(&tree_sitter_python::LANGUAGE.into())?;

    with_large_stack(|| {
        let (mut rounds, mut random) = (Vec::new(), fastrand::Rng::with_seed(1));
        for number in 1..=options.rounds {
            eprintln!("round {number} of {}", options.rounds);
            let (mut round, mut order) = (Round::default(), contenders.clone());
            for text in &texts {
                // The order changes, since all but the first find the text in the cache.
                random.shuffle(&mut order);
                for &contender in &order {
                    contender.run(text, &mut tree_sitter, &mut round[contender as usize]);
                }
            }
            rounds.push(round);
        }
        report(&texts, &contenders, &rounds);
    });
    Ok(())
}

impl Contender {
    fn run(self, text: &str, tree_sitter: &mut tree_sitter::Parser, outcome: &mut Outcome) {
        match self {
            Self::Lrbuild => outcome.add(
                || ModuleParser::with(&mut ast::Builder::with_max_depth(MAX_DEPTH)).parse(text),
                Result::is_err,
            ),
            Self::LrbuildChecked => outcome.add(|| Python::check(text), Result::is_err),
            Self::Ruff => outcome.add(|| ruff_python_parser::parse_module(text), Result::is_err),
            Self::LrbuildTree => outcome.add(|| Python::tree(text), |it| !it.1.is_empty()),
            Self::TreeSitter => outcome.add(
                || tree_sitter.parse(text, None),
                |tree| tree.as_ref().is_none_or(|it| it.root_node().has_error()),
            ),
        }
    }
}

impl Outcome {
    /// Times `parse`, and apart from that the dropping of its result.
    fn add<T>(&mut self, parse: impl FnOnce() -> T, has_error: impl FnOnce(&T) -> bool) {
        let start = cpu_seconds();
        let result = black_box(parse());
        let parsed = cpu_seconds();
        self.files_with_errors += usize::from(has_error(&result));
        drop(result);
        self.parsing_seconds += parsed - start;
        self.dropping_seconds += cpu_seconds() - parsed;
    }

    fn seconds(self) -> f64 {
        self.parsing_seconds + self.dropping_seconds
    }
}

fn cpu_seconds() -> f64 {
    let time = clock_gettime(ClockId::ThreadCPUTime);
    time.tv_sec as f64 + time.tv_nsec as f64 / 1e9
}

fn standard_library() -> Result<PathBuf> {
    let advice = "install python3.11, or name a folder of Python files";
    let script = "import sysconfig; print(sysconfig.get_path('stdlib'))";
    let output = Command::new("python3.11").args(["-I", "-c", script]).output().context(advice)?;
    ensure!(output.status.success(), advice);
    Ok(String::from_utf8(output.stdout)?.trim_end().into())
}

/// The files that are UTF-8, as the peers read no other encoding. Installed packages are left out.
fn read(folder: &Path) -> Result<Vec<String>> {
    let named = |path: &Path| path.display().to_string();
    let mut texts = Vec::new();
    for file in bench::files(folder, "py").with_context(|| named(folder))? {
        if !file.starts_with(folder.join("site-packages")) {
            texts.extend(String::from_utf8(std::fs::read(&file).with_context(|| named(&file))?));
        }
    }
    ensure!(!texts.is_empty(), "there is no Python file in {}", named(folder));
    Ok(texts)
}

fn report(texts: &[String], contenders: &[Contender], rounds: &[Round]) {
    let megabytes = texts.iter().map(String::len).sum::<usize>() as f64 / 1e6;
    println!("{} files, {megabytes:.1} MB\n", texts.len());
    let mut table = Table::new(["Contender", "MB/s", "MB/s with dropping", "Files with errors"]);
    for &contender in contenders {
        let speed = |seconds: fn(Outcome) -> f64| {
            let seconds = median(rounds.iter().map(|round| seconds(round[contender as usize])));
            format!("{:.1}", megabytes / seconds)
        };
        table.row([
            contender.to_possible_value().map(|it| it.get_name().to_owned()).unwrap_or_default(),
            // The check drops its own tree.
            if contender == Contender::LrbuildChecked {
                String::new()
            } else {
                speed(|it| it.parsing_seconds)
            },
            speed(Outcome::seconds),
            rounds[0][contender as usize].files_with_errors.to_string(),
        ]);
    }
    table.print();

    let mut targets = Targets::default();
    let mut compare = |what, pair: [Contender; 2], seconds: fn(Outcome) -> f64, goal| {
        if pair.iter().all(|it| contenders.contains(it)) {
            let [ours, theirs] = pair.map(|it| it as usize);
            let ratios = rounds.iter().map(|round| seconds(round[theirs]) / seconds(round[ours]));
            targets.add(&format!("Python: {what}"), median(ratios), Goal::AtLeast(goal), "x");
        }
    };
    let parsing = |outcome: Outcome| outcome.parsing_seconds;
    let asts = [Contender::Lrbuild, Contender::Ruff];
    let checked = [Contender::LrbuildChecked, Contender::Ruff];
    let trees = [Contender::LrbuildTree, Contender::TreeSitter];
    compare("speed of the AST, against Ruff", asts, parsing, 1.0);
    compare("the same with all checks, and both trees dropped", checked, Outcome::seconds, 1.0);
    compare("speed of the tree, against tree-sitter", trees, parsing, 4.0);
    targets.print();
}
