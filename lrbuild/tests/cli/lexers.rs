//! `--lexer`, and the files of grmtools.

use std::path::Path;

use crate::support::{Folder, fixture, replay, run};

const GRAMMAR: &str = "%define api.token.prefix {TOK_}\n%token NUM\n%%\nsum: sum '+' NUM | NUM;";
const LEXER: &str = "%%\n[0-9]+ return TOK_NUM;\n. return *yytext;\n";

#[test]
fn every_command_takes_a_lexer() {
    let folder = Folder::with("g.y", GRAMMAR).and("g.l", LEXER).and("input", "1+23\n");
    for command in
        ["check", "generate", "import", "classify", "sets", "states", "table", "sample", "report"]
    {
        let run = folder.run(&format!("{command} g.y --lexer g.l"));
        assert_eq!((run.status, run.stderr.as_str()), (0, ""), "{command}");
    }
    assert!(folder.run("parse g.y --lexer g.l input").stdout.contains("NUM \"23\""));
    assert_eq!(folder.run("test g.y --lexer g.l .").status, 0);
}

#[test]
fn a_lexer_may_have_any_encoding_and_line_ends() {
    let expected =
        Folder::with("g.y", GRAMMAR).and("g.l", LEXER).run("import g.y --lexer g.l").stdout;
    let windows = format!("\u{FEFF}{}", LEXER.replace('\n', "\r\n"));
    let wide = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin = [b"/* \xE9 */\n", LEXER.as_bytes()].concat();
    for lexer in [windows.into_bytes(), wide, latin] {
        let folder = Folder::with("g.y", GRAMMAR).and("g.l", lexer);
        assert_eq!(folder.run("import g.y --lexer g.l").stdout, expected);
    }
}

#[test]
fn a_lexer_that_cannot_serve_is_refused() {
    let folder =
        Folder::with("g.y", GRAMMAR).and("g.l", LEXER).and("g.lr", "").and("bad.l", "%%\n[a ;");
    for wrong in
        ["g.y --lexer gone.l", "g.lr --lexer g.l", "g.y --lexer -", "g.y --lexer g.l -o g.l"]
    {
        assert_eq!(folder.run(&format!("import {wrong}")).status, 2, "{wrong}");
    }
    let run = folder.run("check g.y --lexer bad.l");
    assert!(run.status == 1 && run.stderr.contains("bad.l:2:1"), "{}", run.stderr);
}

/// The tests of generated parsers build these outputs, and check their values.
#[test]
fn grmtools_files_give_the_grammars_that_are_built() {
    let folder = ["sums.y", "items.y", "sums.l"].iter().fold(Folder::empty(), |folder, name| {
        folder.and(name, fixture(&format!("tests/notations/grmtools/{name}")))
    });
    for name in ["sums", "items"] {
        assert_eq!(folder.run(&format!("import {name}.y --lexer sums.l -o {name}.lr")).status, 0);
    }
    for name in ["sums.lr", "items.lr", "items_support.rs"] {
        let written = folder.read(name);
        assert_eq!(written, fixture(&format!("../tests/grammars/imported/{name}")), "{name}");
    }
    assert_eq!(folder.run("fmt --check sums.lr items.lr").status, 0);
    let printed = folder.run("import items.y --lexer sums.l").stdout;
    assert!(printed.contains("// pub struct Item"));
    assert_eq!(folder.run_with("fmt --check -", printed).status, 0);

    let folder = folder.and("items_support.rs", "// Mine.");
    assert_eq!(folder.run("import items.y --lexer sums.l -o items.lr").status, 2);
    assert_eq!(folder.read("items_support.rs"), "// Mine.");
}

#[test]
fn a_faulty_grmtools_file_gets_an_error_with_a_place() {
    for (rules, message) in [
        ("S -> u8: 'A' { $2 };", "`$2` stands for no symbol"),
        ("S -> u8: 'A' { 1 + };", "this is not a Rust expression"),
        ("S -> u8: 'A' { 1 ;", "this action is never closed"),
        ("S -> u8: 'A';", "this alternative needs an action"),
        ("S -> Vec<: 'A' { 1 };", "this is not a Rust type"),
        ("S -> u8: T { 1 };", "`T`"),
    ] {
        let run = Folder::with("g.y", format!("%%\n{rules}")).run("check g.y");
        let is_told = run.stderr.contains(message) && run.stderr.contains("g.y:2:");
        assert!(run.status == 1 && is_told, "{rules}\n{}", run.stderr);
    }
}

#[test]
fn the_manual_shows_what_a_lexer_does() {
    assert_eq!(replay(include_str!("../../../docs/from-yacc.md")), 3);
}

#[test]
#[ignore = "needs bison's examples"]
fn the_examples_that_come_with_bison_run_with_their_lexers() {
    let folder = Path::new("/usr/share/doc/bison/examples");
    for (grammar, lexer, text, token) in [
        ("c/lexcalc/parse.y", "c/lexcalc/scan.l", "1 + 2 * (34 - 5)\n6 / 7\n", "NUM \"34\""),
        ("c/reccalc/parse.y", "c/reccalc/scan.l", "-1 + 23 * (4 - 5)\n", "STR"),
        (
            "c++/calc++/parser.yy",
            "c++/calc++/scanner.ll",
            "x1 := 2\ny := x1 * 3\n(y - 1)",
            "IDENTIFIER \"x1\"",
        ),
    ] {
        let arguments = ["parse", grammar, "--lexer", lexer, "-"];
        let parsed = run(folder, &arguments, text);
        assert!(
            parsed.status == 0 && parsed.stdout.contains(token),
            "{grammar}\n{}",
            parsed.stderr
        );
        assert_eq!(run(folder, &arguments, "1 ? 2\n").status, 1, "{grammar}");

        let imported = run(folder, &["import", grammar, "--lexer", lexer], "").stdout;
        assert_eq!(
            Folder::with("g.lr", imported).run_with("parse g.lr -", text).status,
            0,
            "{grammar}"
        );
    }
}
