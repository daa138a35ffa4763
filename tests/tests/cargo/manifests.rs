//! Manifests that are unusual, but that Cargo allows.

use serde_json::Value;

use crate::project::{Project, checkout, run};

const GRAMMAR: &str = r#"#![ast] token UNUSED; pub S { letter:"a" }"#;

/// A program that prints `a`, and calls the runtime `runtime`.
fn program(runtime: &str) -> String {
    let body = r#"print!("{}", g::SParser::new().parse("a").unwrap().letter);"#;
    format!("{runtime}::include_parser!(g);\nfn main() {{ {body} }}")
}

#[test]
fn an_old_rust_version_in_the_manifest_builds_warns_and_watches() {
    let project = Project::by_path("old_rust", "2021");
    project.edit_manifest("[dependencies]", "rust-version = \"1.70\"\n[dependencies]");
    project.write("src/g.lr", GRAMMAR);
    project.write("src/main.rs", &program("lrbuild_runtime"));
    let (is_fine, said, printed) = project.cargo("run");
    assert!(is_fine && printed == "a" && said.contains("`UNUSED` is never used"), "{said}");
    project.write("src/g.lr", "pub S { T }");
    assert!(project.fail("build").contains("src/g.lr:1:9"));
}

#[test]
fn a_packaged_crate_s_warnings_do_not_fail_its_dependants() {
    let project = Project::by_path("strict_library", "2021");
    let settings = "[package.metadata.lrbuild]\nwarnings-as-errors = true\n[dependencies]";
    project.edit_manifest("[dependencies]", settings);
    project.write("src/g.lr", GRAMMAR);
    project.write("src/main.rs", &program("lrbuild_runtime"));
    assert!(project.fail("build").contains("these warnings are errors"));

    // Cargo builds the packaged copy, with the checkout's crates in place of published ones.
    project
        .edit_manifest("{ path", &format!("{{ version = \"{}\", path", env!("CARGO_PKG_VERSION")));
    let patches = ["lrbuild", "lrbuild-runtime"]
        .map(|name| format!("{name} = {{ path = {:?} }}\n", checkout().join(name)));
    project.write(".cargo/config.toml", &format!("[patch.crates-io]\n{}", patches.concat()));
    let (is_fine, said, _) = project.cargo("package --offline --allow-dirty");
    assert!(is_fine && said.contains("`UNUSED` is never used"), "{said}");
}

#[test]
fn the_generator_requires_the_runtime_of_its_own_version() {
    let arguments = ["metadata", "--no-deps", "--format-version", "1"];
    let metadata: Value =
        serde_json::from_str(&run(checkout(), env!("CARGO"), &arguments)).unwrap();
    let named = |list: &Value, name: &str| {
        list.as_array().unwrap().iter().find(|entry| entry["name"] == name).unwrap().clone()
    };
    let generator = named(&metadata["packages"], "lrbuild");
    let requirement = &named(&generator["dependencies"], "lrbuild-runtime")["req"];
    assert_eq!(requirement, concat!("=", env!("CARGO_PKG_VERSION")));
}

#[test]
fn the_runtime_can_be_renamed() {
    let project = Project::by_path("renamed", "2021");
    project.write("src/g.lr", GRAMMAR);
    project.write("src/main.rs", &program("lrbuild_runtime"));
    assert_eq!(project.succeed("run"), "a");

    project.edit_manifest("lrbuild-runtime = {", "my-rt = { package = \"lrbuild-runtime\",");
    project.write("src/main.rs", &program("my_rt"));
    assert_eq!(project.succeed("run"), "a");

    let inherited = "[dependencies]\nrt.workspace = true\n[workspace.dependencies]\nrt";
    project.edit_manifest("[dependencies]\nmy-rt", inherited);
    project.write("src/main.rs", &program("rt"));
    assert_eq!(project.succeed("run"), "a");

    // A committed module says `lrbuild_runtime`, and the manual tells how to give it that name.
    let module = checkout().join("tests/released/format_1/ast.rs");
    let body = r#"print!("{}", g::DefinitionParser::new().parse("b = c").unwrap().name.value);"#;
    project.write(
        "src/main.rs",
        &format!("extern crate rt as lrbuild_runtime;\n#[path = {module:?}] mod g;\nfn main() {{ {body} }}"),
    );
    assert_eq!(project.succeed("run"), "b");
}
