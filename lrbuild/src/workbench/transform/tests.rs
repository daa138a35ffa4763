//! Each transformation must keep the short sentences of a grammar, and give the form that it
//! promises.

use std::collections::BTreeSet;

use clap::ValueEnum;

use super::{Transformation, transform};
use crate::base::{IndexVec, Random};
use crate::diagnostic::Diagnostics;
use crate::grammar::{Grammar, RuleId, Symbol};
use crate::lower::{self, Lowered, Scope};
use crate::notations::print;
use crate::settings::Limits;
use crate::syntax::tree::Document;
use crate::testing::{load_text, random_grammar, textbook, try_lower};
use crate::workbench::ll1::left_recursive_groups;
use crate::workbench::mistakes::KnownMistakes;
use crate::workbench::{is_rule, own_productions, own_rules, rules_in};

const LONGEST: usize = 4;

fn try_read(text: &str, scope: Scope) -> Option<(Document, Lowered)> {
    let mut diagnostics = Diagnostics::default();
    let document = load_text(text, &mut diagnostics).document;
    let lowered = lower::lower(&document, scope, &Limits::default(), &mut diagnostics)?;
    Some((document, lowered))
}

fn read(text: &str) -> (Document, Lowered) {
    try_read(text, Scope::Everything).unwrap_or_else(|| panic!("cannot read\n{text}"))
}

fn transformed(text: &str, steps: &[Transformation], most: usize) -> Result<String, String> {
    let (document, lowered) = read(text);
    let mistakes = KnownMistakes::new(&document, &lowered);
    let rewriter = transform(&lowered, &mistakes, steps, most).map_err(|error| error.message)?;
    Ok(print(&rewriter.document(&document)))
}

/// The sentences of at most `LONGEST` tokens, for grammars whose tokens are single letters.
fn sentences(grammar: &Grammar) -> BTreeSet<String> {
    let mut known: IndexVec<RuleId, BTreeSet<String>> =
        IndexVec::filled(BTreeSet::new(), grammar.rules.len());
    loop {
        let mut grew = false;
        for production in own_productions(grammar).map(|id| &grammar.productions[id]) {
            let mut starts = BTreeSet::from([String::new()]);
            for &symbol in &production.symbols {
                let token;
                let ends = match symbol {
                    Symbol::Rule(rule) => &known[rule],
                    Symbol::Token(id) => {
                        token = grammar.tokens[id].literal.iter().cloned().collect();
                        &token
                    }
                };
                let pairs =
                    starts.iter().flat_map(|start| ends.iter().map(move |end| (start, end)));
                let short = pairs.filter(|(start, end)| start.len() + end.len() <= LONGEST);
                starts = short.map(|(start, end)| format!("{start}{end}")).collect();
            }
            starts.into_iter().for_each(|sentence| grew |= known[production.rule].insert(sentence));
        }
        if !grew {
            return known[grammar.entry_rules().next().unwrap()].clone();
        }
    }
}

fn has_form(step: Transformation, text: &str, grammar: &Grammar) -> bool {
    let productions = || own_productions(grammar).map(|id| &grammar.productions[id]);
    let entry = grammar.entry_rules().next().unwrap();
    let is_entry_used = productions().any(|p| rules_in(&p.symbols).any(|rule| rule == entry));
    let all_solid = |fits: fn(&[Symbol]) -> bool| {
        productions().all(|p| {
            if p.symbols.is_empty() { p.rule == entry && !is_entry_used } else { fits(&p.symbols) }
        })
    };
    match step {
        Transformation::RemoveUseless => {
            try_read(text, Scope::Reachable).unwrap().1.grammar.rules.len() == grammar.rules.len()
        }
        Transformation::RemoveEmpty => all_solid(|_| true),
        Transformation::RemoveChains => {
            productions().all(|p| !matches!(p.symbols[..], [Symbol::Rule(_)]))
        }
        Transformation::RemoveLeftRecursion => left_recursive_groups(grammar).is_empty(),
        Transformation::LeftFactor => own_rules(grammar).all(|rule| {
            let ids = &grammar.rules[rule].productions;
            let firsts = ids.iter().map(|&id| grammar.productions[id].symbols.first());
            firsts.collect::<BTreeSet<_>>().len() == ids.len()
        }),
        Transformation::Chomsky => all_solid(|body| {
            matches!(body, [Symbol::Token(_)] | [Symbol::Rule(_), Symbol::Rule(_)])
        }),
        Transformation::Greibach => {
            all_solid(|body| !is_rule(&body[0]) && body[1..].iter().all(is_rule))
        }
    }
}

