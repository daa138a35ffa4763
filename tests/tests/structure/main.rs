//! Holds the structure of both crates: no files import each other in a circle, and the top-level
//! modules import only those before them.

mod imports;
mod modules;
mod rules;

use std::path::Path;

use imports::Crate;

const GENERATOR: &[&str] = &[
    "base",
    "source",
    "diagnostic",
    "settings",
    "grammar",
    "syntax",
    "lower",
    "automaton",
    "lexer",
    "explain",
    "tables",
    "emit",
    "pipeline",
    "build",
    "format",
    "notations",
    "import",
    "workbench",
    "lsp",
    "cli",
    "fuzzing",
    "manual",
];

const RUNTIME: &[&str] = &[
    "span",
    "bytes",
    "collect",
    "decode",
    "lines",
    "linked",
    "map",
    "names",
    "silence",
    "sort",
    "spelling",
    "unicode",
    "line_ends",
    "format",
    "format1",
    "engine",
    "lexer",
    "input",
    "fork",
    "token",
    "error",
    "values",
    "drivers",
    "parse",
    "parse_tokens",
    "prefix",
    "push",
    "recover",
    "tree",
    "complete",
];

fn library(name: &str) -> Crate {
    let library =
        imports::read(&Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../{name}/src")));
    assert!(library.imports.len() > 100, "the imports of {name} were not found");
    library
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let circles =
        ["lrbuild", "lrbuild-runtime"].map(|name| rules::circles(&library(name))).concat();
    assert!(circles.is_empty(), "{}", circles.join("\n"));
}

#[test]
fn top_level_modules_import_only_earlier_ones() {
    let crates = [("lrbuild", GENERATOR), ("lrbuild-runtime", RUNTIME)];
    let faults = crates.map(|(name, order)| rules::against_order(&library(name), order)).concat();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

fn planted(files: &[(&str, &str)]) -> Crate {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    imports::read(folder.path())
}

/// A crate in which `b/inner.rs` imports `a.rs`, and `a.rs` holds `code`.
fn with_a(code: &str) -> Crate {
    planted(&[
        ("lib.rs", "mod a; mod b; pub use b::B as Renamed;"),
        ("a.rs", &format!("pub struct A;\n{code}")),
        ("b/mod.rs", "mod inner; mod leaf; pub use inner::{B, Made, inner}; pub use leaf::*;"),
        ("b/inner.rs", "use crate::a::A; pub struct B(A); pub fn inner() {} make!(Made);"),
        ("b/leaf.rs", "pub struct Leaf;"),
    ])
}

#[test]
fn a_planted_circle_is_found_however_it_is_written() {
    assert_eq!(
        rules::circles(&with_a("use crate::b::B;")),
        ["a circle of a.rs, b/inner.rs\n  \
          a.rs:2 imports crate::b::B from b/inner.rs\n  \
          b/inner.rs:1 imports crate::a::A from a.rs"]
    );
    for code in [
        "use super::Renamed;",
        "use crate::b::{self}; fn f(_: Vec<b::B>) {}",
        "use crate::b as other; fn f() { other::inner() }",
        "use crate::b::*; fn f(_: B) {}",
        "use crate::b::Made;",
        "pub use crate::b::B;",
        "fn f() { use crate::b::B; }",
        "fn f() { assert!(crate::b::B::is_fine()); }",
        "mod inline { fn f(_: super::super::b::B) {} }",
        "#[cfg(feature = \"cli\")] impl crate::b::B {}",
    ] {
        assert_eq!(rules::circles(&with_a(code)).len(), 1, "{code}");
    }
}

#[test]
fn re_exports_tests_and_other_crates_close_no_circle() {
    for code in [
        "use crate::b::Leaf;",
        "use crate::b::*; fn f(_: Leaf) {}",
        "#[cfg(test)] mod tests { use crate::b::B; }",
        "impl A { #[cfg(test)] fn f(_: crate::b::B) {} }",
        "use other::b::B; /// [`crate::b::B`]\nfn f(_: B) {}",
    ] {
        assert_eq!(rules::circles(&with_a(code)), [""; 0], "{code}");
    }
}

#[test]
fn a_longer_circle_through_a_parent_is_found() {
    let library = planted(&[
        ("lib.rs", "mod outer; mod user;"),
        ("outer.rs", "mod one; mod two; struct Model; fn run() { one::pass() }"),
        ("outer/one.rs", "pub fn pass() { super::two::pass() }"),
        ("outer/two.rs", "use super::Model; pub fn pass() {}"),
        ("user.rs", "use crate::outer::run;"),
    ]);
    let [circle] = &rules::circles(&library)[..] else { panic!("there is one circle") };
    assert!(circle.starts_with("a circle of outer.rs, outer/one.rs, outer/two.rs\n"), "{circle}");
}

#[test]
fn a_planted_breach_of_the_order_is_found() {
    let library = with_a("");
    assert_eq!(rules::against_order(&library, &["a", "b"]), [""; 0]);
    assert_eq!(
        rules::against_order(&library, &["b", "a"]),
        ["b/inner.rs:1 imports crate::a::A from a.rs, which comes later"]
    );
    assert_eq!(
        rules::against_order(&library, &["a", "c"]),
        ["the order lacks the module `b`", "there is no module `c`"]
    );
}
