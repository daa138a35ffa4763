//! Every claim about random grammars is checked by other means.

use super::reference::{derivations, parses, sentences, strings, table_accepts, tokens};
use super::{Checked, apply, checked, checked_with, fixes, paste};
use crate::automaton::endless;
use crate::base::{Random, sorted};
use crate::diagnostic::{Cause, Fix, Loss};
use crate::explain::groups::signature;
use crate::grammar::TokenId;
use crate::testing::{random_grammars, reference};

/// Grammars with a few conflicts, under several algorithms in turn.
fn conflicted(seed: u64, count: usize) -> impl Iterator<Item = (String, Checked)> {
    let algorithms = ["ielr", "lalr", "ielr", "slr", "ielr", "lr0"].into_iter().cycle();
    let texts = random_grammars(seed, usize::MAX).zip(algorithms);
    let texts = texts.map(|((text, _), name)| format!("#![algorithm = \"{name}\"]\n{text}"));
    let is_wanted = |text: &String| {
        (1..=6).contains(&checked_with(text, true, false).automaton.conflicts.len())
    };
    texts.filter(is_wanted).take(count).map(|text| (text.clone(), checked(&text)))
}

impl Checked {
    /// Whether `parses` comes to an end.
    fn is_finite(&self) -> bool {
        endless::states_at_risk(&self.lowered.grammar, &self.automaton).is_empty()
    }
}

#[test]
fn sentences_and_causes_are_true() {
    let mut tally = [0; 4];
    for (text, checked) in conflicted(1, 100) {
        let (grammar, automaton) = (&checked.lowered.grammar, &checked.automaton);
        let context = format!("{text}\n{}", checked.text());
        for facts in checked.said.iter().filter_map(|said| said.conflict.as_ref()) {
            tally[facts.cause as usize] += 1;
            assert!(text.contains("precedence") || !facts.sentences.is_empty(), "{context}");
            for (index, sentence) in facts.sentences.iter().enumerate() {
                let least = if facts.cause == Cause::Ambiguous && index == 0 { 2 } else { 1 };
                let input = tokens(grammar, sentence);
                assert!(derivations(grammar, &input) >= least, "{context}");
                assert!(
                    !checked.is_finite() || parses(grammar, automaton, &input) >= least,
                    "{context}"
                );
            }
        }
        let causes = checked.causes();
        if checked.is_finite()
            && causes.iter().all(|c| matches!(c, Cause::Lookahead | Cause::Merge))
        {
            // What a weak algorithm does with precedence need not be what LR(1) does.
            let exact = checked_with(&paste(&text, "    #![algorithm = \"lr1\"]"), true, false);
            let is_alike = !text.contains("precedence") || text.contains("ielr");
            if is_alike {
                for input in strings(grammar, 5) {
                    assert!(parses(grammar, &exact.automaton, &input) < 2, "{input:?}\n{context}");
                }
            }
            if is_alike && !causes.contains(&Cause::Lookahead) {
                assert_eq!(exact.automaton.conflicts, [], "{context}");
            }
        }
    }
    assert!(tally[..3].iter().all(|&count| count >= 4), "{tally:?}");
}

#[test]
fn pasted_fixes_do_what_they_say() {
    let (mut tried, mut harmless) = (0, 0);
    for (text, before) in conflicted(2, 120) {
        for fix in before.said.iter().flat_map(fixes) {
            let edited = paste(&text, fix);
            let after = checked_with(&edited, false, false);
            let context = format!("{text}\n{fix}\n{edited}\n{}", after.text());
            tried += 1;
            let count = |checked: &Checked, what| checked.text().matches(what).count();
            assert!(after.causes().len() < before.causes().len(), "{context}");
            assert!(count(&after, "never be") <= count(&before, "never be"), "{context}");
            if !fix.contains("becomes an error") && before.is_finite() && after.is_finite() {
                harmless += 1;
                for input in strings(&before.lowered.grammar, 4) {
                    let [old, new] =
                        [&before, &after].map(|c| parses(&c.lowered.grammar, &c.automaton, &input));
                    assert!(old == 0 || new > 0, "{input:?} is lost\n{context}");
                }
            }
        }
    }
    assert!(tried > 25 && harmless > 10, "{tried} {harmless}");
}

/// How many fixes were proved safe, had no loss found, and named a lost input.
type Tally = [usize; 3];

