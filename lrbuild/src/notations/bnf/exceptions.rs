//! Works out each exception `A - B`: what `A` matches and `B` does not.
//!
//! Context-free languages are not closed under difference, so not every exception has a grammar.
//! One is worked out where both sides are choices of terminals and classes, written there or in
//! rules: `letter - "x"`, `Char - ('<' | '&')`. Any other is left out, with a warning.

use regex_syntax::hir::ClassUnicode;

use super::assumptions::{Assumption, Assumptions};
use super::form::Style;
use super::lexeme::{Kind, Lexeme, single_character};
use super::term::{Rule, Term, TermKind};
use crate::base::{Map, Set};
use crate::diagnostic::Diagnostic;
use crate::notations::characters::class_of;
use crate::notations::scanner::{Result, Scanner};
use crate::source::Loc;

/// How many groups and rules deep the search for the terminals of a side goes.
const DEEPEST: usize = 200;

/// A language in which every sentence is one terminal.
#[derive(Clone)]
struct Terminals {
    characters: ClassUnicode,
    /// The terminals of several characters.
    words: Vec<Lexeme>,
    /// The tokens that are described in prose, each with its words and the term that stands for it.
    described: Vec<(String, TermKind)>,
}

impl Terminals {
    fn none() -> Self {
        Self { characters: ClassUnicode::empty(), words: Vec::new(), described: Vec::new() }
    }

    fn add(&mut self, other: Self) {
        self.characters.union(&other.characters);
        self.words.extend(other.words);
        self.described.extend(other.described);
    }

    /// Takes out the terminals of `other`, and returns whether there were any.
    fn remove(&mut self, other: &Self) -> bool {
        let before = (self.characters.clone(), self.size());
        let excepted: Set<&str> = other.words.iter().map(|word| &*word.text).collect();
        self.characters.difference(&other.characters);
        self.words.retain(|word| !excepted.contains(&*word.text));
        let excepted: Set<&str> = other.described.iter().map(|(prose, _)| &**prose).collect();
        self.described.retain(|(prose, _)| !excepted.contains(&**prose));
        before.0 != self.characters || before.1 != self.size()
    }

    fn size(&self) -> usize {
        self.characters.ranges().len() + self.words.len() + self.described.len()
    }

    fn into_term(self, loc: Loc) -> Term {
        let mut seen = Set::default();
        let words = self.words.into_iter().filter(|word| seen.insert(word.text.clone()));
        let mut kinds: Vec<TermKind> = words.map(TermKind::Terminal).collect();
        let mut seen = Set::default();
        let described = self.described.into_iter().filter(|(prose, _)| seen.insert(prose.clone()));
        kinds.extend(described.map(|(_, kind)| kind));
        if kinds.is_empty() {
            return Term { kind: TermKind::Class(self.characters), loc };
        }
        if !self.characters.ranges().is_empty() {
            kinds.push(TermKind::Class(self.characters));
        }
        let choices = kinds.into_iter().map(|kind| vec![Term { kind, loc }]).collect();
        Term { kind: TermKind::Group(choices), loc }
    }
}

struct Resolver<'r, 's, 'd> {
    /// The alternatives of each rule as they were written.
    written: &'r Map<String, Vec<Vec<Term>>>,
    /// The result of `rule_terminals` for each rule that was asked about.
    known: Map<&'r str, Option<Terminals>>,
    style: Style,
    scanner: &'r mut Scanner<'s>,
    assumptions: &'r mut Assumptions<'d>,
}

/// After this, no term is a `TermKind::Minus`.
pub fn resolve(
    rules: &mut [Rule],
    style: Style,
    scanner: &mut Scanner<'_>,
    assumptions: &mut Assumptions<'_>,
) -> Result<()> {
    let mut written: Map<String, Vec<Vec<Term>>> = Map::default();
    for rule in rules.iter() {
        let sequences = rule.alternatives.iter().map(|alternative| alternative.terms.clone());
        written.entry(rule.name.text.clone()).or_default().extend(sequences);
    }
    let mut resolver =
        Resolver { written: &written, known: Map::default(), style, scanner, assumptions };
    for rule in rules {
        for alternative in &mut rule.alternatives {
            resolver.sequence(&mut alternative.terms, &rule.name.text)?;
        }
    }
    Ok(())
}

