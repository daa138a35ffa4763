//! Compares a file with its formatted text. Formatting must keep the nodes, their lexemes and the
//! comments, each in their order.

use crate::source::Loc;
use crate::syntax::lr::lossless::{Element, LosslessTree, Node, NodeKind, ScannedFile};
use crate::syntax::rust::{Lexeme, LexemeKind};

#[derive(PartialEq, Eq)]
enum Mark<'a> {
    Start(NodeKind),
    End,
    Lexeme(&'a str),
    /// A comment's lines without the white space around them.
    Comment(Vec<&'a str>),
}

/// The first place in `old` that `new` does not have as well.
pub fn first_difference(old: &LosslessTree, new: &LosslessTree) -> Option<Loc> {
    let (old_marks, new_marks) = (marks_of(old), marks_of(new));
    let same = old_marks.iter().zip(&new_marks).take_while(|(old, new)| old.0 == new.0).count();
    if same == old_marks.len() && same == new_marks.len() {
        return None;
    }
    let lexeme = old_marks.iter().skip(same).find_map(|(_, lexeme)| *lexeme);
    Some(old.file.loc_of(lexeme.map_or(&(0..0), |lexeme| &lexeme.range)))
}

/// Whether a formatter may add or remove this lexeme: a separator, or the braces around the body of
/// a closure or of a `match` arm. The nodes show whether the grammar still reads the same.
pub fn is_optional(spelling: &str) -> bool {
    matches!(spelling, "," | ";" | "{" | "}")
}

type Marks<'a> = Vec<(Mark<'a>, Option<&'a Lexeme>)>;

fn marks_of(tree: &LosslessTree) -> Marks<'_> {
    let mut marks = Vec::new();
    add(&tree.file, &tree.root, &mut marks);
    // A comment before a comma moves behind it, which can be out of its node.
    let comments = tree.file.lexemes.iter().filter(|lexeme| lexeme.kind == LexemeKind::Comment);
    marks.extend(comments.map(|lexeme| (comment(tree.file.spelling(lexeme)), Some(lexeme))));
    marks
}

fn add<'a>(file: &'a ScannedFile, node: &'a Node, marks: &mut Marks<'a>) {
    marks.push((Mark::Start(node.kind), None));
    for element in file.elements(node) {
        match element {
            Element::Node(child) => add(file, child, marks),
            Element::Lexeme(lexeme) => {
                let spelling = file.spelling(lexeme);
                if matches!(lexeme.kind, LexemeKind::OuterDoc | LexemeKind::InnerDoc) {
                    marks.push((comment(spelling), Some(lexeme)));
                } else if !lexeme.kind.is_trivia() && !is_optional(spelling) {
                    marks.push((Mark::Lexeme(spelling), Some(lexeme)));
                }
            }
        }
    }
    marks.push((Mark::End, None));
}

fn comment(spelling: &str) -> Mark<'_> {
    Mark::Comment(spelling.lines().map(str::trim).collect())
}
