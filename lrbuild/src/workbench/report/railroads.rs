//! A railroad diagram for each rule as it was written.

use std::collections::BTreeSet;

use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Link, Node, NonTerminal, Optional, Sequence,
    SimpleEnd, SimpleStart, Stack, Terminal,
};
use serde_json::{Value, json};

use crate::base::Map;
use crate::base::text::quoted;
use crate::lower::{BuiltIn, Lowered};
use crate::syntax::tree::{Alternative, Document, Expr, ExprKind, Repeat, Rule};

type Track = Box<dyn Node>;

/// An alternative that is wider than this many pixels goes on in a new line.
const WIDEST_LINE: i64 = 720;

struct Names<'a> {
    rules: Map<&'a str, usize>,
    tokens: Map<&'a str, u32>,
    literals: Map<&'a str, u32>,
}

struct DiagramBuilder<'a> {
    names: &'a Names<'a>,
    rule: &'a Rule,
    /// The rules that the diagram links to.
    uses: BTreeSet<usize>,
}

pub fn written_rules(document: &Document, lowered: &Lowered) -> Value {
    let tokens = || lowered.grammar.tokens.entries();
    let names = Names {
        rules: document.rules.iter().map(|rule| &*rule.name.text).zip(0..).collect(),
        tokens: tokens().map(|(id, token)| (&*token.name, id.0)).collect(),
        literals: tokens()
            .filter_map(|(id, token)| Some((token.literal.as_deref()?, id.0)))
            .collect(),
    };
    let rules = document.rules.iter().map(|rule| {
        let mut builder = DiagramBuilder { names: &names, rule, uses: BTreeSet::new() };
        let alternatives = rule.alternatives.iter().map(|a| builder.alternative(a)).collect();
        let track: Vec<Track> =
            vec![Box::new(SimpleStart), choice(alternatives), Box::new(SimpleEnd)];
        let diagram = Diagram::new(Sequence::new(track));
        json!({
            "name": rule.name.text,
            "parameters": rule.parameters.iter().map(|p| &*p.text).collect::<Value>(),
            "isEntry": rule.is_entry,
            "docs": rule.docs,
            "uses": builder.uses,
            "diagram": diagram.to_string(),
        })
    });
    rules.collect()
}

fn choice(mut tracks: Vec<Track>) -> Track {
    match tracks.len() {
        0 | 1 => tracks.pop().unwrap_or_else(|| Box::new(Empty)),
        _ => Box::new(Choice::new(tracks)),
    }
}

fn sequence(mut tracks: Vec<Track>) -> Track {
    match tracks.len() {
        0 | 1 => tracks.pop().unwrap_or_else(|| Box::new(Empty)),
        _ => Box::new(Sequence::new(tracks)),
    }
}

fn optional(track: Track) -> Track {
    Box::new(Optional::new(track))
}

fn repeated(item: Track, separator: Track) -> Track {
    Box::new(railroad::Repeat::new(item, separator))
}

fn token(label: String, id: Option<&u32>) -> Track {
    match id {
        Some(id) => Box::new(Link::new(Terminal::new(label), format!("#tokens/{id}"))),
        None => Box::new(Terminal::new(label)),
    }
}

impl DiagramBuilder<'_> {
    fn alternative(&mut self, alternative: &Alternative) -> Track {
        let (mut lines, mut line, mut width) = (Vec::new(), Vec::new(), 0);
        for part in &alternative.parts {
            let track = self.track(&part.expr);
            let more = track.compute_geometry().width;
            if width > 0 && width + more > WIDEST_LINE {
                lines.push(sequence(std::mem::take(&mut line)));
                width = 0;
            }
            width += more;
            line.push(track);
        }
        lines.push(sequence(line));
        if lines.len() == 1 { sequence(lines) } else { Box::new(Stack::new(lines)) }
    }

    fn tracks(&mut self, exprs: &[Expr]) -> Vec<Track> {
        exprs.iter().map(|expr| self.track(expr)).collect()
    }

    /// This recurses, but the readers bound how deep expressions nest.
    fn track(&mut self, expr: &Expr) -> Track {
        match &expr.kind {
            ExprKind::Literal(text) => token(quoted(text), self.names.literals.get(&**text)),
            ExprKind::Group(choices) => {
                choice(choices.iter().map(|exprs| sequence(self.tracks(exprs))).collect())
            }
            ExprKind::Repeat(inner, Repeat::Optional) => optional(self.track(inner)),
            ExprKind::Repeat(inner, Repeat::Some) => repeated(self.track(inner), Box::new(Empty)),
            ExprKind::Repeat(inner, Repeat::Any) => {
                optional(repeated(self.track(inner), Box::new(Empty)))
            }
            ExprKind::Name(name, arguments) => self.named(name, arguments),
        }
    }

    fn named(&mut self, name: &str, arguments: &[Expr]) -> Track {
        if self.rule.parameters.iter().any(|parameter| parameter.text == name) {
            return Box::new(NonTerminal::new(name.to_owned()));
        }
        if let Some(&rule) = self.names.rules.get(name) {
            self.uses.insert(rule);
            let link = Link::new(NonTerminal::new(name.to_owned()), format!("#rules/{rule}"));
            if arguments.is_empty() {
                return Box::new(link);
            }
            let mut label: Vec<Track> = vec![Box::new(Comment::new("of".to_owned()))];
            label.extend(self.tracks(arguments));
            return Box::new(LabeledBox::new(link, railroad::HorizontalGrid::new(label)));
        }
        let built_in = BuiltIn::named(name);
        match (built_in, arguments) {
            (Some(BuiltIn::Position(_)), _) => Box::new(Comment::new(name.to_owned())),
            (Some(BuiltIn::Spanned), [inner]) => self.track(inner),
            (Some(BuiltIn::Sep1), [item, separator]) => {
                repeated(self.track(item), self.track(separator))
            }
            (Some(BuiltIn::Sep), [item, separator]) => {
                optional(repeated(self.track(item), self.track(separator)))
            }
            (Some(BuiltIn::SepEnd | BuiltIn::SepEnd1), [item, separator]) => {
                let items = repeated(self.track(item), self.track(separator));
                // Drawn twice, a separator that nests would double at each level.
                let last = match &separator.kind {
                    ExprKind::Literal(_) => self.track(separator),
                    _ => Box::new(Comment::new(separator.to_string())),
                };
                let list = sequence(vec![items, optional(last)]);
                if built_in == Some(BuiltIn::SepEnd) { optional(list) } else { list }
            }
            _ => token(name.to_owned(), self.names.tokens.get(name)),
        }
    }
}
