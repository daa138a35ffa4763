//! The crates as strangers get them: from a git URL, or as packages.

use std::path::PathBuf;

use tempfile::TempDir;

use crate::examples::{follow, steps};
use crate::project::{Project, checkout, run};

#[test]
#[ignore = "needs git, and takes what is committed"]
fn the_readme_works_from_a_git_url() {
    let project =
        Project::new("from_git", "2021", |_| format!("git = \"file://{}\"", checkout().display()));
    assert_eq!(follow("README.md", &project), 1);
}

/// Both crates as `cargo package` makes them, unpacked in a folder.
pub struct Packages(TempDir);

impl Packages {
    pub fn new() -> Self {
        let packages = Self(tempfile::tempdir().unwrap());
        let folder = packages.0.path();
        let mut arguments = vec!["package", "--allow-dirty", "--no-verify"];
        // Two tests make packages at the same time, so each needs a place of its own for them.
        arguments.extend(["--target-dir", folder.to_str().unwrap()]);
        arguments.extend(["-p", "lrbuild-runtime", "-p", "lrbuild"]);
        run(checkout(), env!("CARGO"), &arguments);
        for name in ["lrbuild-runtime", "lrbuild"] {
            let package = format!("package/{name}-{}.crate", env!("CARGO_PKG_VERSION"));
            run(folder, "tar", &["xmf", &package]);
        }
        packages
    }

    fn unpacked(&self, name: &str) -> PathBuf {
        self.0.path().join(format!("{name}-{}", env!("CARGO_PKG_VERSION")))
    }

    /// Until they are published, the one package must be told where the other is.
    fn patch(&self) -> String {
        let runtime = self.unpacked("lrbuild-runtime");
        format!("[patch.crates-io]\nlrbuild-runtime = {{ path = {runtime:?} }}\n")
    }

    pub fn project(&self, name: &str) -> Project {
        let project =
            Project::new(name, "2024", |name| format!("path = {:?}", self.unpacked(name)));
        project.write(".cargo/config.toml", &self.patch());
        project
    }
}

#[test]
#[ignore = "needs tar, and builds the command once more"]
fn the_packages_work_and_install_the_command() {
    let packages = Packages::new();
    let folder = &packages.0;
    for name in ["lrbuild-runtime", "lrbuild"] {
        for file in ["README.md", "LICENSE-MIT", "LICENSE-APACHE"] {
            let size = packages.unpacked(name).join(file).metadata().unwrap().len();
            assert!(size > 500, "{name}: {file}");
        }
    }
    let project = packages.project("from_packages");
    assert_eq!(follow("README.md", &project), 1);

    std::fs::write(folder.path().join("patch.toml"), packages.patch()).unwrap();
    let path = packages.unpacked("lrbuild");
    let install = [
        "install",
        "--debug",
        "--features",
        "cli",
        "--root",
        ".",
        "--config",
        "patch.toml",
        "--path",
        path.to_str().unwrap(),
    ];
    run(folder.path(), env!("CARGO"), &install);
    // The README ends with a grammar that has a conflict.
    steps("README.md")[0].take_in(&project);
    let sizes = run(
        &project.path(""),
        folder.path().join("bin/lrbuild").to_str().unwrap(),
        &["check", "src/calc.lr"],
    );
    assert!(sizes.contains("no conflicts"), "{sizes}");
}
