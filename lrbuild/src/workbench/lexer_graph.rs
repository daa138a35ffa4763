//! The lexer's DFA over characters: the states within a UTF-8 sequence are passed through.

use std::collections::{BTreeMap, BTreeSet};

use super::drawing::{Drawing, Edge, Vertex};
use crate::base::{Index, IndexVec, Interner, index_type};
use crate::lexer::{LexStateId, Lexer};
use crate::lower::Lowered;
use crate::lower::lexicon::{PatternId, Yield};

index_type!(VertexId);

/// How many of its keywords an identifier's state lists.
const MOST_KEYWORDS: usize = 8;

/// States are numbered as they are found, so the first is the start of the mode `main`.
pub fn draw(lowered: &Lowered, lexer: &Lexer) -> Drawing {
    let mut numbers: Interner<VertexId, LexStateId> = Interner::default();
    lexer.modes.iter().for_each(|mode| _ = numbers.intern(&mode.start));
    let labels = pattern_labels(lowered, lexer);
    let mut drawing = Drawing::default();
    while drawing.vertices.len() < numbers.values.len() {
        let from = VertexId::new(drawing.vertices.len());
        let id = numbers.values[from];
        let state = &lexer.states[id];
        let starting = lexer.modes.entries().filter(|(_, mode)| mode.start == id);
        let starting =
            starting.map(|(mode, _)| format!("start of {}", lowered.lexicon.modes[mode]));
        let lines = starting.chain(state.accepts.iter().map(|&pattern| labels[pattern].clone()));
        drawing.vertices.push(Vertex::new(from.0, lines.collect(), !state.accepts.is_empty()));

        let mut targets: BTreeMap<LexStateId, Vec<String>> = BTreeMap::new();
        let ascii: Vec<u8> = (0..128).collect();
        for run in ascii.chunk_by(|&a, &b| state.next[usize::from(a)] == state.next[usize::from(b)])
        {
            targets.entry(state.next[usize::from(run[0])]).or_default().push(range(run));
        }
        match state.beyond_ascii {
            Some(target) => targets.entry(target).or_default().push("non-ASCII".into()),
            None => beyond_ascii(lexer, id).into_iter().for_each(|target| {
                targets.entry(target).or_default().push("some non-ASCII".into());
            }),
        }
        targets.remove(&LexStateId::DEAD);
        for (target, ranges) in targets {
            let to = numbers.intern(&target).0;
            drawing.edges.push(Edge { from: from.0, to, label: ranges.join(" ") });
        }
    }
    drawing
}

/// Keywords that look like identifiers have no states: they are looked up after the match.
fn pattern_labels(lowered: &Lowered, lexer: &Lexer) -> IndexVec<PatternId, String> {
    let lexicon = &lowered.lexicon;
    let name = |pattern: PatternId| match lexicon.patterns[pattern].yields {
        Yield::Token(token) => &*lowered.grammar.tokens[token].name,
        Yield::Trivia(trivia) => lexicon.trivia[trivia].name.as_deref().unwrap_or("skip"),
    };
    let mut keywords: BTreeMap<PatternId, Vec<&str>> = BTreeMap::new();
    for (keyword, host) in lexer.hosts.entries() {
        if let Some(host) = *host {
            keywords.entry(host).or_default().push(name(keyword));
        }
    }
    let label = |pattern| match keywords.get(&pattern) {
        None => name(pattern).to_owned(),
        Some(all) => {
            let shown = all[..all.len().min(MOST_KEYWORDS)].join(" ");
            let more = if all.len() > MOST_KEYWORDS { " …" } else { "" };
            format!("{} or, by lookup, {shown}{more}", name(pattern))
        }
    };
    lexicon.patterns.ids().map(label).collect()
}

fn range(bytes: &[u8]) -> String {
    let spelled = |byte: &u8| match byte {
        b' ' => "␣".to_owned(),
        b'!'..=b'~' => char::from(*byte).to_string(),
        _ => byte.escape_ascii().to_string(),
    };
    match bytes {
        [first, _, .., last] => format!("{}-{}", spelled(first), spelled(last)),
        few => few.iter().map(spelled).collect::<Vec<_>>().join(" "),
    }
}

/// The states after a character of two, three or four bytes.
fn beyond_ascii(lexer: &Lexer, from: LexStateId) -> BTreeSet<LexStateId> {
    let mut targets = BTreeSet::new();
    for (leads, continuations) in [(0xC2..0xE0, 1), (0xE0..0xF0, 2), (0xF0..0xF5, 3)] {
        let mut states: BTreeSet<LexStateId> =
            lexer.states[from].next[leads].iter().copied().collect();
        for _ in 0..continuations {
            states =
                states.iter().flat_map(|&s| &lexer.states[s].next[0x80..0xC0]).copied().collect();
        }
        targets.append(&mut states);
    }
    targets
}
