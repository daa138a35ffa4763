//! Which ties are errors, and whether the advice on them is true.

use std::fmt::Write;

use lrbuild_runtime::__private as runtime;

use crate::Algorithm;
use crate::base::Random;
use crate::diagnostic::{Diagnostic, Diagnostics, Loss, Severity};
use crate::pipeline::{Options, analyse};
use crate::testing::{Built, load_text};

fn errors(grammar: &str) -> Vec<Diagnostic> {
    let mut said = Diagnostics::default();
    let loaded = load_text(grammar, &mut said);
    let options = Options { explain: false, ..Options::default() };
    analyse(&loaded.document, &loaded.sources, &options, &mut said);
    said.list.into_iter().filter(|it| it.severity == Severity::Error).collect()
}

fn accepts(parser: &Built, text: &str) -> bool {
    parser.run(|language| runtime::check(language, 0, text)).is_none()
}

/// A grammar in which every `INT` is also a `KEY`, with these attributes on the two.
fn keys_and_ints([key, int]: [&str; 2], rules: &str) -> String {
    format!(r#"{key} token KEY = r"[a-z0-9]+"; {int} token INT = r"[0-9]+"; skip " "; {rules}"#)
}

#[test]
fn soft_settles_a_tie_if_the_parser_never_takes_both() {
    for attributes in [["#[soft]", ""], ["", "#[soft]"], ["#[soft]", "#[soft]"]] {
        let grammar = keys_and_ints(attributes, r#"pub S { KEY "=" INT }"#);
        for algorithm in [Algorithm::Ielr, Algorithm::Lr0] {
            let parser = Built::new(&grammar, algorithm).unwrap();
            let verdicts = ["1 = 2", "a1 = 2", "1 = a", "1 = 2a"].map(|it| accepts(&parser, it));
            assert_eq!(verdicts, [true, true, false, false], "{grammar}");
        }
    }
}

#[test]
fn a_merged_state_does_not_keep_soft_from_settling_a_tie() {
    let rules = r#"pub S { "<" X KEY, ">" X INT } X { "." }"#;
    let parser = Built::new(&keys_and_ints(["", "#[soft]"], rules), Algorithm::Lalr).unwrap();
    assert!(accepts(&parser, "<.1") && accepts(&parser, ">.1") && !accepts(&parser, ">.a"));
}

#[test]
fn every_pair_in_a_tie_of_three_is_checked() {
    let tokens = r#"token A = r"[0a]"; #[soft] token B = r"[0b]"; token C = r"[0c]";"#;
    assert_eq!(errors(&format!("{tokens} pub S {{ A B C }}")).len(), 1);
}

#[test]
fn too_many_ties_are_an_error_even_if_soft_would_settle_them() {
    let grammar = |count: usize| {
        let tokens = (0..count).map(|at| format!(r#"#[soft] token T{at} = r"0|x{at}";"#));
        let symbols = (0..count).map(|at| format!(" T{at}"));
        format!("{} pub S {{{} }}", tokens.collect::<String>(), symbols.collect::<String>())
    };
    assert_eq!(errors(&grammar(45)), []);
    assert_eq!(errors(&grammar(46))[0].message, "1000 or more pairs of patterns tie");
}

#[test]
fn the_edits_of_each_fix_settle_the_tie() {
    let both = r#"pub S { KEY "=" INT, INT "%" }"#;
    for (attributes, rules) in [("", r#"pub S { KEY "=" INT }"#), ("#[priority = 2]", both)] {
        let grammar = keys_and_ints([attributes; 2], rules);
        let fixes = errors(&grammar).remove(0).fixes;
        assert!(!fixes.is_empty());
        for fix in fixes {
            let mut fixed = grammar.clone();
            for edit in fix.edits.iter().rev() {
                fixed.replace_range(edit.loc.range(), &edit.replacement);
            }
            assert_eq!(errors(&fixed), [], "{fixed}");
        }
    }
}

#[test]
fn a_priority_that_is_offered_leaves_the_keywords_alone() {
    let grammar = r#"token W = r"[a-z]+"; token H = r"[0-9a-f]+"; pub S { W, H, "if" "!" }"#;
    let fixes = &errors(grammar)[0].fixes;
    let messages: Vec<&str> = fixes.iter().map(|fix| fix.message.as_str()).collect();
    assert_eq!(messages, ["put `#[priority = -1]` on `H`", "put `#[priority = 1]` on `H`"]);
}

/// The text of a sentence that is spelled as in the grammar, with `1` for both tied tokens.
fn spelled<'a>(tokens: impl IntoIterator<Item = &'a str>) -> String {
    let word = |token: &'a str| token.strip_prefix('"').map_or("1", |rest| &rest[..1]);
    tokens.into_iter().map(word).collect::<Vec<_>>().join(" ")
}

/// The languages are finite, so each sentence can be given to the real parser after each fix.
#[test]
fn what_a_fix_says_of_lost_input_is_true() {
    let mut random = Random::new(12);
    let (mut proved, mut losing) = (0, 0);
    for _ in 0..80 {
        let mut sentences: Vec<Vec<&str>> = Vec::new();
        for _ in 0..2 + random.below(3) {
            let symbols = ["KEY", "INT", "\"=\"", "\",\""];
            sentences.push((0..=random.below(3)).map(|_| *random.pick(&symbols)).collect());
        }
        sentences.sort();
        sentences.dedup();
        let mut rules = String::from("pub S {");
        sentences.iter().for_each(|it| write!(rules, " {},", it.join(" ")).unwrap());
        rules.push('}');
        for fix in &errors(&keys_and_ints(["", ""], &rules))[0].fixes {
            let attributes = ["KEY", "INT"].map(|name| {
                let phrases = fix.message["put ".len()..].split(" and ");
                let on_token = phrases.filter_map(|it| it.strip_suffix(&format!(" on `{name}`")));
                on_token.collect::<String>().replace('`', "")
            });
            let fixed = keys_and_ints([&attributes[0], &attributes[1]], &rules);
            let parser = Built::new(&fixed, Algorithm::Ielr).expect(&fixed);
            if let Loss::Input(tokens) = &fix.loss {
                losing += 1;
                assert!(sentences.iter().any(|it| it == tokens), "{fixed}");
                assert!(!accepts(&parser, &spelled(tokens.iter().map(String::as_str))), "{fixed}");
            } else {
                proved += usize::from(fix.loss == Loss::Nothing);
                for sentence in &sentences {
                    assert!(accepts(&parser, &spelled(sentence.iter().copied())), "{fixed}");
                }
            }
        }
    }
    assert!(proved > 10 && losing > 10, "{proved} fixes were proved, and {losing} lost input");
}