fn assert_sound(text: &str, steps: &[Transformation], result: &str) {
    let grammar = read(result).1.grammar;
    let context = format!("{steps:?} of\n{text}\ngave\n{result}");
    assert_eq!(sentences(&grammar), sentences(&read(text).1.grammar), "{context}");
    assert!(has_form(steps[steps.len() - 1], result, &grammar), "{context}");
    assert!(grammar.productive().iter().all(|&is_productive| is_productive), "{context}");
}

/// The grammars have useless rules, cycles and hidden left recursion.
#[test]
fn each_step_keeps_the_language_and_gives_its_form() {
    let mut random = Random::new(6);
    let mut checked = 0;
    for _ in 0..220 {
        let text = random_grammar(&mut random);
        if try_read(&text, Scope::Everything).is_none() {
            continue;
        }
        let all = Transformation::value_variants();
        let pair = vec![*random.pick(all), *random.pick(all)];
        for steps in all.iter().map(|&step| vec![step]).chain([pair]) {
            match transformed(&text, &steps, 400) {
                Ok(result) => assert_sound(&text, &steps, &result),
                Err(message) if message.contains("outgrows") => continue,
                Err(_) => assert!(!read(&text).1.grammar.productive()[RuleId(0)], "{text}"),
            }
            checked += 1;
        }
    }
    assert!(checked > 1000, "{checked}");
}

#[test]
fn indirect_left_recursion_gets_the_dragon_books_answer() {
    let text = textbook("S → A a | b; A → A c | S d | ε");
    let result = transformed(&text, &[Transformation::RemoveLeftRecursion], 100).unwrap();
    assert_sound(&text, &[Transformation::RemoveLeftRecursion], &result);
    let answer =
        textbook("S → A a | b; A → b d A_tail | A_tail; A_tail → c A_tail | a d A_tail | ε");
    assert_eq!(result, print(&read(&answer).0));
}

#[test]
fn exponential_growth_is_refused_and_chomsky_form_has_none() {
    let names: Vec<String> = (0..40).map(|at| format!("A{at}")).collect();
    let rules: Vec<String> = names.iter().map(|name| format!("{name} → a | ε")).collect();
    let text = textbook(&format!("S → {}; {}", names.join(" "), rules.join("; ")));
    let refusal = transformed(&text, &[Transformation::RemoveEmpty], 2000).unwrap_err();
    assert_eq!(refusal, "`remove-empty` outgrows the limit of 2000 productions");
    assert_sound(
        &text,
        &[Transformation::Chomsky],
        &transformed(&text, &[Transformation::Chomsky], 2000).unwrap(),
    );
}

#[test]
fn precedence_stays_while_no_production_is_new() {
    let text = r#"precedence { left "-"; left "*"; right NEG; }
        pub E { E "-" E, E "*" E, #[prec(NEG)] "-" E, "z" } Unused { "u" }"#;
    let levels = |text: &str| -> Vec<_> {
        try_lower(text).unwrap().grammar.productions.iter().map(|p| p.precedence).collect()
    };
    assert_eq!(
        levels(&transformed(text, &[Transformation::RemoveUseless], 100).unwrap()),
        levels(text)
    );
    assert!(!transformed(text, &[Transformation::LeftFactor], 100).unwrap().contains("prec"));
}
