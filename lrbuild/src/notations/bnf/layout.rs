//! Finds where each rule and each declaration starts and ends.

use super::assumptions::{Assumption, Assumptions};
use super::form::Style;
use super::lexeme::{ARROWS, CLOSERS, Lexeme, OPENERS, TERMINATORS, WEAK_ARROWS};
use crate::diagnostic::Diagnostic;
use crate::notations::scanner::{Result, Scanner};

pub struct Definition {
    pub name: Lexeme,
    pub arrow: Lexeme,
    pub body: Vec<Lexeme>,
    /// Whether a `;` or `.` parts this rule from the next one on its line.
    is_separated: bool,
}

/// A line such as `%left + -`.
pub struct Declaration {
    pub directive: Lexeme,
    pub symbols: Vec<Lexeme>,
}

#[derive(Default)]
pub struct Layout {
    pub definitions: Vec<Definition>,
    pub declarations: Vec<Declaration>,
}

impl Layout {
    pub fn new(
        lexemes: &[Lexeme],
        scanner: &Scanner<'_>,
        style: Style,
        assumptions: &mut Assumptions<'_>,
    ) -> Result<Self> {
        let mut layout = Self::default();
        let mut rest = lexemes;
        let mut margin = 0;
        while let [first, after @ ..] = rest {
            if first.is_declaration() {
                let length = after.iter().take_while(|lexeme| lexeme.indent.is_none()).count();
                let mut symbols = after[..length].to_vec();
                // In `%left + -;` the semicolon ends the line, and in `%left ;` it is a terminal.
                if length > 1 {
                    symbols.pop_if(|last| last.is(";") && last.touches);
                }
                layout.declarations.push(Declaration { directive: first.clone(), symbols });
                rest = &after[length..];
            } else if layout.starts_rule(rest) {
                margin = first.indent.unwrap_or(margin);
                rest = layout.definition(rest, margin, style);
            } else {
                let (what, loc) = match after.first() {
                    Some(second) if first.is_name() && second.indent.is_none() => {
                        ("`::=`, `->` or `→`", second.loc)
                    }
                    _ => ("a rule, as in `S → a S | b`", first.loc),
                };
                let note =
                    "a line that goes on with a rule starts with `|`, or is indented further";
                let mut error = scanner.expected(what, loc);
                if first.is_name()
                    && after.first().is_some_and(|next| next.is_name() && next.indent.is_none())
                {
                    error =
                        error.help("a name with spaces goes in angle brackets: `<if statement>`");
                }
                return Err(if layout.definitions.is_empty() { error } else { error.note(note) });
            }
        }
        if layout.definitions.is_empty() {
            return Err(Diagnostic::error("this grammar has no rule").at(scanner.since(0), ""));
        }
        layout.remove_terminators(style, assumptions);
        Ok(layout)
    }

    fn starts_rule(&self, lexemes: &[Lexeme]) -> bool {
        let [name, arrow, ..] = lexemes else { return false };
        let is_own = || self.definitions.first().is_none_or(|first| first.arrow.text == arrow.text);
        name.is_name() && (arrow.is_any(&ARROWS) || arrow.is_any(&WEAK_ARROWS) && is_own())
    }

    /// Reads one rule, whose line is indented by `margin`, and gives the lexemes that are left.
    fn definition<'a>(
        &mut self,
        lexemes: &'a [Lexeme],
        margin: usize,
        style: Style,
    ) -> &'a [Lexeme] {
        let (name, arrow) = (lexemes[0].clone(), lexemes[1].clone());
        self.definitions.push(Definition { name, arrow, body: Vec::new(), is_separated: false });
        let (mut at, mut depth, mut is_separated) = (2, 0, false);
        while let Some(lexeme) = lexemes.get(at) {
            if let Some(indent) = lexeme.indent {
                let goes_on = indent > margin
                    || depth > 0
                    || at == 2
                    || lexeme.is_any(&["|", ";", "."])
                    || lexemes[at - 1].is("|")
                    || style.ignores_indentation && !lexemes[at - 1].is_any(&TERMINATORS);
                if !goes_on || lexeme.is_declaration() || self.starts_rule(&lexemes[at..]) {
                    break;
                }
            }
            let after = &lexemes[at + 1..];
            is_separated =
                lexeme.is_any(&TERMINATORS) && self.starts_rule(after) && after[0].indent.is_none();
            if is_separated {
                break;
            }
            if style.is_extended() {
                depth += i64::from(lexeme.is_any(&OPENERS));
                depth -= i64::from(lexeme.is_any(&CLOSERS));
            }
            at += 1;
        }
        if let Some(definition) = self.definitions.last_mut() {
            definition.body = lexemes[2..at].to_vec();
            // Some repeat the arrow, under the first, where others put a bar.
            for lexeme in &mut definition.body {
                if lexeme.indent.is_some() && lexeme.is(&lexemes[1].text) && lexeme.is_any(&ARROWS)
                {
                    lexeme.text = "|".to_owned();
                }
            }
            definition.is_separated = is_separated;
        }
        &lexemes[at + usize::from(is_separated)..]
    }

    /// `list = item, list;` quotes no terminal, so it is plain BNF, but it looks like ISO's EBNF.
    fn warn_of_commas(&self, assumptions: &mut Assumptions<'_>) {
        let definitions = self.definitions.iter().filter(|definition| definition.arrow.is("="));
        if let Some(comma) = definitions.flat_map(|d| &d.body).find(|lexeme| lexeme.is(",")) {
            assumptions.report(Assumption::CommaIsTerminal, comma.loc);
        }
    }

    /// In plain BNF, a last `;` or `.` is a terminal unless every rule has it.
    fn remove_terminators(&mut self, style: Style, assumptions: &mut Assumptions<'_>) {
        let open = || self.definitions.iter().filter(|definition| !definition.is_separated);
        let ends_with = |end: &str, d: &Definition| d.body.last().is_some_and(|last| last.is(end));
        let has_separator = open().count() < self.definitions.len();
        let common = TERMINATORS.into_iter().find(|end| {
            // `S → a; V → n .` has shown that its rules do not end with `.`.
            open().all(|definition| ends_with(end, definition))
                && (*end == ";" || !has_separator || {
                    open().all(|definition| definition.body.last().is_some_and(|last| last.touches))
                })
        });
        if !style.is_extended() && common == Some(";") {
            self.warn_of_commas(assumptions);
        }
        let bodies = self.definitions.iter().filter_map(|d| d.body.split_last());
        let is_also_inside =
            bodies.flat_map(|(_, inside)| inside).any(|l| l.is_any(common.as_slice()));
        for definition in self.definitions.iter_mut().filter(|definition| !definition.is_separated)
        {
            let Some(last) = definition.body.last().filter(|last| last.is_any(&TERMINATORS)) else {
                continue;
            };
            if style.is_extended() || common.is_some() {
                // Grammars with such arrows seldom end their rules with anything.
                let is_odd = is_also_inside || definition.arrow.is_any(&["->", "→"]);
                if !style.is_extended() && is_odd && last.indent.is_none() && !last.touches {
                    assumptions.report(Assumption::TerminatorEndsRule, last.loc);
                }
                definition.body.pop();
            } else if last.touches || last.indent.is_some() {
                assumptions.report(Assumption::TerminatorIsTerminal, last.loc);
            }
        }
    }
}
