//! Reads the alternatives of one rule, by recursive descent.

use super::assumptions::{Assumption, Assumptions, WHY_EXTENDED};
use super::form::{Form, Style};
use super::layout::Definition;
use super::lexeme::{ARROWS, CLOSERS, ELLIPSES, Kind, Lexeme, OPENERS, normalised};
use super::names::RuleNames;
use super::term::{Alternative, Rule, Term, TermKind};
use super::words::EMPTY_WORDS;
use crate::diagnostic::Diagnostic;
use crate::notations::scanner::{Result, Scanner};
use crate::source::Loc;
use crate::syntax::tree::{LONGEST_NAME, Repeat, Text};

/// How deep groups and repetitions may nest. Each may take two levels of `.lr`, which has 64.
const DEEPEST: usize = 30;

struct Parser<'r, 's, 'd> {
    lexemes: &'r [Lexeme],
    at: usize,
    /// In a rule that is defined with `=`, commas only part the terms, as in ISO's notation.
    has_commas: bool,
    names: &'r RuleNames,
    style: Style,
    scanner: &'r mut Scanner<'s>,
    assumptions: &'r mut Assumptions<'d>,
}

pub fn read(
    definition: &Definition,
    names: &RuleNames,
    style: Style,
    scanner: &mut Scanner<'_>,
    assumptions: &mut Assumptions<'_>,
) -> Result<Rule> {
    let Definition { name: head, arrow, body: lexemes, .. } = definition;
    let name = Text { text: names.rule(head).unwrap_or(&head.text).to_owned(), loc: head.loc };
    let docs = head.docs.clone();
    if let Some(prose) = describing_comment(definition, style, scanner.text) {
        assumptions.report(Assumption::CommentIsToken, head.loc);
        let terms = vec![Term { kind: TermKind::Described(prose), loc: head.loc }];
        let alternatives = vec![Alternative { terms, prec: None, loc: head.loc }];
        return Ok(Rule { name, docs, alternatives });
    }
    let has_commas = style.is_extended() && arrow.is("=");
    let mut parser = Parser { lexemes, at: 0, has_commas, names, style, scanner, assumptions };
    if !style.is_extended() {
        parser.warn_of_operators();
    }
    Ok(Rule { name, docs, alternatives: parser.alternatives(arrow)? })
}

/// The words of a rule such as `newline = /* the code point U+000A */ .`, which is how Go's and
/// W3C's specifications define a token in prose.
fn describing_comment(definition: &Definition, style: Style, source: &str) -> Option<String> {
    if !definition.body.is_empty() || !style.is_extended() || definition.arrow.is(":") {
        return None;
    }
    let rest = source[definition.arrow.loc.range().end..].trim_start_matches([' ', '\t']);
    let prose = normalised(rest.strip_prefix("/*")?.split_once("*/")?.0);
    let is_empty_word = |word: &str| {
        let word = word.to_ascii_lowercase();
        EMPTY_WORDS.contains(&&*word) || matches!(&*word, "empty" | "nothing" | "null")
    };
    let says_empty = prose.split(|c: char| !c.is_alphabetic()).any(is_empty_word);
    (!prose.is_empty() && !says_empty && prose.len() <= LONGEST_NAME).then_some(prose)
}

impl<'r> Parser<'r, '_, '_> {
    fn alternatives(&mut self, arrow: &Lexeme) -> Result<Vec<Alternative>> {
        // After yacc's `:`, what stands before the first bar is an empty alternative.
        if let Some(bar) = self.peek()
            && bar.is("|")
            && bar.indent.is_some()
            && !arrow.is(":")
        {
            self.assumptions.report(Assumption::LeadingBarOpens, bar.loc);
            self.at += 1;
        }
        let mut alternatives = Vec::new();
        loop {
            let loc = self.peek().or(self.lexemes.last()).unwrap_or(arrow).loc;
            let terms = self.sequence(0)?;
            let mut prec = None;
            if let Some(directive) = self.eat("%prec") {
                let Some(symbol) = self.peek() else {
                    return Err(Diagnostic::error("`%prec` needs a terminal").at(directive.loc, ""));
                };
                prec = Some(symbol.clone());
                self.at += 1;
            }
            alternatives.push(Alternative { terms, prec, loc });
            match self.peek() {
                None => return Ok(alternatives),
                Some(_) if self.is_bar(self.at) => self.at += 1,
                Some(closer) if closer.is_any(&CLOSERS) && self.style.is_extended() => {
                    return Err(Diagnostic::error(format!("`{}` closes nothing", closer.text))
                        .at(closer.loc, "quote it to make it a terminal")
                        .note(WHY_EXTENDED));
                }
                Some(other) => return Err(self.scanner.expected("`|`", other.loc)),
            }
        }
    }

