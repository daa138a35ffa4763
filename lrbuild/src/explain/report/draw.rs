//! Draws a derivation: a line of symbols, and under it a bracket for each rule.
//!
//! ```text
//! E "+" E • "*" E
//! └─ E ─┘
//! └───── E ─────┘
//! ```

use super::derivation::{Derivation, View};
use super::names::node_name;
use crate::base::{Collect, Map, Pair};
use crate::explain::subject::Subject;

/// Past these sizes, what matters least is left out.
const MOST_ROWS: usize = 6;
const WIDEST: usize = 84;

/// A bracket under the words from the index `first` to `last`.
struct Bracket {
    first: usize,
    last: usize,
    /// How many brackets nest here, this one included.
    depth: usize,
    /// The same, but counting only the brackets that are drawn.
    row: usize,
    /// The nodes that span just these words, the innermost first.
    nodes: Vec<usize>,
}

#[derive(Default)]
struct Layout {
    words: Vec<String>,
    brackets: Vec<Bracket>,
    /// The index of `•` among the words.
    dot: usize,
}

/// The lines of the drawing, each indented and after a line break.
pub fn draw(subject: &Subject<'_>, tree: &Derivation, view: &View) -> String {
    let mut layout = Layout::new(subject, tree, view);
    layout.shorten(tree);
    let Layout { words, brackets, .. } = &layout;
    let width = |text: &str| text.chars().count();
    // A label that is too long widens the columns of its words.
    let mut widths: Vec<usize> = words.iter().map(|word| width(word)).collect_vec();
    let mut labels = Vec::new();
    for bracket in brackets {
        let span = &mut widths[bracket.first..=bracket.last];
        let room = span.iter().sum::<usize>() + span.len();
        let label = label(subject, tree, &bracket.nodes, room);
        (0..(width(&label) + 5).saturating_sub(room)).for_each(|at| span[at % span.len()] += 1);
        labels.push(label);
    }
    let start = |word: usize| widths[..word].iter().sum::<usize>() + word;
    let columns = words.iter().zip(&widths).map(|(word, &width)| format!("{word:^width$}"));
    let mut lines = vec![columns.collect_vec().join(" ")];
    for (bracket, label) in brackets.iter().zip(&labels) {
        lines.resize(lines.len().max(bracket.row + 1), String::new());
        let line = &mut lines[bracket.row];
        let gap = start(bracket.first) - width(line);
        let inner = start(bracket.last + 1) - start(bracket.first) - 3;
        *line += &format!("{:gap$}└{:─^inner$}┘", "", format!(" {label} "));
    }
    let lines = lines.iter().map(|line| line.trim_end());
    lines.map(|line| format!("\n    {line}")).collect()
}

/// A chain of rules is named by the one in conflict or else the innermost, and also by the
/// outermost if there is `room`.
fn label(subject: &Subject<'_>, tree: &Derivation, nodes: &[usize], room: usize) -> String {
    let key = nodes.iter().position(|&node| node == tree.competing_node()).unwrap_or(0);
    let [name, outer] = [key, nodes.len() - 1].map_both(|at| node_name(subject, tree, nodes[at]));
    let chain = match nodes.len() - key {
        _ if outer == name => return name,
        2 => format!("{outer} → {name}"),
        _ => format!("{outer} → … → {name}"),
    };
    if chain.chars().count() + 5 <= room { chain } else { name }
}

impl Layout {
    fn new(subject: &Subject<'_>, tree: &Derivation, view: &View) -> Self {
        let mut layout = Self::default();
        // An open node is visited twice: before its children, and after them to close its bracket.
        let mut first_words: Map<usize, usize> = Map::default();
        let mut unvisited = vec![view.root];
        let mut dot = None;
        let is_empty = |node: usize| tree.nodes[node].tokens.is_empty();
        let leads_to_focus: Vec<usize> = tree.upward(tree.focus).collect_vec();
        while let Some(id) = unvisited.pop() {
            let node = &tree.nodes[id];
            if let Some(&first) = first_words.get(&id) {
                layout.close(id, first, dot);
            } else if is_empty(id) && !view.open[id] {
                // An empty rule that has no part in the decision is left out.
            } else if view.open[id] && !node.children.is_empty() {
                first_words.insert(id, layout.words.len());
                unvisited.push(id);
                unvisited.extend(node.children.iter().rev());
            } else if !is_empty(id) {
                if node.tokens.start >= tree.dot && dot.is_none() {
                    dot = Some(layout.words.len());
                    layout.words.push("•".into());
                }
                layout.words.push(node_name(subject, tree, id));
            } else if leads_to_focus.contains(&id) {
                layout.words.push("ε".into());
                layout.close(id, layout.words.len() - 1, dot);
            }
        }
        layout.dot = dot.unwrap_or(layout.words.len());
        if dot.is_none() {
            layout.words.push("•".into());
        }
        layout
    }

    /// Puts a bracket under the words from `first` on.
    fn close(&mut self, node: usize, first: usize, dot: Option<usize>) {
        let first = first + usize::from(dot == Some(first));
        let Some(last) = self.words.len().checked_sub(1).filter(|&last| last >= first) else {
            return;
        };
        match self.brackets.last_mut() {
            Some(inner) if (inner.first, inner.last) == (first, last) => inner.nodes.push(node),
            _ => {
                let inner = self.brackets.iter().rev().take_while(|inner| inner.first >= first);
                let depth = 1 + inner.map(|inner| inner.depth).max().unwrap_or(0);
                self.brackets.push(Bracket { first, last, depth, row: depth, nodes: vec![node] });
            }
        }
    }

    /// Drops the brackets, and then the words, that do not fit `MOST_ROWS` and `WIDEST`.
    fn shorten(&mut self, tree: &Derivation) {
        let (rival, deepest) =
            (tree.competing_node(), self.brackets.last().map_or(0, |outer| outer.depth));
        let is_telling = |b: &Bracket| b.first < b.last && b.depth < MOST_ROWS;
        self.brackets.retain(|b| is_telling(b) || b.depth == deepest || b.nodes.contains(&rival));
        for at in 0..self.brackets.len() {
            let first = self.brackets[at].first;
            let inner = self.brackets[..at].iter().rev().take_while(|inner| inner.first >= first);
            self.brackets[at].row = 1 + inner.map(|inner| inner.row).max().unwrap_or(0);
        }
        if self.words.iter().map(|word| word.chars().count() + 1).sum::<usize>() <= WIDEST {
            return;
        }
        let mut is_kept: Vec<bool> =
            (0..self.words.len()).map(|at| at.abs_diff(self.dot) <= 2).collect_vec();
        for bracket in &self.brackets {
            (is_kept[bracket.first], is_kept[bracket.last]) = (true, true);
        }
        let (mut words, mut places) = (Vec::new(), Vec::new());
        for (at, word) in self.words.drain(..).enumerate() {
            places.push(words.len());
            if is_kept[at] {
                words.push(word);
            } else if words.last().is_none_or(|last| last != "…") {
                words.push("…".into());
            }
        }
        self.words = words;
        for bracket in &mut self.brackets {
            (bracket.first, bracket.last) = (places[bracket.first], places[bracket.last]);
        }
    }
}
