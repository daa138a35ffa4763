//! Running other programs, and measuring them with GNU time.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};

use crate::checkout;
use crate::report::median;

/// What a command used, with its children.
#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub cpu_seconds: f64,
    /// The peak resident size of the largest process.
    pub megabytes: f64,
}

impl Cost {
    /// The median of each part.
    pub fn median(costs: &[Self]) -> Self {
        let of = |part: fn(&Self) -> f64| median(costs.iter().map(part));
        Self {
            seconds: of(|cost| cost.seconds),
            cpu_seconds: of(|cost| cost.cpu_seconds),
            megabytes: of(|cost| cost.megabytes),
        }
    }
}

/// Runs a command that must succeed, and gives its standard output.
pub fn run(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{command:?} failed:\n{complaint}");
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

/// Runs a command that must succeed, and gives what it used.
pub fn measure(command: &Command) -> Result<Cost> {
    let figures = tempfile::NamedTempFile::new()?;
    let mut timed = Command::new("time");
    timed.args(["-f", "%U %S %M", "-o"]).arg(figures.path());
    timed.arg(command.get_program()).args(command.get_args());
    timed.envs(command.get_envs().filter_map(|(name, value)| Some((name, value?))));
    if let Some(folder) = command.get_current_dir() {
        timed.current_dir(folder);
    }
    let start = Instant::now();
    run(&mut timed)?;
    let seconds = start.elapsed().as_secs_f64();
    let figures = std::fs::read_to_string(figures.path())?;
    let numbers: Vec<f64> = figures.split_whitespace().map(str::parse).collect::<Result<_, _>>()?;
    let [user, system, kibibytes] = numbers[..] else { bail!("GNU time printed {figures:?}") };
    Ok(Cost { seconds, cpu_seconds: user + system, megabytes: kibibytes * 1024.0 / 1e6 })
}

/// One of Cargo's two default profiles.
#[derive(Clone, Copy)]
pub enum Profile {
    Debug,
    Release,
}

impl Profile {
    /// The name of the profile's folder in `target`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Debug => "debug",
            Self::Release => "release",
        }
    }

    /// `cargo build` in `folder`, into `folder/target`.
    pub fn build(self, folder: &Path) -> Command {
        let mut cargo = Command::new("cargo");
        cargo.current_dir(folder).args(["build", "--quiet", "--target-dir", "target"]);
        if let Self::Release = self {
            cargo.arg("--release");
        }
        cargo
    }
}

/// Builds the `lrbuild` command of this checkout, and gives its path.
pub fn lrbuild(profile: Profile) -> Result<PathBuf> {
    eprintln!("building the lrbuild command ({})", profile.name());
    run(profile.build(checkout()).args([
        "-p",
        "lrbuild",
        "--features",
        "cli",
        "--bin",
        "lrbuild",
    ]))?;
    Ok(checkout().join("target").join(profile.name()).join("lrbuild"))
}

/// The command that makes `lrbuild` write the module for `grammar`.
pub fn generate(lrbuild: &Path, grammar: &Path, module: &Path) -> Command {
    let mut command = Command::new(lrbuild);
    command.arg("generate").arg(grammar).arg("-o").arg(module);
    command
}

/// Runs the commands in turn, `rounds` times over, and gives the median cost of each.
pub fn measure_in_turn<const N: usize>(commands: [Command; N], rounds: u16) -> Result<[Cost; N]> {
    let mut costs = [const { Vec::new() }; N];
    for _ in 0..rounds {
        for (command, costs) in commands.iter().zip(&mut costs) {
            costs.push(measure(command)?);
        }
    }
    Ok(costs.map(|costs| Cost::median(&costs)))
}
