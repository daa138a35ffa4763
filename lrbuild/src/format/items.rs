//! Decides where lines start: at items, at the entries of their blocks, and around actions.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::code::INDENT;
use super::words::{Joint, Word, words};
use super::writer::{Blank, WIDTH, Writer};
use crate::syntax::lr::lossless::{Element, LosslessTree, Node, NodeKind, ScannedFile};
use crate::syntax::rust::LexemeKind;

/// The formatted text of a tree with no faults.
pub fn write_file(tree: &LosslessTree) -> String {
    let mut layout = Layout { file: &tree.file, out: Writer::new(&tree.file) };
    let mut is_after_block = false;
    for item in &tree.root.children {
        let shape = layout.shape(item);
        let is_block = matches!(shape, Shape::Block(_));
        let blank = if is_block || is_after_block { Blank::Always } else { Blank::AsWritten };
        layout.entry(item, shape, 0, blank);
        is_after_block = is_block;
    }
    layout.out.finish()
}

enum Shape {
    /// Words that fill lines.
    Plain,
    /// A head and a block that stand on one line, with these words.
    OneLine(Vec<Word>),
    /// A head, and entries on lines of their own. The range is from `{` up to `}`.
    Block(Range<usize>),
}

struct Layout<'a> {
    file: &'a ScannedFile,
    out: Writer<'a>,
}

/// The doc comments and attributes at the start of `node`.
fn preamble(node: &Node) -> &[Node] {
    let is_preamble = |child: &&Node| matches!(child.kind, NodeKind::Doc | NodeKind::Attribute);
    &node.children[..node.children.iter().take_while(is_preamble).count()]
}

fn has_arrow(alternative: &Node) -> bool {
    alternative.child(NodeKind::Action).or(alternative.child(NodeKind::Label)).is_some()
}

