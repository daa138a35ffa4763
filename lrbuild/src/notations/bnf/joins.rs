//! Makes one lexeme of what was written as several, and drops the numbers of rules.

use super::assumptions::{Assumption, Assumptions};
use super::classes::are_alike;
use super::form::{Form, Style};
use super::lexeme::{
    ARROWS, CLOSERS, ELLIPSES, Kind, Lexeme, OPENERS, TERMINATORS, single_character,
};
use crate::base::{Map, Set};
use crate::diagnostic::Diagnostic;
use crate::notations::characters::range;
use crate::notations::scanner::{Result, Scanner, symbol_too_long};
use crate::syntax::tree::LONGEST_NAME;

pub fn join(
    mut lexemes: Vec<Lexeme>,
    style: Style,
    scanner: &Scanner<'_>,
    assumptions: &mut Assumptions<'_>,
) -> Result<Vec<Lexeme>> {
    remove_rule_numbers(&mut lexemes, style);
    if style.form == Form::Iso {
        lexemes = join_names(&lexemes)?;
    }
    if style.is_extended() {
        lexemes = join_doubled_quotes(lexemes, style, scanner.text);
    }
    join_ranges(&lexemes, style, assumptions)
}

/// Removes the `1`, `1.`, `1)`, `(1)`, `[1]` or `[4a]` before a rule.
fn remove_rule_numbers(lexemes: &mut Vec<Lexeme>, style: Style) {
    let is_number = |lexeme: &Lexeme| lexeme.number().is_some();
    let is_label =
        |lexeme: &Lexeme| lexeme.kind == Kind::Word && lexeme.text.starts_with(char::is_numeric);
    let mut is_kept = vec![true; lexemes.len()];
    for at in 0..lexemes.len() {
        let length = match &lexemes[at..] {
            [first, ..] if first.indent.is_none() => continue,
            [open, label, close, ..]
                if open.is_any(&["(", "["]) && is_label(label) && close.is_any(&[")", "]"]) =>
            {
                3
            }
            [number, mark, ..] if is_number(number) && mark.is_any(&[".", ")"]) => 2,
            [number, ..] if is_number(number) => 1,
            _ => continue,
        };
        if let [name, arrow, ..] = &lexemes[at + length..]
            && name.is_name()
            && name.indent.is_none()
            && (arrow.is_any(&ARROWS) || arrow.is("=") && style.ignores_indentation)
        {
            is_kept[at..at + length].fill(false);
            lexemes[at + length].indent = lexemes[at].indent;
            lexemes[at + length].docs = std::mem::take(&mut lexemes[at].docs);
        }
    }
    let mut is_kept = is_kept.into_iter();
    lexemes.retain(|_| is_kept.next() == Some(true));
}

/// In ISO's notation, words side by side are one name, and the spaces in it mean nothing: a use
/// of `minus sign` gets the spelling of the rule `minussign`. Files that leave out a comma between
/// two names are common, so words that each have a rule stay apart.
fn join_names(lexemes: &[Lexeme]) -> Result<Vec<Lexeme>> {
    let runs = runs_of_words(lexemes);
    let spaced = |run: &[Lexeme]| run.iter().map(|word| &*word.text).collect::<Vec<_>>().join(" ");
    let is_head = |at: usize| runs.get(at + 1).is_some_and(|next| next[0].is("="));
    let heads = (0..runs.len()).filter(|&at| is_head(at)).map(|at| spaced(runs[at]));
    let heads: Vec<String> = heads.collect();
    let by_letters: Map<String, &str> =
        heads.iter().rev().map(|head| (head.replace(' ', ""), &**head)).collect();
    let heads: Set<&str> = heads.iter().map(String::as_str).collect();

    let mut joined = Vec::new();
    for run in &runs {
        let (first, last) = (&run[0], &run[run.len() - 1]);
        let name = spaced(run);
        let has_rule = |word: &Lexeme| heads.contains(&*word.text);
        let text = match by_letters.get(&name.replace(' ', "")) {
            _ if first.kind != Kind::Word => None,
            _ if heads.contains(&*name) => Some(name),
            _ if run.iter().all(has_rule) => None,
            Some(head) => Some((*head).to_owned()),
            // `if cond then stmt` is no name, if `cond` is one.
            None if run.iter().any(has_rule) => None,
            None => Some(name),
        };
        let Some(text) = text else {
            joined.extend_from_slice(run);
            continue;
        };
        let loc = first.loc.to(last.loc);
        if text.len() > LONGEST_NAME {
            return Err(symbol_too_long(loc));
        }
        joined.push(Lexeme { text, loc, ..first.clone() });
    }
    Ok(joined)
}

