//! The generated module among the user's own names, and as a file that people read.

use crate::project::{Project, checkout};

#[test]
fn imports_may_have_the_names_that_generated_code_uses() {
    let project = Project::by_path("shadowed", "2024");
    for name in ["main.rs", "actions.lr", "tree.lr", "boxed.lr"] {
        let path = checkout().join("tests/tests/cargo/shadowed").join(name);
        project.write(&format!("src/{name}"), &std::fs::read_to_string(path).unwrap());
    }
    assert_eq!(project.succeed("run"), "3\nSome(\"c\")\nboxed\n");
}

#[test]
fn a_name_that_the_module_hides_is_reported_in_the_grammar() {
    let project = Project::by_path("hidden", "2024");
    project.write(
        "src/lib.rs",
        "lrbuild_runtime::include_parser!(g);\npub mod model { pub struct Other; }",
    );
    for (grammar, message) in [
        (r#"use crate::model::*; pub S: Error { "!" => Error::Bad }"#, "has its own `Error`"),
        (r#"use crate::model::*; pub S: u8 { "!" => SyntaxKind::Bad as u8 }"#, "has no `Bad`"),
        (r#"pub S: usize { None:"!" => 1 }"#, "cannot bind `None`"),
        (
            r#"use crate::model::Error; type Error = Box<Error>; pub S: Error { "!" => Error::Bad }"#,
            "`Error` names two types",
        ),
    ] {
        project.write("src/g.lr", grammar);
        let said = project.fail("check");
        assert!(said.contains(message) && said.contains("--> src/g.lr:1:"), "{said}");
    }
    // This one may well mean the module's own type, so it builds.
    project.write("src/g.lr", r#"use crate::model::*; pub S: Error { "!" => Error::from("x") }"#);
    let (is_fine, said, _) = project.cargo("check");
    assert!(is_fine && said.contains("has its own `Error`"), "{said}");
}

#[test]
fn an_example_in_a_doc_comment_runs_once() {
    let project = Project::by_path("documented", "2024");
    project.write("src/lib.rs", "lrbuild_runtime::include_parser!(pub g);");
    let example =
        |mark: &str, number: u8| format!("{mark} ```\n{mark} assert!({number} > 0);\n{mark} ```\n");
    let (file, rule, alternative) = (example("//!", 1), example("///", 2), example("///", 3));
    project.write(
        "src/g.lr",
        &format!(
            "{file}#![ast]\n{rule}pub S {{\n{alternative}\"a\" -> A }}\npub T {{ \"b\" -> B }}"
        ),
    );
    let output = project.succeed("test --doc -- --list");
    assert_eq!(output.matches(": test").count(), 3, "{output}");
}
