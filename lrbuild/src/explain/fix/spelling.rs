//! Writes a change as instructions for people, in the notation of their grammar.

use super::change::Change;
use crate::automaton::ConflictCounts;
use crate::base::Collect;
use crate::explain::subject::Subject;
use crate::settings::Algorithm;
use crate::source::Loc;
use crate::syntax::tree::{Expr, Level, Notation};

/// A `precedence` block that is longer than this gets a line for each level.
const LONGEST_LINE: usize = 72;

/// What to do, with the lines to paste.
pub fn instruction(subject: &Subject<'_>, change: &Change) -> String {
    let lines = indented(&lines(subject, change));
    if subject.document.notation == Notation::Lr || change.inline.is_empty() {
        return format!("use{lines}");
    }
    // The other notations have no inline rules, so the user must write them out.
    let names = inlined_names(subject, change);
    let is_action = |&rule: &_| subject.is_mid_rule_action(subject.written_rule(rule).name.loc);
    if change.inline.iter().all(is_action) {
        format!("remove {names}, and do that work at the end of the alternative")
    } else if lines.is_empty() {
        format!("replace each use of {names} by what it matches")
    } else {
        format!("replace each use of {names} by what it matches, and use{lines}")
    }
}

/// What to do, in a few words.
pub fn summary(subject: &Subject<'_>, change: &Change) -> String {
    let mut parts = Vec::from_iter(change.algorithm.map(|algorithm| format!("use `{algorithm}`")));
    if !change.inline.is_empty() {
        parts.push(format!("inline {}", inlined_names(subject, change)));
    }
    if change.adds_precedence() {
        parts.push("declare precedence".into());
    }
    if change.adds_forks() {
        let is_yacc = subject.document.notation == Notation::Yacc;
        parts.push(match (is_yacc, change.forks_everywhere) {
            (true, _) => "add `%glr-parser`".into(),
            (false, true) => "add `#![fork]`".into(),
            (false, false) => "add `#[fork]`".into(),
        });
        if !change.priorities.is_empty() {
            parts.push(if is_yacc { "`%dprec`" } else { "`#[priority]`" }.into());
        }
    }
    parts.join(", and ")
}

/// Each line indented, and after a line break.
pub fn indented(lines: &[String]) -> String {
    lines.iter().map(|line| format!("\n    {line}")).collect()
}

fn inlined_names(subject: &Subject<'_>, change: &Change) -> String {
    let name = |&rule: &_| {
        let name = &subject.written_rule(rule).name;
        if subject.is_mid_rule_action(name.loc) {
            format!("the action on line {}", subject.sources.line(name.loc))
        } else {
            format!("`{}`", name.text)
        }
    };
    change.inline.iter().map(name).collect_vec().join(" and ")
}

