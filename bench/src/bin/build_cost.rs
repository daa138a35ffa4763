//! What a MiniJava parser costs to build: lrbuild against LALRPOP with its own lexer.

use std::fs;
use std::process::Command;

use anyhow::{Result, ensure};
use bench::command::{self, Cost, Profile, run};
use bench::project::{Project, dependency, rustc_cost};
use bench::report::{Goal, Table, Targets};
use clap::{Parser, ValueEnum};

const AST: &str = include_str!("../../languages/src/minijava/ast.rs");
const LALRPOP_GRAMMAR: &str = include_str!("../../peers/lalrpop/grammars/minijava.lalrpop");
/// The commit of version 0.1.0.
const FIRST_RELEASE: &str = "edd0cb8";
const PROFILES: [Profile; 2] = [Profile::Debug, Profile::Release];

/// Measures cold builds, rebuilds and binary sizes, beside LALRPOP.
#[derive(Parser)]
struct Options {
    /// What to measure.
    #[arg(value_enum, default_values = ["consumer", "runtime", "lexers"])]
    parts: Vec<Part>,
    /// How often each cold build and each run of the generator is timed. Rebuilds, being short, are
    /// timed five times as often.
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u16).range(1..))]
    rounds: u16,
}

#[derive(Clone, Copy, ValueEnum)]
enum Part {
    /// A MiniJava consumer, beside one of LALRPOP.
    Consumer,
    /// The runtime's own release build, beside that of the first release. It needs git.
    Runtime,
    /// What large lexers cost the generator and rustc.
    Lexers,
}

fn main() -> Result<()> {
    let Options { parts, rounds } = Options::parse();
    for part in parts {
        match part {
            Part::Consumer => against_lalrpop(rounds)?,
            Part::Runtime => runtime(rounds)?,
            Part::Lexers => large_lexers(rounds)?,
        }
    }
    Ok(())
}

fn against_lalrpop(rounds: u16) -> Result<()> {
    let consumers = [Consumer::lrbuild()?, Consumer::lalrpop()?];
    let [ours, theirs] = &consumers;
    let mut table = Table::new(["MiniJava consumer", "lrbuild", "LALRPOP"]);
    let mut targets = Targets::default();
    let mut add = |what: &str, unit: &str, [ours, theirs]: [f64; 2], most: f64| {
        table.row([format!("{what}, {unit}"), format!("{ours:.2}"), format!("{theirs:.2}")]);
        targets.add(&format!("{what} / LALRPOP's"), ours / theirs, Goal::AtMost(most), "x");
    };
    let mut edits = 0..;
    for profile in PROFILES {
        let name = profile.name();
        eprintln!("building both consumers ({name})");
        let (mut cold, mut rebuilds) = ([Vec::new(), Vec::new()], [Vec::new(), Vec::new()]);
        for _ in 0..rounds {
            for (consumer, costs) in consumers.iter().zip(&mut cold) {
                consumer.project.clean()?;
                costs.push(consumer.project.build(profile)?);
            }
        }
        let cold = cold.map(|costs| Cost::median(&costs).cpu_seconds);
        add(&format!("cold build ({name})"), "CPU s", cold, 0.55);
        for edit in edits.by_ref().take(5 * usize::from(rounds)) {
            for (consumer, costs) in consumers.iter().zip(&mut rebuilds) {
                costs.push(consumer.rebuild(profile, edit)?);
            }
        }
        let rebuilds = rebuilds.map(|costs| Cost::median(&costs).seconds);
        add(&format!("rebuild after a grammar edit ({name})"), "s", rebuilds, 1.0);
    }
    add("stripped binary", "MB", [ours.stripped_megabytes()?, theirs.stripped_megabytes()?], 0.33);
    table.print();
    targets.print();
    Ok(())
}

/// The release build of an empty program that depends on the runtime, as it is and as it first was.
fn runtime(rounds: u16) -> Result<()> {
    let old = tempfile::tempdir()?;
    let mut clone = Command::new("git");
    run(clone.args(["clone", "--quiet", "--no-checkout"]).arg(bench::checkout()).arg(old.path()))?;
    run(Command::new("git").current_dir(old.path()).args(["checkout", "--quiet", FIRST_RELEASE]))?;
    let mut projects = Vec::new();
    for checkout in [bench::checkout(), old.path()] {
        let path = checkout.join("lrbuild-runtime");
        let project =
            Project::new(&format!("[dependencies]\nlrbuild-runtime.path = '{}'", path.display()))?;
        project.write("src/main.rs", "fn main() {}")?;
        projects.push(project);
    }
    eprintln!("building both runtimes");
    let mut costs = [Vec::new(), Vec::new()];
    for _ in 0..rounds {
        for (project, costs) in projects.iter().zip(&mut costs) {
            project.clean()?;
            costs.push(project.build(Profile::Release)?);
        }
    }
    let [now, first] = costs.map(|costs| Cost::median(&costs).cpu_seconds);
    let mut table = Table::new(["The runtime", "This checkout", "Version 0.1.0"]);
    table.row(["release build, CPU s".into(), format!("{now:.2}"), format!("{first:.2}")]);
    table.print();
    let mut targets = Targets::default();
    targets.add("the runtime's release build / that of 0.1.0", now / first, Goal::AtMost(0.5), "x");
    targets.print();
    Ok(())
}

