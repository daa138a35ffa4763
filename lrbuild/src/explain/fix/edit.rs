//! A change to a grammar: made to its document, and spelled in its notation.

use crate::automaton::ConflictCounts;
use crate::base::Set;
use crate::explain::Subject;
use crate::lower::WrittenId;
use crate::settings::Algorithm;
use crate::source::{FileId, Loc};
use crate::syntax::tree::{Document, Expr, Level, Notation};

#[derive(Clone, Default)]
pub struct Edit {
    pub algorithm: Option<Algorithm>,
    pub inline: Vec<WrittenId>,
    /// New levels, before and after those that there are.
    pub loosest: Vec<Level>,
    pub tightest: Vec<Level>,
    /// New levels among those that there are, by the index of the next, in order.
    pub inserts: Vec<(usize, Level)>,
    /// New members for levels that there are, by the index of the level.
    pub joins: Vec<(usize, Expr)>,
    /// Alternatives, by their rule and index, that get a `#[prec]`.
    pub precs: Vec<((WrittenId, usize), Expr)>,
}

/// How many of the loosest levels nobody wrote: CUP puts all that has no precedence on one.
pub fn implied_levels(document: &Document) -> usize {
    match document.notation {
        Notation::Cup => document.precedence.len().min(1),
        _ => 0,
    }
}

impl Edit {
    pub fn apply(&self, document: &Document) -> Document {
        let mut document = document.clone();
        for rule in &self.inline {
            document.rules[rule.0 as usize].is_inline = true;
        }
        for ((rule, index), marker) in &self.precs {
            document.rules[rule.0 as usize].alternatives[*index].prec = Some(marker.clone());
        }
        for (level, member) in &self.joins {
            document.precedence[*level].members.push(member.clone());
        }
        for (before, level) in self.inserts.iter().rev() {
            document.precedence.insert(*before, level.clone());
        }
        let implied = implied_levels(&document);
        document.precedence.splice(implied..implied, self.loosest.iter().cloned());
        document.precedence.extend_from_slice(&self.tightest);
        if let ([lowest], written) = document.precedence.split_at_mut(implied) {
            let ranked = written.iter().flat_map(|level| &level.members);
            let ranked: Set<String> = ranked.map(Expr::to_string).collect();
            lowest.members.retain(|member| !ranked.contains(&member.to_string()));
        }
        document
    }

    /// The text to paste, each line after a line break.
    pub fn spell(&self, subject: &Subject<'_>) -> String {
        let Subject { document, sources, .. } = subject;
        let place = |loc: Loc| {
            let (file, at) = (&sources.files[loc.file].name, sources.location(loc));
            let file = if loc.file == FileId(0) { String::new() } else { format!(" of {file}") };
            format!("at line {}, column {}{file}", at.line, at.column)
        };
        let mut lines = Vec::from_iter(self.algorithm.map(|a| algorithm(document.notation, a)));
        for &rule in &self.inline {
            let name = &document.rules[rule.0 as usize].name;
            lines.push(format!("#[inline]  // before the rule {} {}", name.text, place(name.loc)));
        }
        if let (Notation::Cup, [(_, marker), ..]) = (document.notation, &self.precs[..]) {
            lines.push(format!("terminal {marker};"));
        }
        for (level, member) in &self.joins {
            if let Some(first) = document.precedence[*level].members.first() {
                lines.push(format!("{member}  // on the level of {first}, {}", place(first.loc)));
            }
        }
        for (before, level) in &self.inserts {
            let (line, next) =
                (level_line(document.notation, level), &document.precedence[*before]);
            lines.push(format!("{line}  // before the level {}", place(next.loc)));
        }
        for (levels, side) in
            [(&self.loosest, "loosest: before"), (&self.tightest, "tightest: after")]
        {
            if !levels.is_empty() {
                let mut block = precedence(document.notation, levels);
                if !document.precedence.is_empty() {
                    block[0] += &format!("  // {side} all other precedence");
                }
                lines.extend(block);
            }
        }
        for ((rule, index), marker) in &self.precs {
            let at = place(document.rules[rule.0 as usize].alternatives[*index].loc);
            lines.push(match document.notation {
                Notation::Yacc | Notation::Cup | Notation::Bnf => {
                    format!("%prec {marker}  // after the alternative {at}")
                }
                _ => format!("#[prec({marker})]  // before the alternative {at}"),
            });
        }
        lines.iter().map(|line| format!("\n    {line}")).collect()
    }
}

fn algorithm(notation: Notation, algorithm: Algorithm) -> String {
    match notation {
        Notation::Lr => format!("#![algorithm = \"{algorithm}\"]"),
        Notation::Yacc => format!("%define lr.type {algorithm}"),
        Notation::Cup | Notation::Bnf => format!("--algorithm {algorithm}"),
    }
}

fn level_line(notation: Notation, level: &Level) -> String {
    let all: Vec<String> = level.members.iter().map(Expr::to_string).collect();
    let kind = level.associativity.name();
    match notation {
        Notation::Lr => format!("{kind} {};", all.join(" ")),
        Notation::Yacc | Notation::Bnf => {
            format!("%{} {}", kind.replace("level", "precedence"), all.join(" "))
        }
        Notation::Cup => format!("precedence {kind} {};", all.join(", ")),
    }
}

fn precedence(notation: Notation, levels: &[Level]) -> Vec<String> {
    let lines: Vec<String> = levels.iter().map(|level| level_line(notation, level)).collect();
    if notation != Notation::Lr {
        return lines;
    }
    let one = format!("precedence {{ {} }}", lines.join(" "));
    if one.len() <= 72 {
        return vec![one];
    }
    let inner = lines.iter().map(|line| format!("    {line}"));
    ["precedence {".into()].into_iter().chain(inner).chain(["}".into()]).collect()
}

/// What accepts just so many conflicts, after a line break.
pub fn expect(notation: Notation, counts: ConflictCounts) -> String {
    let ConflictCounts { shift_reduce, reduce_reduce } = counts;
    match notation {
        Notation::Lr => {
            format!(
                "\n    #![expect(shift_reduce = {shift_reduce}, reduce_reduce = {reduce_reduce})]"
            )
        }
        Notation::Yacc if reduce_reduce == 0 => format!("\n    %expect {shift_reduce}"),
        Notation::Yacc => format!("\n    %expect {shift_reduce}\n    %expect-rr {reduce_reduce}"),
        Notation::Cup | Notation::Bnf => "\n    --allow-conflicts".into(),
    }
}