/// Makes each fix that is offered for `text`, and compares the languages before and after it on
/// all sentences of at most `longest` tokens. Nothing is lost, or the fix names an input that is.
fn check_fixes(text: &str, before: &Checked, longest: usize, tally: &mut Tally) {
    let grammar = &before.lowered.grammar;
    let fitted = |input: &[TokenId]| parses(grammar, &before.automaton, input) > 0;
    let mut language = sentences(grammar, longest);
    language.retain(|input| fitted(input));
    for fix in before.said.iter().filter(|said| said.conflict.is_some()).flat_map(|s| &s.fixes) {
        let edited = apply(text, fix);
        let after = checked_with(&edited, false, false);
        let context = format!("{text}\n{}\n{edited}\n{}", before.text(), after.text());
        let (new_grammar, new_automaton) = (&after.lowered.grammar, &after.automaton);
        // A grammar that builds is judged by the textbook's parser, and any other by all readings.
        let builds = after.causes().is_empty();
        let has_forks = !new_automaton.forks.is_empty();
        let table =
            (builds && !has_forks).then(|| reference::table(new_grammar, new_automaton.algorithm));
        let accepts = |input: &[TokenId]| match &table {
            Some(table) => table_accepts(new_grammar, table, input),
            None => parses(new_grammar, new_automaton, input) > 0,
        };
        let count = |Checked { lowered, automaton, .. }: &Checked| {
            sorted(automaton.conflicts.iter().map(|conflict| signature(lowered, conflict))).len()
        };
        assert!(builds || count(&after) < count(before), "{context}");
        match &fix.loss {
            Loss::Input(lost) => {
                let input = tokens(grammar, lost);
                assert!(derivations(grammar, &input) > 0 && fitted(&input), "{lost:?}\n{context}");
                assert!(!accepts(&input), "{lost:?} is not lost\n{context}");
                assert!(before.text().contains("this becomes an error: "), "{context}");
                tally[2] += 1;
            }
            claim => {
                let lost = language.iter().find(|input| !accepts(input));
                assert_eq!(lost, None, "{fix:?}\n{context}");
                tally[usize::from(*claim == Loss::Unknown)] += 1;
            }
        }
    }
    for said in &before.said {
        let loses = |fix: &Fix| matches!(fix.loss, Loss::Input(_));
        assert!(said.fixes.is_sorted_by_key(loses), "{text}\n{}", before.text());
    }
}

#[test]
fn a_fix_loses_nothing_or_names_an_input_that_it_loses() {
    let mut tally = Tally::default();
    for (text, before) in conflicted(3, scaled(60)).filter(|(_, before)| before.is_finite()) {
        check_fixes(&text, &before, 6, &mut tally);
    }
    assert!(tally[0] > 5 && tally[2] > 15, "{tally:?}");
}

/// Expressions with operators of all kinds, of which some are rules and some have precedence.
fn random_operators(random: &mut Random) -> String {
    const SIGNS: [&str; 4] = [r#""+""#, r#""-""#, r#""*""#, r#""<""#];
    let mut text = String::new();
    for sign in SIGNS {
        if random.below(5) < 2 {
            let kind = random.pick(&["left", "left", "right", "nonassoc"]);
            text += &format!("precedence {{ {kind} {sign} }}\n");
        }
    }
    text += *random.pick(&["pub S { E }", "pub S { E }", "pub S { E, E \"+\" \"x\" }"]);
    text += "\nE {\n    \"n\",\n";
    let shapes = ["E @ E", "E @ E", "E @ E", "@ E", "E @", "E @ E \":\" E", "\"if\" E @ E"];
    let first = random.below(4);
    let mut rules = String::new();
    for position in 0..2 + random.below(2) {
        let mut operator = SIGNS[(first + position) % 4].to_owned();
        if random.below(3) == 0 {
            rules += &format!("Op{position} {{ {operator} }}\n");
            operator = format!("Op{position}");
        }
        text += &format!("    {},\n", random.pick(&shapes).replace('@', &operator));
    }
    text + "}\n" + &rules
}

#[test]
fn so_does_a_fix_for_operators() {
    let (mut random, mut tally) = (Random::new(4), Tally::default());
    for _ in 0..scaled(40) {
        let text = random_operators(&mut random);
        check_fixes(&text, &checked(&text), 8, &mut tally);
    }
    assert!(tally[0] > 5 && tally[2] > 5, "{tally:?}");
}

/// `LRBUILD_TEST_SCALE=20` tries twenty times as many grammars.
fn scaled(count: usize) -> usize {
    count * std::env::var("LRBUILD_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap())
}
