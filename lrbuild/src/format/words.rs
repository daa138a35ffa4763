//! Cuts nodes into words, and decides what stands between two words of a line.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::code::Code;
use crate::syntax::lr::lossless::{Node, NodeKind, ScannedFile};
use crate::syntax::rust::{CodeKind, LexemeKind};

/// A lexeme, or a piece of Rust.
pub struct Word {
    pub lexemes: Range<usize>,
    pub code: Code,
    /// The innermost node that holds it.
    pub owner: NodeKind,
    pub before: Joint,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Joint {
    Nothing,
    Space,
    /// A space where a long line may be broken, within so many brackets.
    Break(usize),
}

impl Word {
    /// The columns that it takes on one line, with the space before it.
    pub fn width(&self) -> usize {
        let own = self.code.one_line.as_ref().map_or(self.code.first_width(), |line| line.width());
        own + usize::from(self.before != Joint::Nothing)
    }

    /// Its spelling, if it is a single lexeme.
    pub fn spelling<'a>(&self, file: &'a ScannedFile) -> &'a str {
        if self.lexemes.len() == 1 { file.spelling(&file.lexemes[self.lexemes.start]) } else { "" }
    }
}

/// The words of `node` that lie within `lexemes`. No child may lie across an end of that range.
pub fn words(file: &ScannedFile, node: &Node, lexemes: Range<usize>) -> Vec<Word> {
    let mut words = Vec::new();
    add(file, node, lexemes, &mut words);
    // A list needs no comma after its last member.
    let is_needless = |pair: &[Word]| {
        let next = pair[1].spelling(file);
        let ends_list =
            matches!(next, ";" | ">") || (next == ")" && pair[1].owner == NodeKind::Parameters);
        pair[0].spelling(file) == "," && ends_list
    };
    let mut needless = words.windows(2).map(is_needless).collect::<Vec<_>>().into_iter();
    words.retain(|_| needless.next() != Some(true));

    let mut depth = 0usize;
    for at in 1..words.len() {
        match words[at - 1].spelling(file) {
            "(" | "[" | "<" => depth += 1,
            ")" | "]" | ">" => depth = depth.saturating_sub(1),
            _ => {}
        }
        let (last, next) = (&words[at - 1], &words[at]);
        words[at].before = if !has_space(file, last, next) {
            Joint::Nothing
        } else if may_break(file, node.kind, last, next) {
            Joint::Break(depth)
        } else {
            Joint::Space
        };
    }
    words
}

fn add(file: &ScannedFile, node: &Node, lexemes: Range<usize>, words: &mut Vec<Word>) {
    let word = |lexemes, code| Word { lexemes, code, owner: node.kind, before: Joint::Nothing };
    if let Some(code) = code_of(file, node) {
        return words.push(word(node.lexemes.clone(), code));
    }
    let first = node.children.partition_point(|child| child.lexemes.start < lexemes.start);
    let mut children = node.children[first..].iter().peekable();
    let mut at = lexemes.start;
    while at < lexemes.end {
        if let Some(child) = children.next_if(|child| child.lexemes.start == at) {
            // The name of an attribute is spaced like the rest of it.
            if !is_attribute(node.kind) {
                add(file, child, child.lexemes.clone(), words);
                at = child.lexemes.end;
            }
            continue;
        }
        let lexeme = &file.lexemes[at];
        if matches!(lexeme.kind, LexemeKind::OuterDoc | LexemeKind::InnerDoc) {
            words.push(word(at..at + 1, comment(file, at)));
        } else if !lexeme.kind.is_trivia() {
            words.push(word(at..at + 1, Code::exact(file.spelling(lexeme))));
        }
        at += 1;
    }
}

/// The comment or doc comment that the lexeme `at` is.
pub fn comment(file: &ScannedFile, at: usize) -> Code {
    let lexeme = &file.lexemes[at];
    let before = file.text[..lexeme.range.start].bytes().rev();
    Code::comment(file.spelling(lexeme), before.take_while(|it| matches!(it, b' ' | b'\t')).count())
}

