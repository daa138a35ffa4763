//! Gives random grammars to LALRPOP and, through `lrbuild import`, to lrbuild. Both parsers are
//! compiled, and must give the same values with the same positions, and fail at the same tokens.
//!
//! `LRBUILD_SEEDS=100..300` chooses other grammars. The project stays in `target/tmp`.

mod generator;

use std::collections::BTreeMap;
use std::fs;
use std::ops::Range;
use std::path::Path;
use std::process::Command;

use bench::command::{Profile, lrbuild, run};
use bench::project::dependency;

fn seeds() -> Range<u64> {
    let Ok(seeds) = std::env::var("LRBUILD_SEEDS") else { return 0..48 };
    let (start, end) = seeds.split_once("..").expect("LRBUILD_SEEDS is a range");
    start.parse().unwrap()..end.parse().unwrap()
}

fn write_project(folder: &Path) {
    let own = bench::checkout().join("bench/tests/random_lalrpop/project");
    let manifest = format!(
        "[workspace]\n[package]\nname = \"cases\"\nedition = \"2024\"\nbuild = '{}'\n\
         [[bin]]\nname = \"cases\"\npath = '{}'\n[profile.dev]\ndebug = false\nincremental = false\n\
         [dependencies]\nlalrpop-util = {{ version = \"0.23\", features = [\"lexer\", \"unicode\"] }}\n{}\
         [build-dependencies]\nlalrpop = \"0.23\"\n{}",
        own.join("build.rs").display(),
        own.join("main.rs").display(),
        dependency("lrbuild-runtime"),
        dependency("lrbuild"),
    );
    _ = fs::remove_dir_all(folder.join("cases"));
    fs::create_dir_all(folder).unwrap();
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::copy(bench::checkout().join("bench/Cargo.lock"), folder.join("Cargo.lock")).unwrap();
}

#[test]
fn both_tools_give_the_same_values_and_positions() {
    let project = Path::new(env!("CARGO_TARGET_TMPDIR")).join("random_lalrpop");
    write_project(&project);
    let lrbuild = lrbuild(Profile::Debug).unwrap();
    let mut is_marked = BTreeMap::new();
    for seed in seeds() {
        let (name, case) = (format!("case_{seed}"), generator::case(seed));
        let folder = project.join("cases").join(&name);
        let original = folder.join(format!("{name}_original.lalrpop"));
        fs::create_dir_all(&folder).unwrap();
        fs::write(&original, case.grammar).unwrap();
        fs::write(folder.join("texts"), case.texts.join("\n")).unwrap();
        if let Ok(port) = run(Command::new(&lrbuild).arg("import").arg(original)) {
            is_marked.insert(name.clone(), port.contains("may move"));
            fs::write(folder.join(format!("{name}.lr")), port).unwrap();
        }
    }
    let mut cargo = Command::new("cargo");
    let printed =
        run(cargo.current_dir(&project).args(["run", "--quiet", "--target-dir", "target"]));
    let printed = printed.unwrap_or_else(|error| panic!("{error}"));

    // For each case, the number of texts that gave a value.
    let mut values: BTreeMap<&str, usize> = BTreeMap::new();
    let mut differences = BTreeMap::new();
    for line in printed.lines() {
        let [name, text, original, port] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        *values.entry(name).or_default() += usize::from(original.starts_with("Ok"));
        // Only where the output says so may the positions in a value differ.
        let may_move = is_marked[name] && original.starts_with("Ok");
        let compared = |result: &str| result.replace(|c: char| may_move && c.is_ascii_digit(), "");
        if compared(original) != compared(port) {
            differences.entry(name).or_insert(format!("{name}: {text:?}\n{original}\n{port}\n"));
        }
    }
    assert!(
        differences.is_empty(),
        "in {}:\n{}",
        project.display(),
        differences.into_values().collect::<String>()
    );
    let exact = values.iter().filter(|(name, values)| !is_marked[**name] && **values > 0).count();
    let total: usize = values.values().sum();
    println!(
        "{} grammars, {exact} with no mark; {} texts, {total} with a value",
        values.len(),
        printed.lines().count()
    );
    assert!(exact * 3 > seeds().count(), "only {exact} grammars had their positions compared");
}