/// The lines to paste, with a comment where their place matters.
fn lines(subject: &Subject<'_>, change: &Change) -> Vec<String> {
    let Subject { document, sources, .. } = subject;
    let notation = document.notation;
    let place = |loc: Loc| {
        let (file, at) = (&sources.files[loc.file].name, sources.location(loc));
        let file = if loc.is_imported() { format!(" of {file}") } else { String::new() };
        format!("at line {}, column {}{file}", at.line, at.column)
    };
    let mut lines = Vec::from_iter(change.algorithm.map(|new| algorithm(notation, new)));
    if notation == Notation::Lr {
        for &rule in &change.inline {
            let name = &subject.written_rule(rule).name;
            lines.push(format!("#[inline]  // before the rule {} {}", name.text, place(name.loc)));
        }
    }
    if let (Notation::Cup, Some(marker)) = (notation, &change.marker) {
        lines.push(format!("terminal {marker};"));
    }
    for (level, member) in &change.joins {
        if let Some(first) = document.precedence[*level].members.first() {
            lines.push(format!("{member}  // on the level of {first}, {}", place(first.loc)));
        }
    }
    for (next, new) in &change.inserts {
        let next = place(document.precedence[*next].loc);
        lines.push(format!("{}  // before the level {next}", level(notation, new)));
    }
    for (levels, side) in
        [(&change.loosest, "loosest: before"), (&change.tightest, "tightest: after")]
    {
        if !levels.is_empty() {
            let mut block = precedence(notation, levels);
            if !document.precedence.is_empty() {
                block[0] += &format!("  // {side} all other precedence");
            }
            lines.extend(block);
        }
    }
    for (alternative, name) in &change.precs {
        let at = place(subject.alternative(*alternative).loc);
        lines.push(match notation {
            Notation::Lr => format!("#[prec({name})]  // before the alternative {at}"),
            _ => format!("%prec {name}  // after the alternative {at}"),
        });
    }
    if change.forks_everywhere {
        lines.push(if notation == Notation::Lr { "#![fork]" } else { "%glr-parser" }.into());
    }
    for alternative in &change.forks {
        let at = place(subject.alternative(*alternative).loc);
        lines.push(format!("#[fork]  // before the alternative {at}"));
    }
    for (alternative, priority) in &change.priorities {
        let alternative = subject.alternative(*alternative);
        let at = place(alternative.loc);
        lines.push(match (notation, alternative.marks.priority) {
            (Notation::Lr, Some((_, old))) => {
                format!("#[priority = {priority}]  // in place of the one {}", place(old))
            }
            (Notation::Lr, None) => {
                format!("#[priority = {priority}]  // before the alternative {at}")
            }
            _ => format!("%dprec {priority}  // after the alternative {at}"),
        });
    }
    lines
}

pub fn algorithm(notation: Notation, algorithm: Algorithm) -> String {
    match notation {
        Notation::Lr => format!("#![algorithm = \"{algorithm}\"]"),
        Notation::Yacc => format!("%define lr.type {algorithm}"),
        Notation::Cup | Notation::Bnf => format!("--algorithm {algorithm}"),
    }
}

pub fn level(notation: Notation, level: &Level) -> String {
    let members: Vec<String> = level.members.iter().map(Expr::to_string).collect_vec();
    let kind = level.associativity.name();
    match notation {
        Notation::Lr => format!("{kind} {};", members.join(" ")),
        Notation::Cup => format!("precedence {kind} {};", members.join(", ")),
        Notation::Yacc | Notation::Bnf => {
            let is_bare = level.associativity == crate::grammar::Associativity::Level;
            format!("%{} {}", if is_bare { "precedence" } else { kind }, members.join(" "))
        }
    }
}

/// The lines that declare `levels`.
pub fn precedence(notation: Notation, levels: &[Level]) -> Vec<String> {
    let lines: Vec<String> = levels.iter().map(|new| level(notation, new)).collect_vec();
    if notation != Notation::Lr {
        return lines;
    }
    let one_line = format!("precedence {{ {} }}", lines.join(" "));
    if one_line.len() <= LONGEST_LINE {
        return vec![one_line];
    }
    let inner = lines.iter().map(|line| format!("    {line}"));
    ["precedence {".into()].into_iter().chain(inner).chain(["}".into()]).collect_vec()
}

/// The lines that accept just the conflicts that there are.
pub fn expect(subject: &Subject<'_>) -> Vec<String> {
    let ConflictCounts { shift_reduce, reduce_reduce } = subject.automaton.conflict_counts();
    match subject.document.notation {
        Notation::Lr => vec![format!(
            "#![expect(shift_reduce = {shift_reduce}, reduce_reduce = {reduce_reduce})]"
        )],
        Notation::Yacc if reduce_reduce == 0 => vec![format!("%expect {shift_reduce}")],
        Notation::Yacc => {
            vec![format!("%expect {shift_reduce}"), format!("%expect-rr {reduce_reduce}")]
        }
        Notation::Cup | Notation::Bnf => vec!["--allow-conflicts".into()],
    }
}