/// The code that `node` is, if it is a piece of Rust.
fn code_of(file: &ScannedFile, node: &Node) -> Option<Code> {
    let kind = match node.kind {
        NodeKind::Action => CodeKind::Expression,
        NodeKind::Type => CodeKind::Type,
        NodeKind::Pattern => CodeKind::Pattern,
        NodeKind::UseCode => CodeKind::Use,
        NodeKind::Generic | NodeKind::Predicate => {
            return Some(Code::as_written(file, node.lexemes.clone()));
        }
        _ => return None,
    };
    Some(Code::rust(file, node.lexemes.clone(), kind))
}

fn is_attribute(kind: NodeKind) -> bool {
    matches!(kind, NodeKind::Attribute | NodeKind::FileAttribute)
}

/// The punctuation that `word` is, unless it belongs to Rust code.
fn sign(file: &ScannedFile, word: &Word) -> Option<u8> {
    let is_rust = matches!(word.owner, NodeKind::Action | NodeKind::Type | NodeKind::Pattern);
    match file.lexemes[word.lexemes.start].kind {
        LexemeKind::Punct(sign) if word.lexemes.len() == 1 && !is_rust => Some(sign),
        _ => None,
    }
}

fn has_space(file: &ScannedFile, last: &Word, next: &Word) -> bool {
    let is_apart = last.lexemes.end != next.lexemes.start;
    let (left, right) = (last.spelling(file), next.spelling(file));
    if matches!(left, "(" | "[") || matches!(right, ")" | "]" | "," | ";") {
        return false;
    }
    if left == "," {
        return true;
    }
    let (left_sign, right_sign) = (sign(file, last), sign(file, next));
    if is_attribute(next.owner) || next.owner == NodeKind::Restriction {
        return match (left_sign, right_sign) {
            // These are the halves of `==` and `!=`.
            (Some(b'=' | b'!'), Some(b'=')) => is_apart,
            (None, Some(b'!')) | (Some(b'|'), _) | (_, Some(b'|')) => true,
            (Some(b'='), _) | (_, Some(b'=')) => true,
            (Some(b'#' | b'!' | b'-'), _) => false,
            (Some(b':'), Some(b':')) => is_apart,
            (Some(b':'), _) | (_, Some(b':')) => false,
            (None, None) => right != "(",
            _ => is_apart,
        };
    }
    let has_angles = |word: &Word| {
        matches!(word.owner, NodeKind::Symbol | NodeKind::Rule | NodeKind::Parameters)
    };
    match (left_sign, right_sign) {
        _ if next.owner == NodeKind::Repeat || last.owner == NodeKind::Binding && left == ":" => {
            false
        }
        (_, Some(b'<' | b'>')) if has_angles(next) => false,
        (Some(b'<'), _) if has_angles(last) => false,
        _ if right == "(" && next.owner == NodeKind::Parameters => false,
        (Some(b'@'), _) | (_, Some(b':')) => false,
        (Some(b'|'), _) | (_, Some(b'|' | b'@')) => true,
        // These are the halves of an arrow, or signs with no rule of their own.
        (Some(_), Some(_)) if last.owner == next.owner => is_apart,
        (Some(b'&' | b'<'), _) | (_, Some(b'<' | b'>')) => is_apart,
        _ if right == "(" && next.owner != NodeKind::Group => is_apart && left != "pub",
        _ => true,
    }
}

/// Whether the space between two words of an item of the kind `item` may become a line end.
fn may_break(file: &ScannedFile, item: NodeKind, last: &Word, next: &Word) -> bool {
    match item {
        NodeKind::Alternative => {
            !matches!(last.owner, NodeKind::Alternative | NodeKind::Binding)
                && last.spelling(file) != "|"
        }
        NodeKind::Level => last.owner != NodeKind::Level,
        NodeKind::Rule => false,
        NodeKind::Parameters if next.spelling(file) == "where" => true,
        _ => last.spelling(file) == "," && next.owner != NodeKind::Parameter,
    }
}