    fn peek(&self) -> Option<&'r Lexeme> {
        self.lexemes.get(self.at)
    }

    fn eat(&mut self, sign: &str) -> Option<&'r Lexeme> {
        let found = self.peek().filter(|next| next.is(sign))?;
        self.at += 1;
        Some(found)
    }

    fn is_comma(&self, at: usize) -> bool {
        self.has_commas && self.lexemes.get(at).is_some_and(|lexeme| lexeme.is(","))
    }

    /// Whether the lexeme at `at` parts two alternatives. In `a, /, b` and in `a | /`, the slash
    /// is a terminal.
    fn is_bar(&self, at: usize) -> bool {
        self.lexemes.get(at).is_some_and(|lexeme| {
            let is_separator =
                |at: usize| self.lexemes.get(at).is_some_and(|l| l.is_any(&[",", "|"]));
            let is_term = is_separator(at + 1) || at > 0 && is_separator(at - 1);
            lexeme.is("|") || self.style.has_other_bars && lexeme.is_any(&["/", "!"]) && !is_term
        })
    }

    fn ends_sequence(&self, at: usize) -> bool {
        self.lexemes.get(at).is_none_or(|lexeme| {
            self.is_bar(at)
                || lexeme.is("%prec")
                || self.style.is_extended() && lexeme.is_any(&CLOSERS)
        })
    }

    /// The `*`, `+` or `?` at `at`, if it applies to what is before it. In `a+b` and `a + b` it
    /// does so only in W3C's notation, where a terminal would be quoted.
    fn postfix(&self, at: usize) -> Option<Repeat> {
        let sign = self.lexemes.get(at)?;
        let repeat = match &*sign.text {
            _ if sign.kind != Kind::Sign => return None,
            "?" => Repeat::Optional,
            "*" => Repeat::Any,
            "+" => Repeat::Some,
            _ => return None,
        };
        let is_infix = self.lexemes.get(at + 1).is_some_and(|next| {
            next.touches && (next.is_name() || !self.style.is_extended() && !next.is("|"))
        });
        (self.style.form == Form::W3c || sign.touches && !is_infix).then_some(repeat)
    }

    /// Warns, in plain BNF, of the terminals that would be operators in EBNF.
    fn warn_of_operators(&mut self) {
        // The place of the last unclosed bracket of each sort.
        let mut open: [Option<usize>; 3] = [None; 3];
        let mut last_bar = None;
        for (at, lexeme) in self.lexemes.iter().enumerate() {
            if lexeme.is("|") {
                last_bar = Some(at);
            } else if at > 0 && self.postfix(at).is_some() && !self.lexemes[at - 1].is("|") {
                self.assumptions.report(Assumption::OperatorIsTerminal, lexeme.loc);
            } else if let Some(sort) = OPENERS.iter().position(|opener| lexeme.is(opener)) {
                open[sort] = Some(at);
            } else if let Some(sort) = CLOSERS.iter().position(|closer| lexeme.is(closer))
                && let Some(start) = open[sort].take()
            {
                // Parentheses are common terminals, and look like a group only around a choice.
                let holds_choice = last_bar > Some(start) && at > start + 2;
                if holds_choice || !lexeme.is(")") && at > start + 1 {
                    self.assumptions
                        .report(Assumption::OperatorIsTerminal, self.lexemes[start].loc);
                }
            }
        }
    }

    fn sequence(&mut self, depth: usize) -> Result<Vec<Term>> {
        let start = self.at;
        let mut terms = Vec::new();
        while !self.ends_sequence(self.at) {
            let lexeme = &self.lexemes[self.at];
            let follows_term = !terms.is_empty() && !self.is_comma(self.at - 1);
            self.at += 1;
            let is_last = self.ends_sequence(self.at);
            let is_alone = self.at == start + 1 && is_last;
            if self.is_nothing(lexeme, is_alone) {
                continue;
            }
            let is_bare_terminal = lexeme.kind != Kind::Quoted && self.names.rule(lexeme).is_none();
            if is_alone && is_bare_terminal && matches!(&*lexeme.text, "∈" | "lambda" | "empty") {
                self.assumptions.report(Assumption::EmptyWordIsTerminal, lexeme.loc);
            }
            let precedes_term = !is_last && !self.is_comma(self.at);
            if self.style.is_extended() && lexeme.is("-") && follows_term && precedes_term {
                terms.push(Term { kind: TermKind::Minus(lexeme.clone()), loc: lexeme.loc });
            } else {
                terms.push(self.term(lexeme, depth)?);
            }
        }
        terms.retain(|term| !term.is_empty());
        Ok(terms)
    }

    /// Whether `lexeme` stands for the empty text, or is a comma that only parts terms.
    fn is_nothing(&self, lexeme: &Lexeme, is_alone: bool) -> bool {
        let text = lexeme.text.as_str();
        match lexeme.kind {
            Kind::Quoted => text.is_empty(),
            Kind::Sign => text == "," && self.has_commas,
            Kind::Directive => text == "%empty",
            Kind::Class(_) | Kind::Special => false,
            _ if self.names.rule(lexeme).is_some() => false,
            Kind::Angled => matches!(text, "empty" | "epsilon"),
            // `λ x . E` is not empty.
            Kind::Word => {
                matches!(text, "ε" | "ϵ" | "𝜀" | "𝜖") || is_alone && EMPTY_WORDS.contains(&text)
            }
        }
    }

    /// Reads the term that starts with `first`, which has been stepped over.
    fn term(&mut self, first: &Lexeme, mut depth: usize) -> Result<Term> {
        if !self.style.is_extended() {
            return self.symbol(first);
        }
        // ISO's repetition factor: `3 * digit`
        if let Some(count) = first.number()
            && self.has_commas
            && self.names.rule(first).is_none()
            && let [star, operand, ..] = &self.lexemes[self.at..]
            && star.is("*")
            && operand.starts_term()
        {
            self.at += 2;
            let term = self.term(operand, deeper(depth, star)?)?;
            let loc = first.loc.to(term.loc);
            // Copies of what can be empty would be ambiguous, so they are counted in another way.
            return match &term.kind {
                TermKind::Repeat(inner, Repeat::Optional) => self.copies(inner, 0, count, loc),
                TermKind::Repeat(_, Repeat::Any) if count > 0 => Ok(term),
                _ => self.copies(&term, count, count, loc),
            };
        }
        let mut term = match OPENERS.iter().position(|opener| first.is(opener)) {
            Some(sort) => {
                depth = deeper(depth, first)?;
                self.group(first, CLOSERS[sort], depth)?
            }
            None => self.symbol(first)?,
        };
        while let Some(next) = self.peek() {
            if let Some(repeat) = self.postfix(self.at) {
                self.at += 1;
                let loc = first.loc.to(next.loc);
                term = Term { kind: TermKind::Repeat(term.into(), repeat), loc };
            } else if let Some(counted) = self.counted(&term)? {
                term = counted;
            } else {
                break;
            }
            depth = deeper(depth, next)?;
        }
        Ok(term)
    }

    /// Reads the `{3}`, `{1,3}` or `{2,}` that touches `term`, as in a regex, if one comes next.
    fn counted(&mut self, term: &Term) -> Result<Option<Term>> {
        // Where digits are bare terminals, `1{0}` is a one and any number of zeros.
        if matches!(&term.kind, TermKind::Terminal(terminal) if terminal.kind != Kind::Quoted) {
            return Ok(None);
        }
        let [open, least, rest @ ..] = &self.lexemes[self.at..] else { return Ok(None) };
        let Some(least) = least.number() else { return Ok(None) };
        if !open.is("{") || !open.touches {
            return Ok(None);
        }
        let (most, length) = match rest {
            [close, ..] if close.is("}") => (Some(least), 3),
            [comma, close, ..] if comma.is(",") && close.is("}") => (None, 4),
            [comma, most, close, ..]
                if comma.is(",") && close.is("}") && most.number().is_some() =>
            {
                (most.number(), 5)
            }
            _ => return Ok(None),
        };
        self.at += length;
        let loc = term.loc.to(self.lexemes[self.at - 1].loc);
        if let Some(most) = most {
            return self.copies(term, least, most, loc).map(Some);
        }
        let more = Term { kind: TermKind::Repeat(term.clone().into(), Repeat::Any), loc };
        let mut terms = self.repeated(term, least, loc)?;
        terms.push(more);
        Ok(Some(Term { kind: TermKind::Group(vec![terms]), loc }))
    }

    /// A choice of `least` to `most` copies of `term`.
    fn copies(&mut self, term: &Term, least: usize, most: usize, loc: Loc) -> Result<Term> {
        if least > most {
            return Err(Diagnostic::error("this count runs backwards").at(loc, ""));
        }
        let choices = (least..=most).map(|count| self.repeated(term, count, loc));
        Ok(Term { kind: TermKind::Group(choices.collect::<Result<_>>()?), loc })
    }

    fn repeated(&mut self, term: &Term, count: usize, loc: Loc) -> Result<Vec<Term>> {
        self.scanner.count(term.size().saturating_mul(count), loc)?;
        Ok(vec![term.clone(); count])
    }

    fn group(&mut self, opener: &Lexeme, closer: &str, depth: usize) -> Result<Term> {
        let mut choices = vec![self.sequence(depth)?];
        while self.is_bar(self.at) {
            self.at += 1;
            choices.push(self.sequence(depth)?);
        }
        let Some(end) = self.eat(closer) else {
            return Err(Diagnostic::error(format!("this `{}` is never closed", opener.text))
                .at(opener.loc, "quote it to make it a terminal")
                .note(WHY_EXTENDED));
        };
        let groups_nothing = closer == ")" && choices.len() == 1 && self.postfix(self.at).is_none();
        if groups_nothing && !self.style.is_standard() {
            self.assumptions.report(Assumption::ParenthesesGroup, opener.loc);
        }
        let loc = opener.loc.to(end.loc);
        let inner = match choices.as_mut_slice() {
            [only] if only.len() == 1 => Term { loc, ..only.remove(0) },
            _ => Term { kind: TermKind::Group(choices), loc },
        };
        let repeat = match closer {
            "]" if !inner.is_empty() => Repeat::Optional,
            "}" if !inner.is_empty() => self.repeat_after_braces(),
            _ => return Ok(inner),
        };
        Ok(Term { kind: TermKind::Repeat(inner.into(), repeat), loc })
    }

    /// Some write none or more as `{ X }*`, and one or more as `{ X }+`. ISO's notation has
    /// `{ X }-` for that, which is an exception of the empty text.
    fn repeat_after_braces(&mut self) -> Repeat {
        let excepts_empty = self.has_commas
            && self.peek().is_some_and(|next| next.is("-"))
            && (self.ends_sequence(self.at + 1) || self.is_comma(self.at + 1));
        let repeat = match self.postfix(self.at) {
            Some(stated @ (Repeat::Any | Repeat::Some)) => stated,
            _ if excepts_empty => Repeat::Some,
            _ => return Repeat::Any,
        };
        self.at += 1;
        repeat
    }

    fn symbol(&mut self, lexeme: &Lexeme) -> Result<Term> {
        if lexeme.kind == Kind::Directive || lexeme.is("::=") {
            let error = self.scanner.expected("a symbol", lexeme.loc);
            return Err(error.note("a rule or a declaration starts on a new line"));
        }
        if lexeme.kind == Kind::Sign
            && let Some(assumption) = self.assumption_about_sign(&lexeme.text)
        {
            self.assumptions.report(assumption, lexeme.loc);
        }
        let kind = match (&lexeme.kind, self.names.rule(lexeme)) {
            (_, Some(name)) => TermKind::Rule(name.to_owned()),
            (Kind::Class(class), _) => TermKind::Class(class.clone()),
            (Kind::Special, _) => TermKind::Described(lexeme.text.clone()),
            _ => TermKind::Terminal(lexeme.clone()),
        };
        Ok(Term { kind, loc: lexeme.loc })
    }

    /// What is assumed by reading `sign`, which has just been stepped over, as a terminal.
    fn assumption_about_sign(&self, sign: &str) -> Option<Assumption> {
        let is_alone = self.at > 1 && self.is_bar(self.at - 2) && self.ends_sequence(self.at);
        match sign {
            "$" => Some(Assumption::DollarIsTerminal),
            _ if ARROWS.contains(&sign) => Some(Assumption::ArrowIsTerminal),
            _ if self.style.is_extended() => Some(Assumption::BareSignIsTerminal),
            _ if ELLIPSES.contains(&sign) && is_alone => Some(Assumption::EllipsisIsTerminal),
            "#" if self.peek().is_some_and(|next| next.is_name() && next.text.len() > 2) => {
                Some(Assumption::HashIsTerminal)
            }
            _ => None,
        }
    }
}

/// One more than `depth`, unless `at` then nests too deep.
fn deeper(depth: usize, at: &Lexeme) -> Result<usize> {
    if depth == DEEPEST {
        let message = format!("symbols nest more than {DEEPEST} deep");
        return Err(Diagnostic::error(message).at(at.loc, ""));
    }
    Ok(depth + 1)
}