impl Resolver<'_, '_, '_> {
    /// Rewrites `terms`, which stand in the rule called `rule`.
    fn sequence(&mut self, terms: &mut Vec<Term>, rule: &str) -> Result<()> {
        let mut written = std::mem::take(terms).into_iter().peekable();
        while let Some(mut term) = written.next() {
            if let TermKind::Minus(sign) = &term.kind {
                if let (Some(base), Some(excepted)) = (terms.last_mut(), written.peek())
                    && let Some(difference) = self.difference(base, excepted, sign.loc, rule)?
                {
                    *base = difference;
                    written.next();
                    continue;
                }
                self.assumptions.report(Assumption::BareSignIsTerminal, sign.loc);
                term.kind = TermKind::Terminal(sign.clone());
            }
            self.nested(&mut term, rule)?;
            terms.push(term);
        }
        Ok(())
    }

    fn nested(&mut self, term: &mut Term, rule: &str) -> Result<()> {
        match &mut term.kind {
            TermKind::Group(choices) => choices.iter_mut().try_for_each(|c| self.sequence(c, rule)),
            TermKind::Repeat(inner, _) => self.nested(inner, rule),
            _ => Ok(()),
        }
    }

    /// The term for `base - excepted`, or `None` if the sign at `minus` is a terminal.
    fn difference(
        &mut self,
        base: &Term,
        excepted: &Term,
        minus: Loc,
        rule: &str,
    ) -> Result<Option<Term>> {
        let Style { has_exceptions, is_declared, .. } = self.style;
        // No rule is defined as an exception from itself, so `E → E - T` subtracts numbers.
        let is_recursive = |term: &Term| matches!(&term.kind, TermKind::Rule(name) if name == rule);
        if is_recursive(base) || is_recursive(excepted) || is_declared && !has_exceptions {
            return Ok(None);
        }
        let loc = base.loc.to(excepted.loc);
        if let Some(mut left) = self.terminals(base, 0)?
            && let Some(right) = self.terminals(excepted, 0)?
        {
            // Prose may describe any character, so it tells nothing of what the two sides share.
            let own: Set<&str> = left.described.iter().map(|(prose, _)| &**prose).collect();
            let is_known = right.described.iter().all(|(prose, _)| own.contains(&**prose));
            let overlap = left.remove(&right);
            let is_exact = is_known && (overlap || left.described.is_empty());
            // In an informal file, `digit - digit` is more likely a subtraction.
            if is_exact && (has_exceptions || overlap && left.size() > 0) {
                return Ok(Some(left.into_term(loc)));
            }
        }
        if !has_exceptions {
            return Ok(None);
        }
        let warning = Diagnostic::warning("this exception is not supported, and is left out")
            .at(minus.to(excepted.loc), "so the grammar accepts this too")
            .note("an LR grammar has no exceptions; one is worked out only where both sides are choices of quoted terminals and character classes")
            .help("write out what is left, or refuse the excepted text in an action; quote a `-` that is a terminal");
        self.assumptions.diagnostics.push(warning);
        Ok(Some(base.clone()))
    }

    /// All that `term` matches, if that is a choice of quoted terminals and classes.
    fn terminals(&mut self, term: &Term, depth: usize) -> Result<Option<Terminals>> {
        let mut terminals = Terminals::none();
        match &term.kind {
            _ if depth > DEEPEST => return Ok(None),
            TermKind::Class(class) => terminals.characters = class.clone(),
            TermKind::Terminal(terminal) if terminal.kind == Kind::Quoted => {
                match single_character(&terminal.text) {
                    Some(c) => terminals.characters = class_of(c),
                    None => terminals.words.push(terminal.clone()),
                }
            }
            TermKind::Described(prose) => {
                terminals.described.push((prose.clone(), term.kind.clone()))
            }
            TermKind::Group(choices) => return self.choice_terminals(choices, depth + 1),
            TermKind::Rule(name) => match self.rule_terminals(name, depth + 1)? {
                Some(of_rule) => terminals = of_rule,
                None => return Ok(None),
            },
            _ => return Ok(None),
        }
        self.scanner.count(terminals.size(), term.loc)?;
        Ok(Some(terminals))
    }

    fn rule_terminals(&mut self, name: &str, depth: usize) -> Result<Option<Terminals>> {
        let Some((name, choices)) = self.written.get_key_value(name) else { return Ok(None) };
        if let Some(known) = self.known.get(name.as_str()) {
            return Ok(known.clone());
        }
        // A rule that leads back to itself finds this entry.
        self.known.insert(name, None);
        let mut terminals = self.choice_terminals(choices, depth)?;
        // A rule that is nothing but prose is itself the token.
        if let ([choice], Some(terminals)) = (choices.as_slice(), &mut terminals)
            && let [Term { kind: TermKind::Described(prose), .. }] = choice.as_slice()
        {
            terminals.described = vec![(prose.clone(), TermKind::Rule(name.clone()))];
        }
        self.known.insert(name, terminals.clone());
        Ok(terminals)
    }

    fn choice_terminals(
        &mut self,
        choices: &[Vec<Term>],
        depth: usize,
    ) -> Result<Option<Terminals>> {
        let mut all = Terminals::none();
        for choice in choices {
            let Some((first, mut rest)) = choice.split_first() else { return Ok(None) };
            let Some(mut terminals) = self.terminals(first, depth)? else { return Ok(None) };
            while let [Term { kind: TermKind::Minus(_), .. }, excepted, more @ ..] = rest {
                let Some(excepted) = self.terminals(excepted, depth)? else { return Ok(None) };
                let overlap = terminals.remove(&excepted);
                if !excepted.described.is_empty() || !overlap && !terminals.described.is_empty() {
                    return Ok(None);
                }
                rest = more;
            }
            if !rest.is_empty() {
                return Ok(None);
            }
            self.scanner.count(all.characters.ranges().len() / 64, first.loc)?;
            all.add(terminals);
        }
        Ok(Some(all))
    }
}
