//! The reader of flex files. It follows flex 2.6.

mod action;
mod c;
mod pattern;
#[cfg(test)]
mod real_flex;
mod sections;

use regex_syntax::ParserBuilder;
use regex_syntax::hir::Hir;

use super::model::{Change, Lexer, Outcome, Pattern, Rule};
use super::regexes::{self, single_characters, spell_character};
use super::vocabulary::Vocabulary;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::notations::characters::contains;
use crate::notations::scanner::{Result, Scanner};
use crate::source::Loc;
use action::{Actions, Caveat, Effect, Returned};
use pattern::Translation;
use sections::File;

pub fn read(
    mut scanner: Scanner<'_>,
    vocabulary: &Vocabulary,
    diagnostics: &mut Diagnostics,
) -> Result<Lexer> {
    let File { mut lexer, definitions, rules, program, ignores_case, has_default_rule } =
        sections::read(&mut scanner)?;
    lexer.fragments = definitions.fragments;
    let mut actions = Actions::new(&program, vocabulary);
    // Without its context a rule matches more, and so it must not take text from the others.
    let mut with_context = Vec::new();
    for same_action in rules.split_inclusive(|rule| rule.action.is_some()) {
        let last = &same_action[same_action.len() - 1];
        let effect = actions.effect(last.action.unwrap_or_default(), &lexer);
        if same_action.iter().any(|rule| rule.pattern.is_some()) {
            for caveat in &effect.caveats {
                diagnostics.push(caveat.at(last.loc));
            }
        } else if let Returned::Token(name) = &effect.returned {
            let warning = Diagnostic::warning("a token at the end of the input is not supported");
            diagnostics.push(warning.at(last.loc, format!("no `{name}` is given there")));
        }
        for written in same_action {
            let Some(read) = &written.pattern else { continue };
            let Some(pattern) = compile(&read.translation, ignores_case, written.loc)? else {
                continue;
            };
            let has_context = warn_of_losses(read, &scanner, diagnostics);
            let (loc, conditions) = (written.loc, written.conditions.clone());
            let (outcome, change) = (Outcome::Skip, effect.change);
            let rule = Rule { loc, conditions, pattern, outcome, change, is_implied: has_context };
            for rule in with_outcome(rule, &effect, vocabulary, diagnostics) {
                scanner.count(rule.conditions.len(), loc)?;
                if has_context { with_context.push(rule) } else { lexer.add_rule(rule)? }
            }
        }
    }
    with_context.into_iter().try_for_each(|rule| lexer.add_rule(rule))?;
    if has_default_rule {
        lexer.add_rule(default_rule(&lexer, scanner.since(scanner.at))?)?;
    }
    Ok(lexer)
}

/// It gives `None` for a pattern that matches no text.
fn compile(translation: &Translation, ignores_case: bool, loc: Loc) -> Result<Option<Pattern>> {
    let mut parser = ParserBuilder::new();
    let hir = regexes::parse(&parser, &translation.whole, loc)?;
    let mut pattern = Pattern::new(translation.regex.clone(), hir);
    pattern.uses = translation.uses.clone();
    if ignores_case {
        let hir = regexes::parse(parser.case_insensitive(true), &translation.whole, loc)?;
        (pattern.ignores_case, pattern.hir) = (hir != pattern.hir, hir);
    }
    regexes::without_empty_text(pattern, loc)
}

/// Warns of what the regex lacks of the pattern, and tells whether that is a context which matters.
fn warn_of_losses(
    read: &pattern::Read,
    scanner: &Scanner<'_>,
    diagnostics: &mut Diagnostics,
) -> bool {
    if let Some(loc) = read.partial_byte {
        let warning = Diagnostic::warning("a pattern cannot match a part of a character");
        diagnostics.push(warning.at(loc, "this is taken for any later byte of UTF-8"));
    }
    let Some(loc) = read.context else { return false };
    let (what, help) = match &scanner.text[loc.range()] {
        // The longest match of such a pattern ends with its line anyway.
        "$" if [".*", ".+", r"[^\n]*"].iter().any(|end| read.translation.whole.ends_with(end)) => {
            return false;
        }
        "^" => ("`^`", "`#[after(…)]` can ask for the token before, and a mode for more"),
        "$" => ("`$`", "a `#[scan]` function can look at what follows"),
        _ => ("trailing context", "a `#[scan]` function can look at what follows"),
    };
    let warning = Diagnostic::warning(format!("{what} is not supported"));
    let instead = "the rule matches without it, but loses each tie with another rule";
    diagnostics.push(warning.at(loc, instead).help(help));
    true
}

/// The rules that `rule` is with `effect`. `return yytext[0];` makes one for each character.
fn with_outcome(
    rule: Rule,
    effect: &Effect,
    vocabulary: &Vocabulary,
    diagnostics: &mut Diagnostics,
) -> Vec<Rule> {
    let token = |name: &str| Outcome::Token(name.to_owned());
    let outcome = match &effect.returned {
        Returned::Token(name) => token(name),
        Returned::Nothing => Outcome::Skip,
        Returned::Error => Outcome::Error,
        Returned::FirstCharacter => {
            if let Some(class) = single_characters(&rule.pattern.hir) {
                let rule = Rule { is_implied: true, ..rule };
                let characters =
                    vocabulary.characters.iter().filter(|(it, _)| contains(&class, *it));
                let one = |(character, name): &(char, String)| {
                    let hir = Hir::literal(character.to_string().into_bytes());
                    let pattern = Pattern::new(spell_character(*character), hir);
                    Rule { pattern, outcome: token(name), ..rule.clone() }
                };
                return characters
                    .map(one)
                    .chain([Rule { outcome: Outcome::Error, ..rule.clone() }])
                    .collect();
            }
            let first = rule.pattern.literal.as_ref().and_then(|text| text.chars().next());
            first.and_then(|it| vocabulary.of_character(it)).map(token).unwrap_or_else(|| {
                diagnostics.push(Caveat::unknown_token().at(rule.loc));
                Outcome::Error
            })
        }
    };
    vec![Rule { outcome, ..rule }]
}

/// Flex copies what no rule matches to its output, and goes on. Lexers count on that for white
/// space, and anything else is better reported.
fn default_rule(lexer: &Lexer, loc: Loc) -> Result<Rule> {
    let regex = r"[ \t\r\n]";
    Ok(Rule {
        loc,
        conditions: (0..lexer.conditions.len()).collect(),
        pattern: Pattern::new(regex.to_owned(), regexes::parse(&ParserBuilder::new(), regex, loc)?),
        outcome: Outcome::Skip,
        change: Change::None,
        is_implied: true,
    })
}
