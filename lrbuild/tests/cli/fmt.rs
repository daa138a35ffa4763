//! `lrbuild fmt`

use crate::support::{Folder, replay};

const UNTIDY: &str = "// é\npub S{\"a\"\n,\"b\"}";
const TIDY: &str = "// é\npub S {\n    \"a\",\n    \"b\",\n}\n";

fn contents(folder: &Folder, name: &str) -> Vec<u8> {
    std::fs::read(folder.path(name)).unwrap()
}

#[test]
fn check_shows_the_difference_and_writes_nothing() {
    let folder = Folder::with("a.lr", UNTIDY).and("b.lr", TIDY);
    let run = folder.run("fmt --check a.lr b.lr");
    assert_eq!(run.status, 1);
    assert!(run.stdout.starts_with("--- a.lr\n") && run.stdout.contains("\n+pub S {\n"));
    assert!(!run.stdout.contains("b.lr"));
    assert_eq!(contents(&folder, "a.lr"), UNTIDY.as_bytes());
    assert_eq!(folder.run("fmt --check b.lr").status, 0);
    assert_eq!(folder.run_with("fmt --check -", UNTIDY).status, 1);
}

#[test]
fn standard_input_goes_to_standard_output() {
    let folder = Folder::with("a.lr", "");
    assert_eq!(folder.run_with("fmt -", UNTIDY).stdout, TIDY);
    assert_eq!(folder.run_with("fmt -", TIDY).stdout, TIDY);
    let run = folder.run_with("fmt -", "S {");
    assert_eq!((run.status, run.stdout.as_str()), (1, ""));
}

#[test]
fn a_file_with_a_fault_is_left_and_the_others_are_formatted() {
    for faulty in [&b"S  { A, , }"[..], b"#[nonsense]  S { A }", b"S  { \"\xE9\" }"] {
        let folder = Folder::with("a.lr", faulty).and("b.lr", UNTIDY);
        let run = folder.run("fmt a.lr b.lr");
        assert!(run.status == 1 && run.stderr.contains("a.lr:1:"), "{}", run.stderr);
        assert_eq!(contents(&folder, "a.lr"), faulty);
        assert_eq!(contents(&folder, "b.lr"), TIDY.as_bytes());
    }
}

#[test]
fn names_and_imports_are_not_looked_up() {
    let run = Folder::with("a.lr", "").run_with("fmt -", "import  \"gone.lr\"; S{Unknown}");
    assert_eq!(run.stdout, "import \"gone.lr\";\nS { Unknown }\n");
}

#[test]
fn a_missing_file_or_another_notation_is_a_wrong_call() {
    let folder = Folder::with("a.y", "%%\na: ;").and("b.lr", UNTIDY);
    let run = folder.run("fmt gone.lr a.y b.lr");
    assert_eq!(run.status, 2);
    assert!(run.stderr.contains("cannot read `gone.lr`") && run.stderr.contains("only .lr files"));
    assert_eq!(contents(&folder, "b.lr"), TIDY.as_bytes());
}

#[test]
fn a_file_keeps_its_encoding_and_its_line_ends() {
    let savers: [fn(&str) -> Vec<u8>; 8] = [
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| format!("\u{FEFF}{text}").into(),
        |text| text.chars().map(|c| c as u8).collect(),
        |text| "// ü\n".bytes().chain(text.chars().map(|c| c as u8)).collect(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.replace('\n', "\r\n").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| format!("\u{FEFF}{text}").chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
    ];
    for save in savers {
        let folder = Folder::with("a.lr", save(UNTIDY));
        assert_eq!(folder.run("fmt a.lr").status, 0);
        assert_eq!(contents(&folder, "a.lr"), save(TIDY));
        assert_eq!(folder.run("fmt --check a.lr").status, 0);
    }
}

#[cfg(unix)]
#[test]
fn a_file_keeps_its_permissions_and_a_link_stays_a_link() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::with("a.lr", UNTIDY).and("protected.lr", UNTIDY);
    for (name, mode) in [("a.lr", 0o640), ("protected.lr", 0o444)] {
        std::fs::set_permissions(folder.path(name), PermissionsExt::from_mode(mode)).unwrap();
    }
    symlink("a.lr", folder.path("link.lr")).unwrap();
    assert_eq!(folder.run("fmt link.lr").status, 0);
    assert_eq!(contents(&folder, "a.lr"), TIDY.as_bytes());
    assert!(folder.path("link.lr").is_symlink());
    assert_eq!(folder.path("a.lr").metadata().unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(folder.run("fmt protected.lr").status, 2);
    assert_eq!(contents(&folder, "protected.lr"), UNTIDY.as_bytes());
}

#[test]
fn the_manual_shows_what_the_commands_do() {
    assert!(replay(include_str!("../../../docs/command.md")) >= 3);
}