/// Cuts `lexemes` into runs of adjacent words. Any other lexeme is a run of its own, and so is
/// each word of a declaration.
fn runs_of_words(lexemes: &[Lexeme]) -> Vec<&[Lexeme]> {
    let mut runs = Vec::new();
    let (mut at, mut is_in_declaration) = (0, false);
    while let Some(first) = lexemes.get(at) {
        if first.indent.is_some() {
            is_in_declaration = first.is_declaration();
        }
        let mut length = 1;
        if first.kind == Kind::Word && !is_in_declaration {
            length = lexemes[at..].iter().take_while(|word| word.kind == Kind::Word).count();
            // A rule that lacks its terminator ends before the line of the next head.
            let is_in_body = at > 0 && !lexemes[at - 1].is_any(&TERMINATORS);
            if is_in_body && lexemes.get(at + length).is_some_and(|next| next.is("=")) {
                let words = &lexemes[at..at + length];
                if let Some(head @ 1..) = words.iter().rposition(|word| word.indent.is_some()) {
                    length = head;
                }
            }
        }
        runs.push(&lexemes[at..at + length]);
        at += length;
    }
    runs
}

/// Wirth writes a quote within a terminal twice: `""""`, `"say ""hi"""`.
fn join_doubled_quotes(lexemes: Vec<Lexeme>, style: Style, source: &str) -> Vec<Lexeme> {
    let mut joined: Vec<Lexeme> = Vec::new();
    for lexeme in lexemes {
        if let Some(last) = joined.last_mut()
            && last.kind == Kind::Quoted
            && lexeme.kind == Kind::Quoted
            && lexeme.touches
            && let Some(quote @ ('"' | '\'')) = source[lexeme.loc.range()].chars().next()
            && source[last.loc.range()].ends_with(quote)
            && (style.form == Form::Wirth && quote == '"'
                || last.text.is_empty()
                || lexeme.text.is_empty())
            && last.loc.to(lexeme.loc).range().len() <= LONGEST_NAME
        {
            last.text.push(quote);
            last.text.push_str(&lexeme.text);
            last.loc = last.loc.to(lexeme.loc);
        } else {
            joined.push(lexeme);
        }
    }
    joined
}

/// Makes a class of `"a" … "z"`, of `"a"-"z"`, and of the alternatives `a | … | z`.
fn join_ranges(
    lexemes: &[Lexeme],
    style: Style,
    assumptions: &mut Assumptions<'_>,
) -> Result<Vec<Lexeme>> {
    let heads = lexemes.windows(2).filter(|pair| pair[1].is_any(&ARROWS) || pair[1].is("="));
    let heads: Set<&str> = heads.map(|pair| &*pair[0].text).collect();
    let character = |lexeme: &Lexeme| match lexeme.kind {
        Kind::Quoted => single_character(&lexeme.text),
        Kind::Word if !heads.contains(&*lexeme.text) => single_character(&lexeme.text),
        _ => None,
    };
    let are_quoted = |a: &Lexeme, b: &Lexeme| a.kind == Kind::Quoted && b.kind == Kind::Quoted;
    let mut joined: Vec<Lexeme> = Vec::new();
    let mut rest = lexemes;
    while let [first, after @ ..] = rest {
        let starts_alternative = joined.last().is_some_and(|before| {
            before.is_any(&["|", "=", ":"]) || before.is_any(&ARROWS) || before.is_any(&OPENERS)
        });
        let ends_alternative = |next: Option<&Lexeme>| {
            next.is_none_or(|next| {
                next.indent.is_some()
                    || [&["|"][..], &CLOSERS, &TERMINATORS].iter().any(|signs| next.is_any(signs))
            })
        };
        let ascend_alike = |last: &Lexeme| {
            character(first).zip(character(last)).is_some_and(|(a, z)| a < z && are_alike(a, z))
        };
        let length = match after {
            _ if style.is_declared && !style.is_extended() => 1,
            [dots, last, ..] if dots.is_any(&ELLIPSES) && are_quoted(first, last) => 3,
            [dash, last, ..] if dash.is("-") && are_quoted(first, last) => {
                let is_coded = |end: &Lexeme| assumptions.written(end.loc).starts_with('#');
                let is_range = ascend_alike(last) || is_coded(first) && is_coded(last);
                if is_range && !style.is_declared { 3 } else { 1 }
            }
            [bar, dots, other_bar, last, more @ ..]
                if bar.is("|")
                    && dots.is_any(&ELLIPSES)
                    && other_bar.is("|")
                    && starts_alternative
                    && ends_alternative(more.first())
                    && ascend_alike(last) =>
            {
                5
            }
            _ => 1,
        };
        let last = &rest[length - 1];
        if length == 1 {
            joined.push(first.clone());
        } else {
            let loc = first.loc.to(last.loc);
            let error = |message: &str| Diagnostic::error(message).at(loc, "");
            let (Some(a), Some(z)) = (character(first), character(last)) else {
                return Err(error("each end of a range is one character"));
            };
            if a > z {
                return Err(error("this range runs backwards"));
            }
            if rest[1].is("-") {
                assumptions.report(Assumption::DashIsRange, loc);
            }
            joined.push(Lexeme { kind: Kind::Class(range(a, z)), loc, ..first.clone() });
        }
        rest = &rest[length..];
    }
    Ok(joined)
}
