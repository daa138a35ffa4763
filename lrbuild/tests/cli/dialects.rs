//! A grammar in a language that lrbuild does not read is called by that language's name.

use crate::support::Folder;

/// The dialect, a usual name for a file in it, and a small grammar.
const SAMPLES: &[(&str, &str, &str)] = &[
    ("ABNF", "g.abnf", "; comment\nrule = 1*DIGIT / %x41\n"),
    ("ABNF", "g.bnf", "rule = \"a\" / %x41-5A\n"),
    ("ABNF", "g.bnf", "list = item *(\",\" item)\nitem = 1*ALPHA\n"),
    ("Lemon", "g.y", "%token_type {int}\nsum(A) ::= sum(B) PLUS N. { A = B; }\n"),
    ("racc", "g.y", "class Sums\nrule\n  sum: sum '+' N | N\nend\n"),
    ("Jison", "g.jison", "%lex\n%%\n\\d+ return 'N';\n/lex\n%%\nsum: N;\n"),
    ("lrama", "g.y", "%token N\n%rule twice(X): X X;\n%%\nsum: twice(N);\n"),
    ("ANTLR", "g.g4", "grammar Sums;\nsum: N ('+' N)*;\nN: [0-9]+;\n"),
    ("pest", "g.pest", "sum = { n ~ (\"+\" ~ n)* }\nn = @{ ASCII_DIGIT+ }\n"),
    ("PEG", "g.peg", "Sum <- N ('+' N)*\nN <- [0-9]+\n"),
    ("PEG", "g.pegjs", "sum\n  = a:n \"+\" b:sum { return a + b; }\n  / n\n"),
    ("Menhir", "g.mly", "%token N\n%start <int> sum\n%%\nsum: a = N { a }\n"),
    ("Happy", "g.y", "%name sums\n%tokentype { Token }\n%%\nSum : n { 1 }\n"),
    ("Lark", "g.lark", "?start: N (\"+\" N)*\n%import common.INT -> N\n"),
    ("tree-sitter", "grammar.js", "module.exports = grammar({\n  name: 'sums',\n});\n"),
    ("nearley", "g.ne", "sum -> n \"+\" n {% d => d[0] %}\n"),
    ("flex", "g.l", "%option noyywrap\n%%\n[0-9]+ return N;\n"),
];

#[test]
fn a_dialect_is_named_by_its_file_and_by_its_text_alone() {
    for (dialect, name, text) in SAMPLES {
        let folder = Folder::with(name, text);
        for file in [name, "-"] {
            let stdin = if file == "-" { text } else { "" };
            let said = folder.run_with(&format!("check {file} --format json"), stdin).json();
            let names_it = said["diagnostics"].as_array().unwrap().iter().any(|said| {
                let message = said["message"].as_str().unwrap();
                message.contains(dialect)
                    && message.contains("does not read")
                    && said["line"].is_u64()
            });
            assert!(names_it, "{dialect} as {file}: {said:#}");
        }
    }
}

#[test]
fn a_file_that_was_read_as_bnf_only_gets_a_warning_which_the_flag_silences() {
    let folder = Folder::with("g.lark", "start: \"a\" start | \"b\"\n");
    let run = folder.run("check g.lark");
    assert!(run.status == 0 && run.stderr.contains("warning: this looks like"), "{}", run.stderr);
    assert_eq!(folder.run("check g.lark --notation bnf").stderr, "");
}

#[test]
fn yacc_escapes_are_bytes_of_utf_8() {
    let folder = Folder::with("g.y", r#"%% s: "\303\251" "\xC3\xA0" '\351' "\u00FC";"#);
    assert!(folder.run("import g.y").stdout.contains(r#""à" "é" "ü""#));
    let folder = Folder::with("g.y", r#"%% s: "\303\251";"#);
    assert_eq!(folder.run_with("parse g.y -", "é").status, 0);
}

/// CUP 0.11b makes the same tables of the two grammars.
#[test]
fn in_cup_the_last_precedence_of_a_terminal_holds() {
    let table = |levels: &str| {
        let text = format!("terminal A, B, N; non terminal e; {levels} e ::= e A e | e B e | N;");
        let run = Folder::with("g.cup", text).run("table g.cup");
        assert_eq!(run.status, 0, "{}", run.stderr);
        run.stdout
    };
    assert_eq!(table("precedence left A; precedence left A, B;"), table("precedence left A, B;"));
    assert_eq!(
        table("precedence left A, B; precedence right A;"),
        table("precedence left B; precedence right A;")
    );
}
