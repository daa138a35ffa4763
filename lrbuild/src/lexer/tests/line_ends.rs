//! Line ends as tokens: the fixes for skips that take them, and what keeps them fast.

use lrbuild_runtime::__private::{self as runtime, KindId};

use super::{lex, said};
use crate::Algorithm;
use crate::base::Random;

use crate::testing::Built;

const AFTER: &str =
    r#"token NAME = r"[a-z]+"; #[after(NAME)] token END = "\n"; pub S { (NAME END)* }"#;
const LAYOUT: &str = r#"#![indentation(newline = N, indent = I, dedent = D)]
    token NAME = r"[a-z]+"; pub S { (NAME N | NAME N I S D)+ }"#;

fn built(grammar: &str) -> Built {
    Built::new(grammar, Algorithm::Ielr).unwrap_or_else(|| panic!("{grammar}"))
}

/// `grammar` after the fix of each diagnostic in turn, of which it has at least one.
fn fixed(mut grammar: String) -> String {
    assert!(!said(&grammar).is_empty(), "{grammar}");
    for _ in 0..3 {
        let Some(first) = said(&grammar).into_iter().next() else { return grammar };
        let fix = first.fixes.first().unwrap_or_else(|| panic!("{first:?} in {grammar}"));
        fix.edits
            .iter()
            .rev()
            .for_each(|it| grammar.replace_range(it.loc.range(), &it.replacement));
    }
    panic!("the fixes do not end: {grammar}");
}

#[test]
fn the_fixes_give_grammars_that_read_line_ends() {
    let skips = [r"\s+", r"[ \t\r\n]+", r"[\n ]+", "[[:space:]]+"];
    let with_skip = |start: &str, skip| format!("{start} skip r\"{skip}\";");
    let mut cases: Vec<(String, &str)> = Vec::new();
    for skip in skips {
        cases.push((with_skip(AFTER, skip), "a \n\n b\r\n\r\n"));
        cases.push((with_skip(&format!("{LAYOUT} token N, I, D;"), skip), "a \n\n b\r\n\r\nc"));
    }
    cases.push((with_skip(AFTER, r"\n+"), "a\n\nb\n"));
    cases.push((LAYOUT.to_owned(), "a\n b\n"));
    cases.push((format!(r#"{LAYOUT} token N = r"\n+", I, D; skip " ";"#), "a\n b\n"));
    for (grammar, text) in cases {
        let grammar = fixed(grammar);
        assert!(runtime::check(&built(&grammar).tables, 0, text).is_none(), "{grammar}");
    }
}

#[test]
fn a_skip_is_refused_just_if_it_matches_a_bare_line_end() {
    fn regex(random: &mut Random, depth: usize) -> String {
        if depth == 0 {
            return (*random.pick(&[r"\n", r"\r", r"\r\n", "#", r"[\r#]", r"[\n#]"])).to_owned();
        }
        let (left, right) = (regex(random, depth - 1), regex(random, depth - 1));
        let repeat = random.pick(&["", "", "?", "*", "+", "{2}", "{0,2}", "{4,}"]);
        format!("({left}){repeat}{}({right})", random.pick(&["", "", "|"]))
    }
    let (mut random, mut verdicts) = (Random::new(1), [0, 0]);
    for _ in 0..300 {
        let skip = regex(&mut random, 2);
        let whole = regex::Regex::new(&format!("^(?:{skip})$")).unwrap();
        if !whole.is_match("") {
            let said = said(&format!("{LAYOUT} token N, I, D; skip \" \"; skip r\"{skip}\";"));
            let is_refused = said.iter().any(|it| it.message.contains("hides line ends"));
            assert_eq!(is_refused, whole.is_match("\n") || whole.is_match("\r\n"), "{skip}");
            verdicts[usize::from(is_refused)] += 1;
        }
    }
    assert!(verdicts[0] > 50 && verdicts[1] > 50, "{verdicts:?}");
}

#[test]
fn go_s_line_ends_need_no_second_look() {
    let otherwise = |skips: &str| {
        let grammar = AFTER.replace(r#""\n""#, r#"r"\n|<[^>]*\n>""#) + skips;
        let tables = built(&grammar).tables;
        (tables.conditions.unwrap().all[0].otherwise, tables.lexer.backs_up_far)
    };
    let trivia = KindId(built(AFTER).tables.shapes.trivia);
    assert_eq!(otherwise(r#"skip r"\n|<[^>]*>";"#), (Some(trivia), false));
    assert_eq!(otherwise(r#"skip "\n"; skip NOTE = r"<[^>]*>";"#), (Some(KindId::UNSURE), false));
    assert_eq!(otherwise(r#"skip "\n";"#), (None, true));
}

/// Quadratic backing up would take hours on these.
#[test]
fn a_long_match_that_is_refused_is_not_read_again() {
    let many = r#"#[after(B)] token MANY = r"z+"; token B = "b"; token Z = "z";"#;
    assert_eq!(lex(many, &"z".repeat(300_000)).len(), 300_000);
    let closed = r#"#[after(B)] token MANY = r"z+!"; token B = "b";"#;
    assert_eq!(lex(closed, &("z".repeat(300_000) + "!")).len(), 300_001);
}
