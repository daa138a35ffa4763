//! The help that the syntax of other tools gets, and the fixes that come with errors.

use super::{read, read_sound};
use crate::diagnostic::Footer;

#[track_caller]
fn assert_help(text: &str, wanted: &str) {
    let said = read(text).1;
    let has_it = |footer: &Footer| matches!(footer, Footer::Help(help) if help.contains(wanted));
    assert!(said.len() == 1 && said[0].footers.iter().any(has_it), "{text}: {said:#?}");
}

#[test]
fn alternatives_of_other_tools() {
    for (alternative, help) in [
        (r#"b"\x89PNG""#, "your own lexer"),
        (r#"b"PNG""#, "no prefix"),
        ("b'a'", "no prefix"),
        ("'a'", "double quotes"),
        ("'abc'", "double quotes"),
        ("`a`", "double quotes"),
        ("'a'..'z'", "[a-z]"),
        ("@L A", "l:@start"),
        ("l:@L A", "l:@start"),
        ("<l:@L> A", "l:@start"),
        ("A <r:@R>", "name:Symbol"),
        ("A => @R", "l:@start"),
        ("<a:A> => a", "name:Symbol"),
        ("A <b:B> => b", "name:Symbol"),
        (r#""(" <A> ")""#, "no angle brackets"),
        ("A => <>", "there is no `<>`"),
        ("A => Box::new(<>)", "there is no `<>`"),
        ("A => Point { <> }", "there is no `<>`"),
        ("A => vec![<>]", "there is no `<>`"),
        ("A => f(vec![1], format!(\"{}\", <>))", "there is no `<>`"),
        ("a:A => ? a.parse()", "no space"),
        ("! => 1", "`error`"),
        ("=> 1", "`()`"),
        ("A B => { $$ = $1; }", "no `$1`"),
        ("A { f() }", "`=>`"),
        ("A %prec B", "#[prec(X)]"),
        ("%empty", "`()`"),
        ("A | B", "separated by `,`"),
        ("A => 1; B => 2", "separated by `,`"),
        ("A ~ B", "only a space"),
        ("!A B", "lookahead"),
        ("&A B", "lookahead"),
        (r#"^"a""#, "ignore_case"),
        ("A{2,3}", "counted"),
        ("[A]", "(A B)?"),
        ("a=A", "name:Symbol"),
        (r#"#[precedence(level = "1")] A"#, "precedence {"),
    ] {
        assert_help(&format!("S: u8 {{ {alternative} }}"), help);
    }
    read_sound("S: u8 { A => html! { <> </> }, B => vec![T::<>::new()] }");
}

#[test]
fn items_of_other_tools() {
    for (item, help) in [
        ("grammar;", "remove it"),
        ("grammar<'a>(arena: &'a Arena);", "parameters(name: Type)"),
        ("pub S: u8 = { A => 1, B => 2 };", "a rule is written"),
        ("S = A;", "a rule is written"),
        ("S<'a>: &'a str { A }", "no declaring"),
        ("extern { type Location = usize; enum T { \"a\" => T::A } }", "extern Tok {"),
        ("extern T { \"a\" => T::A, \"b\" => T::B }", "= Tok::Plus;"),
        ("extern T { A = T::A(<u8>); }", "mark the value"),
        ("extern T { A = T::A(x) if x > 1; }", "no guard"),
        ("match { r\"\\s*\" => { }, _ }", "skip r"),
        ("%token A B", "lrbuild import"),
        ("sum : sum PLUS term { $$ = $1 + $3; } | term ;", "a rule is written"),
        ("left \"+\";", "precedence {"),
        ("precedence { %left \"+\"; }", "no `%`"),
        ("precedence { left \"+\", \"-\"; }", "only spaces"),
        ("number = @{ DIGIT+ }", "token NAME"),
        ("WHITESPACE = _{ \" \" }", "skip r"),
        ("token A = b\"a\";", "no prefix"),
        ("token A = /a+/;", "raw string"),
        ("token A: u8 = r\"a\";", "its text"),
        ("fn double(n: u8) -> u8 { n * 2 }", "`.rs` file"),
        ("#[derive(Debug)] S { A }", "ast(derive"),
        ("# a comment", "`//`"),
    ] {
        assert_help(item, help);
    }
}

#[test]
fn each_fix_leaves_a_sound_file() {
    for text in [
        "S { '(' }",
        "S { '\"' }",
        "S { 1 }",
        "S { b\"a\" }",
        "S: u8 = { A }",
        "token A = \"a\"\nS { A }",
        "use a::b\nS { A }",
        "type Error = E\nS { A }",
        "S: u8 {\n  A => 1 + 2\n  B => 3,\n}",
        "S: u8 { A => match k { _ => f }(), }",
        "#[inlin] S { A }",
        "#[inline] pub S { A }",
    ] {
        let said = read(text).1;
        assert!(said.len() == 1 && !said[0].fixes.is_empty(), "{text}: {said:#?}");
        for fix in &said[0].fixes {
            let mut mended = text.to_owned();
            for edit in fix.edits.iter().rev() {
                mended.replace_range(edit.loc.range(), &edit.replacement);
            }
            read_sound(&mended);
        }
    }
}