impl Layout<'_> {
    fn spelling(&self, at: usize) -> &str {
        self.file.spelling(&self.file.lexemes[at])
    }

    /// The index of the first lexeme of `node` after its preamble.
    fn start(&self, node: &Node) -> usize {
        let after = preamble(node).last().map_or(node.lexemes.start, |last| last.lexemes.end);
        (after..node.lexemes.end)
            .find(|&at| !self.file.lexemes[at].kind.is_trivia())
            .unwrap_or(after)
    }

    fn shape(&self, node: &Node) -> Shape {
        let close = node.lexemes.end - 1;
        let opens_block = |element: Element<'_>| match element {
            Element::Lexeme(lexeme) => lexeme.kind == LexemeKind::Open(b'{', close),
            Element::Node(_) => false,
        };
        if !self.file.elements(node).any(opens_block) {
            return Shape::Plain;
        }
        let is_opener = |at: &usize| self.file.lexemes[*at].kind == LexemeKind::Open(b'{', close);
        let block = node.lexemes.clone().find(is_opener).unwrap_or(close)..close;
        self.one_line(node, &block).map_or(Shape::Block(block), Shape::OneLine)
    }

    /// The words of an empty block, or of a simple rule that was written on one line and fits
    /// there.
    fn one_line(&self, node: &Node, block: &Range<usize>) -> Option<Vec<Word>> {
        let start = self.start(node);
        let entries = entries(node, block);
        let is_simple = node.kind == NodeKind::Rule
            && !self.needs_every_comma(node)
            && entries.iter().all(|entry| preamble(entry).is_empty())
            && (entries.len() == 1 || !entries.iter().any(has_arrow))
            && !block.clone().any(|at| self.spelling(at).contains('\n'));
        let has_comment =
            (start..block.end).any(|at| self.file.lexemes[at].kind == LexemeKind::Comment);
        if has_comment || !(is_simple || entries.is_empty()) {
            return None;
        }
        let mut all = words(self.file, node, start..node.lexemes.end);
        let mut close = all.pop()?;
        all.pop_if(|word| matches!(word.spelling(self.file), "," | ";"));
        close.before = if entries.is_empty() { Joint::Nothing } else { Joint::Space };
        all.push(close);
        let fits = all.iter().map(Word::width).sum::<usize>() <= WIDTH;
        (fits && all.iter().all(|word| word.code.one_line.is_some())).then_some(all)
    }

    /// Without a comma, a rule called `precedence` can read as a block of levels.
    fn needs_every_comma(&self, rule: &Node) -> bool {
        self.spelling(self.start(rule)) == "precedence"
    }

    /// Writes an item, or an entry of a block.
    fn entry(&mut self, node: &Node, shape: Shape, margin: usize, mut blank: Blank) {
        for line in preamble(node) {
            self.out.start_line(line.lexemes.start, margin, blank);
            self.out.fill(&words(self.file, line, line.lexemes.clone()), 0);
            blank = Blank::Never;
        }
        let start = self.start(node);
        self.out.start_line(start, margin, blank);
        match shape {
            Shape::Plain if node.kind == NodeKind::Alternative => self.alternative(node, start),
            Shape::Plain => self.out.fill(&words(self.file, node, start..node.lexemes.end), 0),
            Shape::OneLine(words) => {
                for word in &words {
                    self.out.separate(word, false);
                    self.out.push(word.code.one_line.as_deref().unwrap_or_default());
                }
            }
            Shape::Block(block) => {
                self.out.fill(&words(self.file, node, start..block.start + 1), 0);
                self.block(node, &block, margin);
            }
        }
    }

    fn block(&mut self, node: &Node, block: &Range<usize>, margin: usize) {
        let entries = entries(node, block);
        let mut blank = Blank::Never;
        for (at, entry) in entries.iter().enumerate() {
            self.entry(entry, self.shape(entry), margin + INDENT, blank);
            self.out.push(self.terminator(node, entry, entries.get(at + 1)));
            blank = Blank::AsWritten;
        }
        self.out.end_block(block.end, margin + INDENT, blank);
        self.out.new_line(margin, false);
        self.out.fill(&words(self.file, node, block.end..block.end + 1), 0);
    }

    /// What must be added after `entry` of the block of `parent`.
    fn terminator(&self, parent: &Node, entry: &Node, next: Option<&Node>) -> &'static str {
        if entry.kind == NodeKind::Alternative {
            // After a block, these two words would go on with the expression.
            let is_continued =
                next.is_some_and(|next| matches!(self.spelling(next.lexemes.start), "as" | "else"));
            let ends_itself = entry.child(NodeKind::Action).is_some_and(|it| self.is_block(it));
            return if ends_itself && !is_continued && !self.needs_every_comma(parent) {
                ""
            } else {
                ","
            };
        }
        let mut later = entry.lexemes.end..parent.lexemes.end;
        let after = later.find(|&at| !self.file.lexemes[at].kind.is_trivia());
        match (self.spelling(entry.lexemes.end - 1), after.map(|at| self.spelling(at))) {
            (";" | ",", _) => "",
            (_, Some(",")) => ",",
            _ => ";",
        }
    }

    /// Whether `action` is just one pair of braces.
    fn is_block(&self, action: &Node) -> bool {
        self.file.lexemes[action.lexemes.start].kind
            == LexemeKind::Open(b'{', action.lexemes.end - 1)
    }

    fn alternative(&mut self, node: &Node, start: usize) {
        let mut symbols = words(self.file, node, start..node.lexemes.end);
        let is_ending = |word: &&Word| {
            matches!(word.owner, NodeKind::Alternative | NodeKind::Action | NodeKind::Label)
        };
        let count =
            if has_arrow(node) { symbols.iter().rev().take_while(is_ending).count() } else { 0 };
        let mut ending = symbols.split_off(symbols.len() - count);
        let Some(mut value) = ending.pop() else { return self.out.fill(&symbols, ",".len()) };
        let is_block = node.child(NodeKind::Action).is_some_and(|action| self.is_block(action));
        self.out.fill(&symbols, 0);

        // The value goes on one line if it can: beside the symbols, or else below them.
        let arrow = ending.iter().map(Word::width).sum::<usize>() + " ".len();
        let whole =
            value.code.one_line.as_ref().map(|it| arrow + it.width() + usize::from(!is_block));
        let fits_beside = whole.is_some_and(|width| self.out.fits(width));
        let fits_below = !is_block && whole.is_some_and(|width| self.out.fits_next_line(width - 1));
        if is_block && !fits_beside {
            value.code.open_block();
        }
        let starts_beside = self.out.fits(arrow + value.code.first_width() + ",".len());
        let goes_below = !fits_beside && (fits_below || !starts_beside);
        for (at, word) in ending.iter().enumerate() {
            self.out.word(word, at == 0 && goes_below);
        }
        self.out.separate(&value, false);
        match &value.code.one_line {
            Some(line) if fits_beside || fits_below => self.out.push(line),
            _ => self.out.code(&value.code),
        }
    }
}

/// The children of `node` that stand in its block.
fn entries<'a>(node: &'a Node, block: &Range<usize>) -> &'a [Node] {
    &node.children[node.children.partition_point(|child| child.lexemes.start < block.start)..]
}
