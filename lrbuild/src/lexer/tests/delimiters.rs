//! Comments and strings that are written so that they cannot work, and the advice that they get.

use super::{lex, said};
use crate::base::Random;
use crate::diagnostic::{Diagnostic, Footer, Severity};
use crate::lexer::regex::delimited;

fn helps(diagnostic: &Diagnostic) -> String {
    let help = |footer: &Footer| match footer {
        Footer::Help(help) => Some(format!("{help}\n")),
        Footer::Note(_) => None,
    };
    diagnostic.footers.iter().filter_map(help).collect()
}

fn with_skip(regex: &str) -> String {
    format!("skip r##\"{regex}\"##; pub S {{ () }}")
}

#[test]
fn a_delimited_regex_ends_at_the_first_closer() {
    let (mut random, mut matched) = (Random::new(3), 0);
    for closer in ["\"", "]]", "```", "*/", "-}", "-->", "]]>", "&&&^", "\\", "\n", "»é"] {
        for excluded in ["", "\r~"] {
            let regex = delimited("(#", closer, excluded).unwrap();
            let regex = regex::Regex::new(&format!("^(?:{regex})$")).unwrap();
            let alphabet: Vec<char> = format!("{closer}{closer}x\r").chars().collect();
            for _ in 0..300 {
                let middle: String =
                    (0..random.below(7)).map(|_| *random.pick(&alphabet)).collect();
                let rest = format!("{middle}{closer}");
                let is_one = rest.find(closer) == Some(middle.len())
                    && !middle.contains(|c| excluded.contains(c));
                assert_eq!(regex.is_match(&format!("(#{rest}")), is_one, "{rest:?} by {regex}");
                matched += usize::from(is_one);
            }
        }
    }
    assert!(matched > 1000, "{matched}");
    assert_eq!(delimited("<s>", "</s>", ""), None);
}

#[test]
fn a_pattern_that_overruns_its_closer_gets_a_warning_and_a_fix() {
    const COMMENT: &str = r"/\*([^*]|\*+[^*/])*\*+/";
    for (regex, mended) in [
        (r"(?s)/\*.*\*/", COMMENT),
        (r"/\*(.|\n)*\*/", COMMENT),
        (r"(/\*[\s\S]+\*/)", COMMENT),
        (r"/\*.*\*/", r"/\*([^*\n]|\*+[^*/\n])*\*+/"),
        (r#"".*""#, r#""[^"\n]*""#),
        (r#""""(?s:.)*""""#, r#""""("{0,2}[^"])*""""#),
        (r"(?s)<!--.*-->", r"<!--(-?[^\-]|--+[^\->])*--+>"),
        (r"(?s)//.*\n", r"//[^\n]*\n"),
    ] {
        let mut grammar = with_skip(regex);
        let [warning] = &said(&grammar)[..] else { panic!("{regex}: {:?}", said(&grammar)) };
        assert!(warning.is_advisory && helps(warning).contains(mended), "{warning:?}");
        let edit = &warning.fixes[0].edits[0];
        grammar.replace_range(edit.loc.range(), &edit.replacement);
        assert_eq!((said(&grammar), grammar), (Vec::new(), with_skip(mended)));
    }
    let pieces = lex(&format!(r#"skip r"{COMMENT}"; token X = "x";"#), "/*a**/x/*\n*/");
    assert_eq!(pieces.iter().map(|it| it.1).collect::<Vec<_>>(), ["/*a**/", "x", "/*\n*/"]);
}

#[test]
fn a_fix_that_would_change_more_than_the_end_has_no_edits() {
    for (regex, help) in [
        (r"\s+|//.*|(?s)/\*.*\*/", "for that part"),
        (r"[bc]?'.*'", "for that part"),
        (r#""(\\.|.)*""#, "out of the repetition"),
        (r"(?s)<s>.*</s>", "in a mode"),
    ] {
        let [warning] = &said(&with_skip(regex))[..] else { panic!("{regex}") };
        assert!(helps(warning).contains(help), "{warning:?}");
        assert!(warning.fixes.iter().all(|fix| fix.edits.is_empty()), "{warning:?}");
    }
}

#[test]
fn a_pattern_that_ends_where_it_should_gets_no_warning() {
    let strings = [r#""([^"\\]|\\.)*""#, r#""(\\.|[^"])*""#, "'.'", "'.{1,9}'"];
    let others = [r"#.*\n", r"(?s)__END__.*", "0[a-z]*h", r"/\*[^/]*\*/", r"\[(.*\])"];
    for regex in strings.into_iter().chain(others) {
        assert_eq!(said(&with_skip(regex)), [], "{regex}");
    }
}

const WORDS: &str = r#"token NAME = r"[a-z]+"; token INT = r"[0-9]+"; skip r"\s+";"#;

#[test]
fn a_string_of_several_tokens_gets_one_error_that_asks_for_one_token() {
    let text = r##"token TEXT = r#"[^"]+"#;"##;
    for (string, rest) in [
        (r#""\"" TEXT "\"""#, text.to_owned()),
        (r#""\"" TEXT? "\"""#, format!("#[soft] {text}")),
        ("Q Part* Q", format!(r##"{text} token Q = r#"""#; Part {{ TEXT }}"##)),
    ] {
        let said = said(&format!(r#"{WORDS} {rest} pub S {{ NAME "=" (INT | {string}) }}"#));
        let [error] = &said[..] else { panic!("{said:?}") };
        assert_eq!((error.severity, error.fixes.len()), (Severity::Error, 0));
        assert!(helps(error).contains(r##"`token STRING = r#""[^"]*""#;`"##), "{error:?}");
        assert!(!helps(error).contains("#[soft]"), "{error:?}");
    }
}

#[test]
fn so_does_the_warning_once_a_priority_has_settled_the_ties() {
    let text = r#"#[priority = -1] token TEXT = r"[^']+";"#;
    let said = said(&format!(r#"{WORDS} {text} pub S {{ NAME "=" INT "'" TEXT "'" }}"#));
    assert!(!said.is_empty() && said.iter().all(|it| it.is_advisory), "{said:?}");
    assert!(
        said.iter().any(|it| helps(it).contains(r#"`token STRING = r"'[^']*'";`"#)),
        "{said:?}"
    );
    assert!(said.iter().all(|it| !helps(it).contains("#[soft]")), "{said:?}");
}

#[test]
fn other_ties_near_quotes_keep_their_own_advice() {
    for rest in [
        r#"token TEXT = r"[^']+"; pub S { NAME INT "'" TEXT "'", "=" TEXT }"#,
        r#"token TEXT = r"[^']+"; pub S { "'" NAME "'" TEXT "'" INT "'" }"#,
        r#"token HEX = r"[0-9A-F]+"; pub S { NAME "'" INT HEX "'" }"#,
    ] {
        let said = said(&format!("{WORDS} {rest}"));
        assert!(
            !said.is_empty() && said.iter().all(|it| !helps(it).contains("STRING")),
            "{said:?}"
        );
    }
}
