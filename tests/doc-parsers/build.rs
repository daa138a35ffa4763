//! Builds each grammar that a doc comment of the runtime shows, so that an example runs on just the
//! grammar that its reader sees. Such a grammar is a code block whose first line is `// src/NAME.lr`.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

const RUNTIME: &str = "../../lrbuild-runtime/src";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed={RUNTIME}");
    let mut grammars = BTreeMap::new();
    find_grammars(Path::new(RUNTIME), &mut grammars)?;

    let out = PathBuf::from(std::env::var_os("OUT_DIR").ok_or("Cargo sets OUT_DIR")?);
    let mut config = lrbuild::Config::new();
    let mut modules = String::new();
    for (name, text) in &grammars {
        // With a folder for each grammar, one that the docs no longer show is not built.
        let folder = out.join("grammars").join(name);
        let path = folder.join(format!("{name}.lr"));
        // Writing it again would make Cargo run this script for ever.
        if fs::read_to_string(&path).ok().as_ref() != Some(text) {
            fs::create_dir_all(&folder)?;
            fs::write(path, text)?;
        }
        config.folder(folder);
        modules +=
            &format!("lrbuild_runtime::include_parser!(#[allow(missing_docs)] pub {name});\n");
    }
    fs::write(out.join("modules.rs"), modules)?;
    Ok(config.warnings_as_errors(true).build()?)
}

/// Adds the grammars of the Rust files at or below `path`, by their names.
fn find_grammars(path: &Path, grammars: &mut BTreeMap<String, String>) -> std::io::Result<()> {
    if path.is_dir() {
        return path.read_dir()?.try_for_each(|entry| find_grammars(&entry?.path(), grammars));
    }
    if path.extension().is_none_or(|extension| extension != "rs") {
        return Ok(());
    }
    let code = fs::read_to_string(path)?;
    let lines = code.lines().map(str::trim_start);
    let mut docs = lines.filter_map(|line| line.strip_prefix("///").or(line.strip_prefix("//!")));
    while let Some(line) = docs.next() {
        if let Some(name) = line.strip_prefix(" // src/").and_then(|it| it.strip_suffix(".lr")) {
            let block: Vec<&str> = docs.by_ref().take_while(|&line| line != " ```").collect();
            let earlier = grammars.insert(name.to_owned(), block.join("\n"));
            assert!(earlier.is_none(), "two grammars in the docs are called {name}");
        }
    }
    Ok(())
}
