//! The program, as a user runs it.

use std::process::Command;

use languages::MAX_DEPTH;

/// Saves `files`, runs the program on them, and gives its status, output and errors.
fn run(flags: &[&str], files: &[(&str, &[u8])]) -> (i32, String, String) {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_languages"));
    command.current_dir(&folder).args(flags);
    for (name, bytes) in files {
        std::fs::write(folder.path().join(name), bytes).unwrap();
        command.arg(name);
    }
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().expect("it crashed"), text(output.stdout), text(output.stderr))
}

#[test]
fn valid_files_print_nothing_however_they_were_saved() {
    let files: &[(&str, &[u8])] = &[
        ("a.lua", b"\xFF\xFEf\0(\0)\0"),
        ("b.PY", b"# coding: latin-1\r\nif \xE9:\r\n\tpass"),
        ("c.go", b"\xEF\xBB\xBFpackage p\r\n"),
    ];
    assert_eq!(run(&[], files), (0, String::new(), String::new()));
}

#[test]
fn every_error_of_every_file_is_located() {
    let files: &[(&str, &[u8])] = &[
        ("a.py", b"f(a b)\nx = 1\ny = 2\nz = 3 4\n"),
        ("b.go", b"package p\nconst a\n"),
        ("c.go", b"package p\n// \xFF"),
        ("d.lua", b"f()"),
    ];
    let (status, output, errors) = run(&[], files);
    let places: Vec<&str> = errors.lines().filter_map(|it| it.strip_prefix(" --> ")).collect();
    assert_eq!(places, ["a.py:1:5", "a.py:4:7", "b.go:2:7", "c.go:2:4"], "{errors}");
    assert_eq!((status, output.as_str()), (1, ""));
}

#[test]
fn the_tree_is_printed_for_broken_text_too() {
    let (status, output, _) = run(&["--tree"], &[("a.go", b"package // c")]);
    assert!(output.starts_with("ROOT 0..12\n") && output.contains("COMMENT 8..12"), "{output}");
    assert_eq!(status, 1);
}

#[test]
fn what_cannot_be_read_is_no_syntax_error() {
    for arguments in [&[][..], &["--nonsense"], &["missing.py"], &["a.txt"]] {
        let (status, _, errors) = run(arguments, &[]);
        assert!(status == 2 && errors.starts_with("error: "), "{arguments:?}: {errors}");
    }
}

#[test]
fn the_deepest_ast_fits_on_the_stack_and_a_deeper_one_is_refused() {
    let chain = |start: &str, length| format!("{start} x = 1{}", "+1".repeat(length));
    let (python, go) = (chain("if a:", MAX_DEPTH - 10), chain("package p; var", MAX_DEPTH - 10));
    let (status, _, errors) = run(&[], &[("a.py", python.as_bytes()), ("b.go", go.as_bytes())]);
    assert_eq!((status, errors.as_str()), (0, ""));
    let (status, _, errors) = run(&[], &[("c.lua", chain("", MAX_DEPTH + 10).as_bytes())]);
    assert!(status == 1 && errors.contains("levels deep"), "{errors}");
}
