//! What the tests of this stage share.

mod advice;
mod cases;
mod forks;
mod properties;
mod reference;

use super::{Subject, check};
use crate::automaton::Automaton;
use crate::diagnostic::{Cause, Colour, Diagnostic, Diagnostics, Fix, Footer, render};
use crate::lower::Lowered;
use crate::pipeline::sound_grammar;
use crate::settings::Limits;
use crate::source::Sources;
use crate::testing::load_text;

struct Checked {
    sources: Sources,
    lowered: Lowered,
    automaton: Automaton,
    said: Vec<Diagnostic>,
}

fn checked_with(text: &str, allow_conflicts: bool, search: bool) -> Checked {
    let (mut said, limits) = (Diagnostics::default(), Limits::default());
    let loaded = load_text(text, &mut said);
    let (document, sources) = (loaded.document, loaded.sources);
    let lowered =
        sound_grammar(&document, &limits, &mut said).unwrap_or_else(|| panic!("{text}\n{said:?}"));
    let algorithm = document.options.algorithm.map(|choice| choice.0).unwrap_or_default();
    let automaton = Automaton::build(&lowered.grammar, algorithm, limits.states).unwrap();
    let subject = Subject {
        document: &document,
        sources: &sources,
        lowered: &lowered,
        automaton: &automaton,
        limits: &limits,
    };
    check(&subject, allow_conflicts, search, &mut said);
    Checked { sources, lowered, automaton, said: said.list }
}

fn checked(text: &str) -> Checked {
    checked_with(text, false, true)
}

impl Checked {
    fn causes(&self) -> Vec<Cause> {
        self.said.iter().filter_map(|said| Some(said.conflict.as_ref()?.cause)).collect()
    }

    fn text(&self) -> String {
        self.said.iter().map(|said| render(said, &self.sources, Colour::Plain) + "\n\n").collect()
    }
}

fn fixes(report: &Diagnostic) -> impl Iterator<Item = &str> {
    report.footers.iter().filter_map(|footer| match footer {
        Footer::Help(help) if help.contains("\ntried: ") => Some(help.as_str()),
        _ => None,
    })
}

/// Makes the edits of a fix, as a program would.
fn apply(text: &str, fix: &Fix) -> String {
    assert!(!fix.edits.is_empty(), "{fix:?}");
    assert!(fix.edits.windows(2).all(|pair| pair[0].loc.end <= pair[1].loc.start), "{fix:?}");
    let mut text = text.to_owned();
    for edit in fix.edits.iter().rev() {
        text.replace_range(edit.loc.range(), &edit.replacement);
    }
    text
}

/// Follows the instructions of a fix, as a user would.
fn paste(text: &str, fix: &str) -> String {
    let (mut before, mut after, mut insertions) = (String::new(), String::new(), Vec::new());
    let mut is_before = false;
    for line in fix.lines().filter_map(|line| line.strip_prefix("    ")) {
        if let Some((_, place)) = line.split_once("at line ") {
            let (row, column) = place.split_once(", column ").unwrap();
            let rows = text.split_inclusive('\n').take(row.parse::<usize>().unwrap() - 1);
            let at = rows.map(str::len).sum::<usize>() + column.parse::<usize>().unwrap() - 1;
            insertions.push((at, format!("{line}\n")));
            continue;
        } else if line.starts_with("precedence") {
            is_before = line.ends_with("before all other precedence");
        }
        *(if is_before { &mut before } else { &mut after }) += &format!("{line}\n");
    }
    let mut text = text.to_owned();
    insertions.sort();
    insertions.iter().rev().for_each(|(at, line)| text.insert_str(*at, line));
    let (mut head, body) = match text.split_once('\n') {
        Some((first, rest)) if first.starts_with("#![algorithm") => (format!("{first}\n"), rest),
        _ => (String::new(), &*text),
    };
    if after.starts_with("#![algorithm") {
        head = std::mem::take(&mut after);
    }
    format!("{head}{before}{body}\n{after}")
}
