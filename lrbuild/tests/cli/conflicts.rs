//! The reports of conflicts, and their fixes in each notation.

use crate::support::{Folder, corpus};

#[test]
fn a_yacc_grammar_gets_its_fix_in_yacc() {
    let rules = "%%\ns: IF s | IF s ELSE s | 'x';\n";
    let run = Folder::with("g.y", format!("%token IF ELSE\n{rules}")).run("check g.y");
    let fix: Vec<&str> = run.stderr.lines().map(str::trim).filter(|l| l.starts_with('%')).collect();
    assert_eq!(fix, ["%precedence IF", "%precedence ELSE"], "{}", run.stderr);
    let fixed = format!("%token IF ELSE\n{}\n{rules}", fix.join("\n"));
    assert_eq!(Folder::with("g.y", fixed).run("check g.y").status, 0);
}

/// The lines of the first fix that are to be pasted, without their comments.
fn first_fix(name: &str, grammar: &str) -> Vec<String> {
    let said = Folder::with(name, grammar).run(&format!("check {name}")).stderr;
    let fix = said.split_once(", use\n").and_then(|(_, fix)| fix.split_once("tried:"));
    let lines = fix.unwrap_or_else(|| panic!("{said}")).0.trim().lines();
    lines.map(|line| line.split("  //").next().unwrap().trim().to_owned()).collect()
}

#[test]
fn a_fix_can_be_pasted_into_bnf_and_cup() {
    let cup = "terminal IF, ELSE, X, TIMES, PLUS; non terminal s;\n";
    for (name, head, rules, wanted) in [
        ("g.bnf", "", "E -> E + E | E * E | id", &["%left +", "%left *"][..]),
        ("g.bnf", "", "S -> if S | if S else S | x", &["%precedence if", "%precedence else"]),
        (
            "g.cup",
            cup,
            "s ::= s TIMES s | s PLUS s | X;",
            &["precedence left PLUS;", "precedence left TIMES;"],
        ),
        (
            "g.cup",
            &format!("{cup}precedence left PLUS;\n"),
            "s ::= s TIMES s | s PLUS s | X;",
            &["precedence left TIMES;"],
        ),
    ] {
        let fix = first_fix(name, &format!("{head}{rules}"));
        assert_eq!(fix, wanted);
        let fixed = Folder::with(name, format!("{head}{}\n{rules}", fix.join("\n")));
        assert_eq!(fixed.run(&format!("check {name}")).status, 0, "{rules}");
    }
}

#[test]
fn new_operators_bind_as_is_the_custom() {
    let sums = r#"precedence { left "*"; } pub E { E "+" E, E "*" E, "n" }"#;
    let said = Folder::with("g.lr", sums).run("check g.lr").stderr;
    assert!(said.contains(r#"left "+";  // before the level at line 1, column 14"#), "{said}");
    let postfix = first_fix("g.lr", r#"pub E { E "+" E, E "!", "n" }"#);
    assert_eq!(postfix, [r#"precedence { left "+"; left "!"; }"#]);
}

#[test]
fn yacc_has_no_inline_and_no_name_for_an_action() {
    let run = Folder::with("g.y", "%%\ns: { f(); } 'a' 'b' | 'a' 'c';\n").run("check g.y");
    assert!(run.stderr.contains("remove the action on line 2"), "{}", run.stderr);
    assert!(!run.stderr.contains("#[inline]") && !run.stderr.contains("midrule"), "{}", run.stderr);
}

#[test]
#[ignore = "needs the corpus"]
fn the_corpus_has_its_ambiguities_proven() {
    for (name, reports, ambiguous) in
        [("c11", 1, 1), ("lua53", 2, 2), ("php7", 2, 2), ("mysql", 68, 49)]
    {
        let text = corpus(&format!("{name}.y")).replace("%expect", "// %expect");
        let json = Folder::with("g.y", text).run("check g.y --format json").json();
        let all = json["diagnostics"].as_array().unwrap().iter();
        let facts: Vec<_> = all.filter_map(|diagnostic| diagnostic.get("conflict")).collect();
        assert!(facts.iter().all(|facts| facts["sentences"][0].is_array()), "{name}");
        let proven = facts.iter().filter(|facts| facts["cause"] == "ambiguous").count();
        assert_eq!((facts.len(), proven), (reports, ambiguous), "{name}");
    }
}
