//! Diagnostics as rustc would print them.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::model::{Diagnostic, Footer, Label, Severity};
use crate::base::Collect;
use crate::base::text::clipped;
use crate::source::{Loc, Sources};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Colour {
    Plain,
    #[cfg(feature = "cli")]
    Ansi,
}

/// The renderer takes time by all that lies between its labels. So labels further apart get an
/// excerpt each, and one on longer lines gets only its place.
const LONGEST_EXCERPT: usize = 10_000;

/// Lines are cut after this many characters, since a message may quote a symbol of any length.
const LONGEST_LINE: usize = 2000;

/// The text of one diagnostic, with no newline at its end.
pub fn render(diagnostic: &Diagnostic, sources: &Sources, colour: Colour) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let mut group =
        Group::with_title(level.primary_title(clipped(&diagnostic.message, LONGEST_LINE)));
    for (shown, labels) in excerpts(&diagnostic.labels, sources) {
        let path = sources.files[shown.file].name.as_str();
        let text = |index: usize| {
            let text = clipped(&diagnostic.labels[index].text, LONGEST_LINE);
            if text.is_empty() { None } else { Some(text) }
        };
        if shown.range().len() > LONGEST_EXCERPT {
            let place = sources.location(diagnostic.labels[labels[0]].loc);
            group = group.element(Origin::path(path).line(place.line).char_column(place.column));
            group =
                group.elements(text(labels[0]).map(|text| Level::NOTE.message(printable(&text))));
            continue;
        }
        let annotation = |index: usize| {
            let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
            let (range, offset) = (diagnostic.labels[index].loc.range(), shown.start as usize);
            kind.span(range.start - offset..range.end - offset).label(text(index))
        };
        let snippet =
            Snippet::source(sources.text(shown)).path(path).line_start(sources.line(shown));
        group = group.element(snippet.annotations(labels.into_iter().map(annotation)));
    }
    for footer in &diagnostic.footers {
        let (level, text) = match footer {
            Footer::Note(text) => (Level::NOTE, text),
            Footer::Help(text) => (Level::HELP, text),
        };
        group = group.element(level.message(printable(text)));
    }
    let renderer = match colour {
        Colour::Plain => Renderer::plain(),
        #[cfg(feature = "cli")]
        Colour::Ansi => Renderer::styled(),
    };
    renderer.render(&[group])
}

/// The lines to show, each run of them with the indices of its labels.
fn excerpts(labels: &[Label], sources: &Sources) -> Vec<(Loc, Vec<usize>)> {
    let mut excerpts: Vec<(Loc, Vec<usize>)> = Vec::new();
    for (index, label) in labels.iter().enumerate() {
        let own = sources.whole_lines(label.loc);
        let joined = |other: Loc| Loc {
            start: own.start.min(other.start),
            end: own.end.max(other.end),
            ..own
        };
        let is_near =
            |other: Loc| other.file == own.file && joined(other).range().len() <= LONGEST_EXCERPT;
        match excerpts.iter_mut().find(|(shown, _)| is_near(*shown)) {
            Some((shown, indices)) => {
                *shown = joined(*shown);
                indices.push(index);
            }
            None => excerpts.push((own, vec![index])),
        }
    }
    excerpts
}

/// Cuts long lines and blanks control characters. The renderer prints footers as they are, and they
/// may quote the grammar.
fn printable(text: &str) -> String {
    let line = |line| clipped(line, LONGEST_LINE).replace(char::is_control, " ");
    text.split('\n').map(line).collect_vec().join("\n")
}
