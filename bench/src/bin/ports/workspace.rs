//! A Cargo workspace with the originals, their ports and the driver. It is kept between runs.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use bench::checkout;
use bench::command::run;
use serde_json::Value;

use crate::package::Package;
use crate::projects::{PROJECTS, Project, change_manifest};

/// The npm packages whose Solidity is the default input.
const CONTRACTS: [&str; 2] =
    ["@openzeppelin/contracts@5.0.2", "@openzeppelin/contracts-upgradeable@4.9.6"];

pub struct Workspace {
    pub folder: PathBuf,
}

/// What `lrbuild import` said of a grammar.
pub struct Imported {
    pub lines: usize,
    pub warnings: usize,
}

impl Workspace {
    pub fn cargo(&self, arguments: &[&str]) -> Command {
        let mut cargo = Command::new("cargo");
        cargo
            .current_dir(&self.folder)
            .env("CARGO_TARGET_DIR", self.folder.join("target"))
            .args(arguments);
        cargo
    }

    /// A release build of one crate. The driver is named too, so that the dependencies have the
    /// features with which they have been built already.
    pub fn cargo_for(&self, package: &str, arguments: &[&str]) -> Command {
        let mut cargo = self.cargo(arguments);
        cargo.args(["--release", "-p", "driver", "-p", package]);
        cargo
    }

    /// Writes all its crates. `lrbuild` is the command that imports the grammars.
    pub fn prepare(&self, lrbuild: &Path) -> Result<Vec<Imported>> {
        let sources = self.download()?;
        let ports = PROJECTS
            .iter()
            .zip(&sources)
            .map(|(project, source)| self.copy(project, source, lrbuild));
        let imported = ports.collect::<Result<_>>()?;
        let mut root = Package::default();
        root.put("Cargo.toml", &manifest());
        root.write(&self.folder)?;
        Ok(imported)
    }

    /// Has Cargo fetch the three crates, and gives the folder of each.
    fn download(&self) -> Result<Vec<PathBuf>> {
        let mut manifest =
            "[workspace]\n[package]\nname = \"sources\"\nedition = \"2024\"\n[dependencies]\n"
                .to_owned();
        manifest.extend(
            PROJECTS.iter().map(|it| format!("{} = \"={}\"\n", it.package.0, it.package.1)),
        );
        let mut package = Package::default();
        package.put("Cargo.toml", &manifest);
        package.put("src/lib.rs", "");
        let folder = self.folder.join("sources");
        package.write(&folder)?;
        let metadata = run(self.cargo(&["metadata", "--format-version", "1"]).current_dir(folder))?;
        let metadata: Value = serde_json::from_str(&metadata)?;
        let folder_of = |project: &Project| {
            let package = metadata["packages"]
                .as_array()?
                .iter()
                .find(|it| it["name"] == project.package.0)?;
            Some(Path::new(package["manifest_path"].as_str()?).parent()?.to_owned())
        };
        PROJECTS
            .iter()
            .map(|project| folder_of(project).context("Cargo has not fetched a crate"))
            .collect()
    }

    /// Writes the original and the port of one project.
    fn copy(&self, project: &Project, source: &Path, lrbuild: &Path) -> Result<Imported> {
        let mut original = Package::read(source)?;
        (project.add_probe)(&mut original)?;
        let mut port = original.clone();
        let grammar = format!("{}.lalrpop", project.grammar);
        let said = run(Command::new(lrbuild)
            .args(["import", "--format", "json"])
            .arg(source.join(&grammar)))?;
        let said: Value = serde_json::from_str(&said)?;
        let text = said["grammar"].as_str().context("the command gave no grammar")?;
        port.remove(&grammar);
        port.put(&format!("{}.lr", project.grammar), text);
        change_manifest(&mut port)?;
        (project.change_glue)(&mut port)?;
        for (mut package, side) in [(original, "original"), (port, "port")] {
            let name = format!("{}-{side}", project.name);
            let heading = |name: &str| format!("name = \"{name}\"\nversion");
            package.replace("Cargo.toml", &heading(project.package.0), &heading(&name))?;
            package.write(&self.folder.join(name))?;
        }
        Ok(Imported {
            lines: text.lines().count(),
            warnings: said["diagnostics"].as_array().map_or(0, Vec::len),
        })
    }

    /// A folder of real Solidity, which npm fetches once.
    pub fn contracts(&self) -> Result<PathBuf> {
        let folder = self.folder.join("contracts");
        for (at, package) in CONTRACTS.iter().enumerate() {
            let own = folder.join(at.to_string());
            if !own.join("package").exists() {
                fs::create_dir_all(&own)?;
                let archive =
                    run(Command::new("npm").args(["pack", "--silent", package]).current_dir(&own));
                let archive = archive.context("install npm, or name a folder with --solidity")?;
                run(Command::new("tar").args(["xf", archive.trim()]).current_dir(&own))?;
            }
        }
        Ok(folder)
    }

    /// Builds the driver, and gives its path.
    pub fn driver(&self) -> Result<PathBuf> {
        let status =
            self.cargo(&["build", "--release", "--keep-going", "--bin", "driver"]).status()?;
        ensure!(status.success(), "the driver or a port does not build");
        Ok(self.folder.join("target/release/driver"))
    }
}

/// Python's nodes all have ranges, so that every position is compared.
fn manifest() -> String {
    let main = checkout().join("bench/ports/driver/main.rs");
    let mut manifest = format!(
        r#"[workspace]
resolver = "3"
exclude = ["sources"]

[package]
name = "driver"
edition = "2024"

[[bin]]
name = "driver"
path = '{}'
test = false

[dependencies]
# starlark_map does not build with a later one.
allocative = "=0.3.4"
fastrand = "2"
rustix = {{ version = "1", features = ["time"] }}
"#,
        main.display()
    );
    for (name, side) in PROJECTS.iter().flat_map(|it| [(it.name, "original"), (it.name, "port")]) {
        let features = if name == "rustpython" { "\"all-nodes-with-ranges\"" } else { "" };
        let package = format!("{name}-{side}");
        manifest += &format!(
            "{name}_{side} = {{ package = \"{package}\", path = \"{package}\", features = [{features}] }}\n"
        );
    }
    manifest
}