/// What Unicode identifiers and 500 keywords cost the generator and rustc.
fn large_lexers(rounds: u16) -> Result<()> {
    let lrbuild = command::lrbuild(Profile::Debug)?;
    let folder = tempfile::tempdir()?;
    let (grammar, module) = (folder.path().join("parser.lr"), folder.path().join("parser.rs"));
    let main = main_rs("mod parser;");
    let files = [("src/main.rs", main.as_str()), ("src/ast.rs", AST)];
    let mut table = Table::new([
        "MiniJava grammar",
        "Unoptimised generator, CPU s",
        "Module, kB",
        "rustc debug, CPU s",
        "rustc release, CPU s",
    ]);
    for (name, text) in [
        ("plain", grammars::minijava()),
        ("Unicode names", grammars::unicode()),
        ("500 more keywords", grammars::keywords()),
    ] {
        eprintln!("compiling the module: {name}");
        fs::write(&grammar, with_local_ast(&text))?;
        let [generator] =
            command::measure_in_turn([command::generate(&lrbuild, &grammar, &module)], rounds)?;
        let [debug, release] = PROFILES.map(|profile| rustc_cost(&module, &files, profile));
        table.row([
            name.into(),
            format!("{:.2}", generator.cpu_seconds),
            (fs::metadata(&module)?.len() / 1000).to_string(),
            format!("{:.2}", debug?.cpu_seconds),
            format!("{:.2}", release?.cpu_seconds),
        ]);
    }
    table.print();
    Ok(())
}

/// A program that parses the file named by its argument, and counts the classes in it.
struct Consumer {
    project: Project,
    grammar_file: &'static str,
    grammar: String,
}

impl Consumer {
    fn lrbuild() -> Result<Self> {
        let [runtime, generator] = ["lrbuild-runtime", "lrbuild"].map(dependency);
        // Cargo compiles crates from a registry or from git, such as LALRPOP, without this.
        let profile = "[profile.dev.package]\nlrbuild.incremental = false\nlrbuild-runtime.incremental = false\n";
        let manifest =
            format!("[dependencies]\n{runtime}[build-dependencies]\n{generator}{profile}");
        let project = Project::new(&manifest)?;
        project.write("build.rs", "fn main() -> lrbuild::Result<()> { lrbuild::build() }")?;
        project.write("src/main.rs", &main_rs("lrbuild_runtime::include_parser!(parser);"))?;
        Self::new(project, "src/parser.lr", &grammars::minijava())
    }

    fn lalrpop() -> Result<Self> {
        let project = Project::new(
            "[dependencies]\nlalrpop-util = { version = '0.23', features = ['lexer', 'unicode'] }\n\
             [build-dependencies]\nlalrpop = '0.23'\n",
        )?;
        project.write("build.rs", "fn main() { lalrpop::process_src().unwrap() }")?;
        project.write("src/main.rs", &main_rs("lalrpop_util::lalrpop_mod!(parser);"))?;
        Self::new(project, "src/parser.lalrpop", LALRPOP_GRAMMAR)
    }

    fn new(project: Project, grammar_file: &'static str, grammar: &str) -> Result<Self> {
        let grammar = with_local_ast(grammar);
        project.write(grammar_file, &grammar)?;
        project.write("src/ast.rs", AST)?;
        project.fetch()?;
        Ok(Self { project, grammar_file, grammar })
    }

    /// Builds with a keyword and a production that are new, and checks that the program has them.
    fn rebuild(&self, profile: Profile, edit: u32) -> Result<Cost> {
        let old = "\"this\" => Expr::This,";
        let new = format!("{old} \"self{edit}\" \"!\" => Expr::This,");
        self.project.write(self.grammar_file, &grammars::edit(&self.grammar, old, &new))?;
        let cost = self.project.build(profile)?;
        let input = tempfile::NamedTempFile::new()?;
        fs::write(&input, languages::minijava::SHORT.replace('y', &format!("self{edit}!")))?;
        let output = run(Command::new(self.project.program(profile)).arg(input.path()))?;
        ensure!(output == "1\n", "the parser from {} says: {output}", self.grammar_file);
        Ok(cost)
    }

    fn stripped_megabytes(&self) -> Result<f64> {
        let program = self.project.program(Profile::Release);
        run(Command::new("strip").arg(&program))?;
        Ok(fs::metadata(program)?.len() as f64 / 1e6)
    }
}

fn with_local_ast(grammar: &str) -> String {
    grammars::edit(grammar, "languages::minijava", "crate::ast")
}

/// The consumer's source, given the line that declares the module `parser`.
fn main_rs(module: &str) -> String {
    let main = r#"
mod ast;

fn main() {
    let text = std::fs::read_to_string(std::env::args().nth(1).unwrap()).unwrap();
    match parser::ProgramParser::new().parse(&text) {
        Ok(program) => println!("{}", 1 + std::hint::black_box(program).classes.len()),
        Err(error) => println!("{error}"),
    }
}
"#;
    [module, main].concat()
}
