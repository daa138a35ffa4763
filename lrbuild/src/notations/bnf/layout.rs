//! Where each rule starts and ends.

use super::doubts::{Doubt, Doubts};
use super::lexemes::{ARROWS, Dialect, Kind, Lexeme};
use crate::diagnostic::Diagnostic;
use crate::notations::scanner::{Result, Scanner};

/// These are common terminals too, so they define rules only where the first rule has them.
const WEAK_ARROWS: [&str; 4] = ["=", ":", ":=", "=>"];

const ENDS: [&str; 2] = [";", "."];

pub struct Definition {
    pub name: Lexeme,
    pub arrow: Lexeme,
    pub body: Vec<Lexeme>,
    /// Whether a `;` or `.` parts it from another rule on its line.
    is_separated: bool,
}

#[derive(Default)]
pub struct Layout {
    pub definitions: Vec<Definition>,
    /// Each is a directive and the rest of its line.
    pub declarations: Vec<(Lexeme, Vec<Lexeme>)>,
}

impl Layout {
    pub fn new(
        lexemes: &[Lexeme],
        scanner: &Scanner<'_>,
        dialect: Dialect,
        doubts: &mut Doubts<'_>,
    ) -> Result<Self> {
        let mut layout = Self::default();
        let mut rest = lexemes;
        let mut margin = 0;
        while let [first, after @ ..] = rest {
            if is_declaration(first) {
                let length = after.iter().take_while(|lexeme| lexeme.indent.is_none()).count();
                let line = after[..length].iter().enumerate();
                let line = line.filter(|&(at, lexeme)| {
                    at == 0 || at + 1 < length || !lexeme.is(";") || !lexeme.touches
                });
                layout
                    .declarations
                    .push((first.clone(), line.map(|pair| pair.1.clone()).collect()));
                rest = &after[length..];
            } else if layout.starts_rule(rest) {
                margin = first.indent.unwrap_or(margin);
                rest = layout.definition(rest, margin, dialect);
            } else {
                let (what, loc) = match after.first().filter(|_| first.is_name()) {
                    Some(second) if second.indent.is_none() => ("`::=`, `->` or `→`", second.loc),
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
        layout.remove_ends(dialect, doubts);
        Ok(layout)
    }

    fn starts_rule(&self, lexemes: &[Lexeme]) -> bool {
        let [name, arrow, ..] = lexemes else { return false };
        let is_own = || self.definitions.first().is_none_or(|first| first.arrow.text == arrow.text);
        name.is_name() && (arrow.is_any(&ARROWS) || arrow.is_any(&WEAK_ARROWS) && is_own())
    }

    /// Reads one rule, and gives what is left.
    fn definition<'a>(
        &mut self,
        lexemes: &'a [Lexeme],
        margin: usize,
        dialect: Dialect,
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
                    || lexemes[at - 1].is("|");
                if !goes_on || is_declaration(lexeme) || self.starts_rule(&lexemes[at..]) {
                    break;
                }
            }
            let after = &lexemes[at + 1..];
            is_separated =
                lexeme.is_any(&ENDS) && self.starts_rule(after) && after[0].indent.is_none();
            if is_separated {
                break;
            }
            if dialect.is_extended {
                depth += i64::from(lexeme.is_any(&["(", "[", "{"]));
                depth -= i64::from(lexeme.is_any(&[")", "]", "}"]));
            }
            at += 1;
        }
        if let Some(definition) = self.definitions.last_mut() {
            definition.body = lexemes[2..at].to_vec();
            // Some repeat the arrow, under the first, where others put a bar.
            let repeats = |lexeme: &&mut Lexeme| {
                lexeme.indent.is_some() && lexeme.is(&lexemes[1].text) && lexeme.is_any(&ARROWS)
            };
            definition
                .body
                .iter_mut()
                .filter(repeats)
                .for_each(|arrow| arrow.text = "|".to_owned());
            definition.is_separated = is_separated;
        }
        &lexemes[at + usize::from(is_separated)..]
    }

    /// In plain BNF, a last `;` or `.` is a terminal unless every rule has it.
    fn remove_ends(&mut self, dialect: Dialect, doubts: &mut Doubts<'_>) {
        let open = || self.definitions.iter().filter(|definition| !definition.is_separated);
        let ends_with = |end: &str, d: &Definition| d.body.last().is_some_and(|last| last.is(end));
        let has_separator = open().count() < self.definitions.len();
        let common = ENDS.into_iter().find(|end| {
            // `S → a; V → n .` has shown that its rules do not end with `.`.
            open().all(|definition| ends_with(end, definition))
                && (*end == ";" || !has_separator || {
                    open().all(|definition| definition.body.last().is_some_and(|last| last.touches))
                })
        });
        let bodies = self.definitions.iter().filter_map(|d| d.body.split_last());
        let is_also_inside =
            bodies.flat_map(|(_, inside)| inside).any(|l| l.is_any(common.as_slice()));
        for definition in self.definitions.iter_mut().filter(|definition| !definition.is_separated)
        {
            let Some(last) = definition.body.last().filter(|last| last.is_any(&ENDS)) else {
                continue;
            };
            if dialect.is_extended || common.is_some() {
                // Grammars with such arrows seldom end their rules with anything.
                let is_odd = is_also_inside || definition.arrow.is_any(&["->", "→"]);
                if !dialect.is_extended && is_odd && last.indent.is_none() && !last.touches {
                    doubts.raise(Doubt::EndsRule, last);
                }
                definition.body.pop();
            } else if last.touches || last.indent.is_some() {
                doubts.raise(Doubt::EndIsTerminal, last);
            }
        }
    }
}

/// Removes the `1`, `1.`, `1)`, `(1)` or `[1]` before a rule.
pub fn remove_numbers(lexemes: &mut Vec<Lexeme>) {
    let is_number = |lexeme: &Lexeme| {
        lexeme.kind == Kind::Word && lexeme.text.bytes().all(|b| b.is_ascii_digit())
    };
    let mut is_kept = vec![true; lexemes.len()];
    for at in 0..lexemes.len() {
        let length = match &lexemes[at..] {
            [first, ..] if first.indent.is_none() => continue,
            [open, number, close, ..]
                if open.is_any(&["(", "["]) && is_number(number) && close.is_any(&[")", "]"]) =>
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
            && arrow.is_any(&ARROWS)
        {
            is_kept[at..at + length].fill(false);
            lexemes[at + length].indent = lexemes[at].indent;
        }
    }
    let mut is_kept = is_kept.into_iter();
    lexemes.retain(|_| is_kept.next() == Some(true));
}

fn is_declaration(lexeme: &Lexeme) -> bool {
    lexeme.kind == Kind::Directive && !lexeme.is_any(&["%prec", "%empty"])
}
