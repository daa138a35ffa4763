//! The crates as strangers get them: from a git URL, or as packages.

use crate::examples::follow;
use crate::project::{Project, checkout, run, target};

#[test]
#[ignore = "needs git, and takes what is committed"]
fn the_readme_works_from_a_git_url() {
    let project =
        Project::new("from_git", "2021", |_| format!("git = \"file://{}\"", checkout().display()));
    assert_eq!(follow("README.md", &project), 1);
}

#[test]
#[ignore = "needs tar, and builds the command once more"]
fn the_packages_work_and_install_the_command() {
    let arguments =
        ["package", "--allow-dirty", "--no-verify", "-p", "lrbuild-runtime", "-p", "lrbuild"];
    run(checkout(), env!("CARGO"), &arguments);
    let folder = tempfile::tempdir().unwrap();
    let unpacked = |name: &str| folder.path().join(format!("{name}-{}", env!("CARGO_PKG_VERSION")));
    for name in ["lrbuild-runtime", "lrbuild"] {
        let package = target().join(format!("package/{name}-{}.crate", env!("CARGO_PKG_VERSION")));
        run(folder.path(), "tar", &["xmf", package.to_str().unwrap()]);
        for file in ["README.md", "LICENSE-MIT", "LICENSE-APACHE"] {
            assert!(unpacked(name).join(file).metadata().unwrap().len() > 500, "{name}: {file}");
        }
    }
    // Until they are published, the one package must be told where the other is.
    let patch = format!(
        "[patch.crates-io]\nlrbuild-runtime = {{ path = {:?} }}\n",
        unpacked("lrbuild-runtime")
    );
    let project =
        Project::new("from_packages", "2024", |name| format!("path = {:?}", unpacked(name)));
    project.write(".cargo/config.toml", &patch);
    assert_eq!(follow("README.md", &project), 1);

    std::fs::write(folder.path().join("patch.toml"), patch).unwrap();
    let path = unpacked("lrbuild");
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
    let sizes = run(
        &project.path(""),
        folder.path().join("bin/lrbuild").to_str().unwrap(),
        &["check", "src/calc.lr"],
    );
    assert!(sizes.contains("no conflicts"), "{sizes}");
}
