//! Switches three published LALRPOP projects to lrbuild, and compares each port with its original.

mod package;
mod projects;
mod workspace;

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Result, ensure};
use bench::checkout;
use bench::command::{Cost, Profile, lrbuild, measure, run};
use bench::report::{Goal, Table, Targets};
use clap::{Parser, ValueEnum};
use projects::{PROJECTS, Project};
use workspace::{Imported, Workspace};

/// Ports solang-parser, starlark_syntax and rustpython-parser with `lrbuild import`, and compares
#[derive(Parser)]
struct Arguments {
    /// The parts to run, with commas between them
    #[arg(long, value_enum, value_delimiter = ',', default_value = "tests,asts,speed,rustc")]
    only: Vec<Part>,
    /// Where the projects are built and kept [default: target/ports]
    #[arg(long)]
    folder: Option<PathBuf>,
    /// A folder of .sol files [default: OpenZeppelin's contracts, from npm]
    #[arg(long)]
    solidity: Option<PathBuf>,
    /// A folder of .star files [default: the test cases of starlark_syntax]
    #[arg(long)]
    starlark: Option<PathBuf>,
    /// A folder of .py files [default: the standard library of python3]
    #[arg(long)]
    python: Option<PathBuf>,
    /// How often each parser is timed; rustc is timed a third as often
    #[arg(long, default_value_t = 9, value_parser = clap::value_parser!(u16).range(1..))]
    rounds: u16,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    /// The projects' own tests
    Tests,
    /// ASTs and errors, on real inputs
    Asts,
    /// Parsing time outside the lexer
    Speed,
    /// rustc's time for a release build of solang
    Rustc,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let folder = arguments.folder.clone().unwrap_or_else(|| checkout().join("bench/target/ports"));
    let workspace = Workspace { folder: std::path::absolute(folder)? };
    let imported = workspace.prepare(&lrbuild(Profile::Debug)?)?;
    for (part, task) in [(Part::Asts, "compare"), (Part::Speed, "time")] {
        if arguments.only.contains(&part) {
            let mut driver = Command::new(workspace.driver()?);
            driver
                .args([task, &arguments.rounds.to_string()])
                .args(inputs(&arguments, &workspace)?);
            ensure!(driver.status()?.success(), "{driver:?} found a fault");
            println!();
        }
    }
    if arguments.only.contains(&Part::Tests) {
        tests(&workspace, &imported)?;
    }
    if arguments.only.contains(&Part::Rustc) {
        rustc(&workspace, arguments.rounds.div_ceil(3))?;
    }
    Ok(())
}

/// The folders of Solidity, Starlark and Python.
fn inputs(arguments: &Arguments, workspace: &Workspace) -> Result<[PathBuf; 3]> {
    let library = || -> Result<PathBuf> {
        let script = "import sysconfig; print(sysconfig.get_path('stdlib'))";
        Ok(run(Command::new("python3").args(["-c", script]))?.trim().into())
    };
    Ok([
        arguments.solidity.clone().map_or_else(|| workspace.contracts(), Ok)?,
        arguments
            .starlark
            .clone()
            .unwrap_or_else(|| workspace.folder.join("starlark-original/testcases")),
        arguments.python.clone().map_or_else(library, Ok)?,
    ])
}

fn tests(workspace: &Workspace, imported: &[Imported]) -> Result<()> {
    let mut table = Table::new([
        "Port",
        "Lines of .lr",
        "Warnings",
        "Tests that pass",
        "Fail in both",
        "Fail in the port alone",
    ]);
    let mut notes = Vec::new();
    for (project, Imported { lines, warnings }) in PROJECTS.iter().zip(imported) {
        let (passed, failed) = run_tests(workspace, project, "port")?;
        let before = if failed.is_empty() {
            Vec::new()
        } else {
            run_tests(workspace, project, "original")?.1
        };
        let (both, alone): (Vec<_>, Vec<_>) = failed.iter().partition(|test| before.contains(test));
        notes.extend(
            both.iter()
                .map(|test| format!("- {}: `{test}` fails in the original too", project.name)),
        );
        notes.extend(
            alone
                .iter()
                .map(|test| format!("- {}: `{test}` fails in the port alone", project.name)),
        );
        let [lines, warnings, passed, both, alone] =
            [*lines, *warnings, passed, both.len(), alone.len()].map(|it| it.to_string());
        table.row([
            format!("{} {}", project.package.0, project.package.1),
            lines,
            warnings,
            passed,
            both,
            alone,
        ]);
    }
    table.print();
    notes.iter().for_each(|note| println!("{note}"));
    println!();
    Ok(())
}

/// How many of the project's own tests pass, and the names of those that fail. The output is kept
/// in the workspace.
fn run_tests(workspace: &Workspace, project: &Project, side: &str) -> Result<(usize, Vec<String>)> {
    let package = format!("{}-{side}", project.name);
    eprintln!("testing {package}");
    // The release profile has the dependencies built already. The crate itself keeps its checks.
    let mut cargo = workspace.cargo_for(&package, &["test", "--no-fail-fast"]);
    for setting in ["opt-level=0", "debug-assertions=true", "overflow-checks=true"] {
        cargo.args(["--config", &format!("profile.release.package.{package}.{setting}")]);
    }
    let output = cargo.env("INSTA_UPDATE", "no").output()?;
    let printed = String::from_utf8_lossy(&output.stdout);
    std::fs::write(workspace.folder.join(format!("{package}.log")), &*printed)?;
    ensure!(printed.contains("test result:"), "{}", String::from_utf8_lossy(&output.stderr));
    let ending_in = |verdict: &'static str| {
        printed.lines().filter_map(move |line| line.strip_prefix("test ")?.strip_suffix(verdict))
    };
    Ok((ending_in(" ... ok").count(), ending_in(" ... FAILED").map(String::from).collect()))
}

/// Times rustc on the whole crate. Only a file that no build script watches is touched for that.
fn rustc(workspace: &Workspace, rounds: u16) -> Result<()> {
    let packages = ["solang-original", "solang-port"];
    let build = |package| workspace.cargo_for(package, &["build", "--quiet", "--lib"]);
    packages.iter().try_for_each(|package| run(&mut build(package)).map(drop))?;
    let mut costs = [Vec::new(), Vec::new()];
    for _ in 0..rounds {
        for (package, costs) in packages.iter().zip(&mut costs) {
            let probe = workspace.folder.join(package).join("probe.rs");
            std::fs::write(&probe, std::fs::read(&probe)?)?;
            costs.push(measure(&build(package))?);
        }
    }
    let costs = costs.map(|costs| Cost::median(&costs));
    let mut table = Table::new(["Release build", "CPU seconds", "Seconds", "MB"]);
    for (package, cost) in packages.iter().zip(&costs) {
        let [cpu, seconds, memory] =
            [cost.cpu_seconds, cost.seconds, cost.megabytes].map(|it| format!("{it:.1}"));
        table.row([(*package).to_owned(), cpu, seconds, memory]);
    }
    table.print();
    let mut targets = Targets::default();
    let ratio = costs[1].cpu_seconds / costs[0].cpu_seconds;
    targets.add("rustc's CPU time for solang, against the original", ratio, Goal::AtMost(0.8), "x");
    targets.print();
    Ok(())
}
