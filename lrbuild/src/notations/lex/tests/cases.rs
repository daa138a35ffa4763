//! The forms of flex and lrlex, case by case.

use super::{build, try_build};

const TOKENS: &str = "A B '+' '-'";

/// Checks the tokens of `text`, and that the only warnings about `lexer` start with `warnings`.
#[track_caller]
fn assert_lexes(lexer: &str, text: &str, expected: &str, warnings: &[&str]) {
    let built = build(TOKENS, lexer);
    assert_eq!(built.lex(&[text])[0].join(" "), expected, "{}", built.imported);
    let said = built.said.iter().filter(|it| it.labels[0].loc.file.0 == 1);
    let said: Vec<&str> = said.map(|it| it.message.as_str()).collect();
    let is_same =
        said.len() == warnings.len() && said.iter().zip(warnings).all(|(a, b)| a.starts_with(b));
    assert!(is_same, "{said:?}");
}

#[test]
fn patterns_of_flex() {
    for (pattern, text) in [
        (r#""a b"+"#, "a ba b"),
        (r"a\ \101\x42\.\q", "a AB.q"),
        (r"a+?b", "b"),
        (r"[]^\-[&&~~]+", "]^-[&~"),
        (r"[^]a][+-/][A-z][:a:]", "b,_:"),
        (r"[[:alpha:]_][[:^digit:]]", "_x"),
        (r#"(?i:ab)(?s:.)(?x: c  /* d */ "e f" )(?# g)"#, "Ab\nce f"),
        (r"a$b^<#}]", "a$b^<#}]"),
        (r#"a""b"#, "ab"),
        (r"[a-z\x80-\xff]+", "größe€😀"),
        (r"[\200-\377]", "€"),
        (r"[\xc2-\xdf][\x80-\xbf]|\xe2[\x80-\xbf]{2}", "€"),
        (r"\xc3\xa9é", "éé"),
        (r"[^\x00-\x7f]", "é"),
        (r"a*b*", "bb"),
    ] {
        assert_lexes(&format!("%%\n{pattern}\treturn A;"), text, &format!("A:{text}"), &[]);
    }
}

#[test]
fn the_layout_of_a_flex_file() {
    let file = r#"/* %% in a comment */
%top{
#include <x.h>
}
%{
int n; /* } */
%}
  int indented;
%option noyywrap case-insensitive
%e 1000
word   [a-z]+ /* letters */
space  \ 
unused [
%x ONE TWO
%%
  int local;
%{ local = 1; %}
if |
do      { char c = '}'; /* } */ f("}");
          return A; }
  /* An indented comment, and an indented rule. */
  {word}  %{ return B; %}
{space}
"<"     BEGIN ONE;
<ONE>{
  <TWO>{ ">" BEGIN(0);
  }
  .     ;
}
<<EOF>> return 0;
%%
int f(const char *s) { return 0; }
"#;
    assert_lexes(file, "IF done <do> do\n?", "A:IF B:done A:do !", &[]);
}

#[test]
fn what_an_action_returns() {
    let file = |action: &str| {
        let macros = "#define GIVE(x) do { n++; return x; } while (0)\n#define OTHER B";
        let functions = "int same(int t) { return t; }\nint look() { if (x) return A; return B; }";
        format!("%{{\n{macros}\n%}}\n%%\n[-+x] {action}\n%%\n{functions}")
    };
    let decides = ["C code decides which token"];
    for (action, expected, warnings) in [
        ("return(A);", "A:+ A:x", &[][..]),
        ("return token::A;", "A:+ A:x", &[]),
        ("return parser::make_A(f(B), loc);", "A:+ A:x", &[]),
        ("GIVE(A);", "A:+ A:x", &[]),
        ("return OTHER;", "B:+ B:x", &[]),
        ("return same(A);", "A:+ A:x", &[]),
        ("if (big) yyerror(\"big\"); return A;", "A:+ A:x", &[]),
        ("return *yytext;", "'+':+ !", &[]),
        ("return (int) yytext[0];", "'+':+ !", &[]),
        ("n++; /* return A; */", "", &[]),
        ("yyerror(\"no\");", "!", &[]),
        ("if (x) return A; else return B;", "B:+ B:x", &decides),
        ("if (x) { return A; }", "A:+ A:x", &decides),
        ("return look();", "B:+ B:x", &decides),
        ("return lookup(A);", "A:+ A:x", &decides),
        ("FROM_A_HEADER(A);", "A:+ A:x", &decides),
        ("return kind;", "!", &decides),
        ("return C;", "!", &["the grammar has no token `C`"]),
        ("yyless(0); return A;", "A:+ A:x", &["`yyless` is not supported"]),
        ("if (x) BEGIN(INITIAL);", "", &["C code decides which start condition"]),
    ] {
        assert_lexes(&file(action), "+x", expected, warnings);
    }
}

#[test]
fn a_rule_with_a_context_loses_ties() {
    let file = "%%\n[a-z]+/\"(\" return A;\n^#.* ;\n[a-z]+ return B;\n\"//\".*$ ;\n";
    let warnings = ["trailing context is not", "`^` is not"];
    assert_lexes(file, "f #x\n// y", "B:f", &warnings);
}

#[test]
fn a_rule_that_never_matches_is_dropped() {
    assert_lexes("%%\n[a-z]+ return A;\nif return B;\n", "if", "A:if", &["this rule can never"]);
}

#[test]
fn a_string_that_is_read_in_pieces_gets_a_warning() {
    let file = "%x S\n%%\n' BEGIN(S);\n<S>[^']+ ;\n<S>' { BEGIN(INITIAL); return A; }\n";
    assert_lexes(file, "'ab'", "A:'", &["the text of `A` is only"]);
}

#[test]
fn the_input_may_end_after_a_comment_and_not_within_one() {
    let file =
        "%x C\n%%\n\"(\" { yy_push_state(INITIAL); return A; }\n\")\" { yy_pop_state(); return B; }
\"<\" BEGIN(C);\n<C>\">\" BEGIN(INITIAL);\n<C>. ;\n";
    assert_lexes(file, "(<)>)<x>", "A:( B:)", &[]);
    assert_lexes(file, "()<x", "A:( B:) unclosed", &[]);
    let file = "%x C\n%%\n\"<\" BEGIN(C);\n<C>x return A;\n";
    assert_lexes(file, "<x", "A:x unclosed", &["the input cannot end in `C`"]);
}

#[test]
fn the_forms_of_lrlex() {
    let file = r#"%grmtools { case_insensitive, allow_wholeline_comments }
%x COMMENT
%%
// A comment ;
if "A"
[a-z]+\<\> 'B'
\+ "+"
<INITIAL,COMMENT>/\* <+COMMENT>;
<COMMENT>\*/ <-COMMENT>;
<COMMENT>. ;
[ \t]* ;
. "UNMATCHED"
"#;
    assert_lexes(file, "IF /* /*\n*/ */ x<> + ?", "A:IF B:x<> '+':+ !", &[]);
    assert_lexes("%%\nif\\b \"A\"\n", "if", "A:if", &["anchors"]);
}

#[test]
fn a_faulty_lexer_gets_an_error_with_a_place() {
    let doubling: String = (0..30).map(|n| format!("D{} {{D{n}}}{{D{n}}}\n", n + 1)).collect();
    let conditions: String = (0..600).map(|n| format!(" S{n}")).collect();
    for (file, message) in [
        ("a return A;".to_owned(), "expected a definition or `%%`"),
        ("%%\n[a return A;".to_owned(), "this class is never closed"),
        ("%%\n\"a return A;".to_owned(), "this string is never closed"),
        ("%%\n(a return A;".to_owned(), "this group is never closed"),
        ("%%\na { return A;".to_owned(), "this action is never closed"),
        ("%%\n[z-a] ;".to_owned(), "this range ends before"),
        ("%%\na{3,1} ;".to_owned(), "invalid pattern"),
        ("%%\n{D} ;".to_owned(), "there is no definition `D`"),
        ("%%\n<S>a ;".to_owned(), "there is no start condition `S`"),
        ("D a{D}\n%%\n{D} ;".to_owned(), "groups and definitions nest"),
        (format!("D0 a\n{doubling}%%\n{{D30}} ;"), "this pattern is longer than"),
        (format!("%x{conditions}\n%%\n"), "a lexer cannot have more than 500"),
        (
            format!("%x{}\n%%\n{}", &conditions[..1890], "<*>a ;\n".repeat(60)),
            "the lexer has more than",
        ),
        ("%%\n(a{1000}){1000} ;".to_owned(), "the lexer outgrows"),
        ("%%\na.*?b+ \"A\"".to_owned(), "this lazy repetition"),
    ] {
        let said = try_build(TOKENS, &file).err().unwrap_or_else(|| panic!("{file}"));
        let is_found =
            said.iter().any(|it| it.message.starts_with(message) && !it.labels.is_empty());
        assert!(is_found, "{file}\n{said:#?}");
    }
}
