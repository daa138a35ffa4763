//! Tests of the reader.

mod damage;
mod files;
mod help;
mod rust;
pub mod samples;

use std::path::Path;

use super::lossless::{Element, Node, NodeKind, ScannedFile};
use crate::diagnostic::{Diagnostic, Diagnostics, Severity};
use crate::pipeline::sound_grammar;
use crate::settings::Limits;
use crate::source::FileId;
use crate::syntax::load::{Root, load};
use crate::syntax::tree::Document;

/// The surface tree of `text`, and all that the reader says of it.
fn read(text: &str) -> (Document, Vec<Diagnostic>) {
    let mut diagnostics = Diagnostics::default();
    let root = Root { path: Path::new("g.lr"), bytes: Some(text.as_bytes()), base: Path::new("") };
    (load(&root, &Limits::default(), &mut diagnostics).document, diagnostics.list)
}

#[track_caller]
fn read_sound(text: &str) -> Document {
    let (document, said) = read(text);
    assert!(said.is_empty(), "{text}\n{said:#?}");
    document
}

/// The errors of reading `text` and of checking its names.
fn errors(text: &str) -> Vec<Diagnostic> {
    let (document, said) = read(text);
    let mut diagnostics = Diagnostics::default();
    said.into_iter().for_each(|diagnostic| diagnostics.push(diagnostic));
    sound_grammar(&document, &Limits::default(), &mut diagnostics);
    diagnostics.list.retain(|diagnostic| diagnostic.severity == Severity::Error);
    diagnostics.list
}

/// Checks that walking the tree of `text` spells it again, and that its nodes are well formed.
#[track_caller]
fn assert_lossless(text: &str) {
    fn spell(file: &ScannedFile, node: &Node, spelled: &mut String) {
        let own = &file.lexemes[node.lexemes.clone()];
        assert!(!own.is_empty() || matches!(node.kind, NodeKind::File | NodeKind::Choice));
        let has_loose_end = own.first().into_iter().chain(own.last()).any(|it| it.kind.is_trivia());
        assert!(node.kind == NodeKind::File || !has_loose_end, "{node:?} in {}", file.text);
        let mut children = 0;
        for element in file.elements(node) {
            match element {
                Element::Node(child) => {
                    children += 1;
                    spell(file, child, spelled);
                }
                Element::Lexeme(lexeme) => spelled.push_str(file.spelling(lexeme)),
            }
        }
        assert_eq!(children, node.children.len(), "{}", file.text);
    }
    let (tree, _) = super::parse(FileId(0), text);
    let mut spelled = String::new();
    spell(&tree.file, &tree.root, &mut spelled);
    assert_eq!(spelled, text);
}

#[test]
fn a_block_comment_keeps_its_indentation() {
    for (comment, lines) in [
        ("/** One line. */", &["One line."][..]),
        (
            "/**\n  Text.\n\n      code\n        more\n  */",
            &["Text.", "", "    code", "      more"],
        ),
        ("/**\n * Text.\n *\n *     code\n */", &["Text.", "", "    code"]),
        ("/** Text.\n *\n *     code\n */", &["Text.", "", "    code"]),
        ("/**\nList:\n* one\n  * two\n*/", &["List:", "* one", "  * two"]),
        ("/**\n\tif a:\n\t\tb\n*/", &["if a:", "\tb"]),
        ("/** Text,\n    aligned. */", &["Text,", "   aligned."]),
        ("/**\n*/", &[]),
    ] {
        assert_eq!(read_sound(&format!("{comment} S {{ () }}")).rules[0].docs, lines, "{comment}");
        assert_eq!(read_sound(&comment.replacen("/**", "/*!", 1)).docs, lines, "{comment}");
    }
}

#[test]
fn an_attribute_that_can_do_nothing_gets_advice() {
    for text in ["#[inline] pub S { \"a\" }", "#![ignore_case] extern T { A = T::A; } pub S { A }"]
    {
        let said = read(text).1;
        assert!(said.len() == 1 && said[0].is_advisory, "{text}: {said:?}");
    }
    read_sound("#[inline] pub S { \"a\" } pub T { S S }");
    read_sound("#![ignore_case] pub S { \"a\" }");
}
