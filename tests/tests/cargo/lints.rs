//! The user's own Rust is linted, and generated code is silent.

use crate::project::{Project, checkout};

/// Lints that a crate with a generated module can forbid.
const FORBIDDEN: &str = "dead_code, unused_imports, unused_must_use, unused_variables, unused_mut, \
    unused_assignments, unused_labels, unused_parens, unused_braces, unused_results, unreachable_code, \
    unreachable_patterns, irrefutable_let_patterns, deprecated, missing_docs, unsafe_code, trivial_casts, \
    trivial_numeric_casts, elided_lifetimes_in_paths, non_upper_case_globals, clippy::unwrap_used, \
    clippy::expect_used, clippy::panic, clippy::todo, clippy::unimplemented, clippy::unreachable, \
    clippy::dbg_macro, clippy::print_stdout, clippy::string_slice, clippy::indexing_slicing";

/// Groups and lints that it can deny.
const DENIED: &str = "warnings, unused, nonstandard_style, rust_2018_idioms, unused_qualifications, \
    unused_lifetimes, single_use_lifetimes, missing_debug_implementations, clippy::all, clippy::pedantic";

/// A library with each grammar of `quiet/` twice: once public, and once private and unused.
fn quiet_project(edition: &str) -> Project {
    let project = Project::by_path(&format!("quiet{edition}"), edition);
    let read = |name: &str| {
        std::fs::read_to_string(checkout().join("tests/tests/cargo/quiet").join(name)).unwrap()
    };
    let mut lib = format!(
        "//! Parsers.\n#![no_std]\n#![deny({DENIED})]\n#![forbid({FORBIDDEN})]\n\
         extern crate alloc;\npub mod model;\n"
    );
    project.write("src/model.rs", &read("model.rs"));
    for name in ["actions", "bare", "external", "given", "tree"] {
        project.write(&format!("src/{name}.lr"), &read(&format!("{name}.lr")));
        let include = format!("{{ include!(concat!(env!(\"OUT_DIR\"), \"/{name}.rs\")); }}\n");
        lib += &format!("/// A parser.\npub mod {name} {include}mod unused_{name} {include}");
    }
    project.write("src/lib.rs", &lib);
    project
}

fn assert_silent(command: &str) {
    for edition in ["2021", "2024"] {
        let (is_fine, said, _) = quiet_project(edition).cargo(command);
        assert!(is_fine && !said.contains("warning"), "{said}");
    }
}

#[test]
fn a_module_compiles_where_lints_are_forbidden() {
    assert_silent("check");
}

#[test]
#[ignore = "needs clippy"]
fn a_module_passes_clippy_where_lints_are_forbidden() {
    assert_silent("clippy");
}

/// Each module is there twice, public and unused, in a crate with no standard library.
#[test]
#[ignore = "needs clippy"]
fn generated_modules_are_silent_under_strict_lints() {
    for edition in ["2021", "2024"] {
        let project = Project::by_path(&format!("strict{edition}"), edition);
        let mut lib = String::from(
            "//! Parsers.\n#![no_std]\n#![forbid(unsafe_code, missing_docs)]\n#![deny(warnings, rust_2018_idioms, clippy::pedantic)]\n\
             #[macro_use]\nextern crate alloc;\nfn long_bracket(_: &str, _: usize) -> Option<usize> { None }\nuse long_bracket as comment;\n",
        );
        let grammars = [
            "languages/src/lua/lua",
            "examples/src/sql/select",
            "examples/src/two_hooks/sums",
            "tests/grammars/plain",
        ];
        for grammar in grammars.into_iter().chain(["examples/src/sql/lexicon"]) {
            let name = grammar.rsplit('/').next().unwrap();
            project.write(
                &format!("src/{name}.lr"),
                &std::fs::read_to_string(checkout().join(format!("{grammar}.lr"))).unwrap(),
            );
            let include = format!("{{ include!(concat!(env!(\"OUT_DIR\"), \"/{name}.rs\")); }}\n");
            lib.extend(grammars.contains(&grammar).then(|| {
                format!("/// A parser.\npub mod {name} {include}mod unused_{name} {include}")
            }));
        }
        project.write("src/lib.rs", &lib);
        for command in ["clippy", "doc --no-deps"] {
            let (is_fine, said, _) = project.cargo(command);
            assert!(is_fine && !said.contains("warning"), "{said}");
        }
    }
}

#[test]
fn the_users_rust_gets_warnings_that_fail_no_build() {
    let project = Project::by_path("careless", "2024");
    project.write(
        "src/lib.rs",
        "#![deny(warnings)]\nlrbuild_runtime::include_parser!(g);\nlrbuild_runtime::include_parser!(keys);\n\
         #[derive(Clone, Copy)]\npub enum Key { Up, Down, Left }",
    );
    project.write(
        "src/g.lr",
        "use std::fmt::Write;\npub S: u8 {\n  a:\"a\" => { a.parse::<u8>(); 1 }\n  idle:\"b\" => 2,\n}",
    );
    project.write(
        "src/keys.lr",
        "use crate::Key::{self, *};\nextern Key {\n  \"up\" = Up;\n  \"down\" = Xyzzy;\n  \"left\" = Left;\n}\n\
         pub S { \"up\" \"down\" \"left\" }",
    );
    let (is_fine, said, _) = project.cargo("check");
    assert!(is_fine, "{said}");
    for (warning, place) in [
        ("unused import: `std::fmt::Write`", "// src/g.lr:1"),
        ("Result` that must be used", "// src/g.lr:3"),
        ("unused variable: `idle`", "// src/g.lr:4"),
        ("unused variable: `Xyzzy`", "// src/keys.lr:4"),
    ] {
        let report = said.split("\nwarning: ").find(|report| report.contains(warning));
        assert!(report.is_some_and(|report| report.contains(place)), "{warning}: {said}");
    }
}

#[test]
#[ignore = "needs clippy"]
fn clippy_sees_into_actions() {
    let project = Project::by_path("unwrapping", "2024");
    project
        .write("src/lib.rs", "#![deny(clippy::unwrap_used)]\nlrbuild_runtime::include_parser!(g);");
    project.write("src/g.lr", "pub S: u8 { a:\"1\" => a.parse::<u8>().unwrap() }");
    let said = project.fail("clippy");
    assert!(said.contains("unwrap_used") && said.contains("// src/g.lr:1"), "{said}");
}

#[test]
fn an_item_that_does_not_fit_gets_one_short_error() {
    let project = Project::by_path("misfit", "2024");
    project.write("src/g.lr", "extern char { A = 'a'; }\npub S { A }");
    project.write(
        "src/lib.rs",
        "lrbuild_runtime::include_parser!(g);\n\
         pub fn f() -> bool { g::SParser::new().parse_tokens([(0u32, 'a', 1u32)]).is_ok() }",
    );
    let said = project.fail("check -q");
    assert_eq!(said.matches("error[").count(), 1, "{said}");
    assert!(said.contains("cannot take `(u32, char, u32)` as a token"), "{said}");
    assert!(said.contains("`type Location = u32;`") && said.lines().count() < 30, "{said}");
}
