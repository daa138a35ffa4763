//! Indexes the items of a file.

use super::alternatives;
use super::builder::{Builder, string_value};
use super::model::{Index, ItemKind, Namespace, Role, Zone};
use super::words::{Words, is_word};
use crate::source::FileId;
use crate::syntax::lr::lossless::{Node, NodeKind, ScannedFile};
use crate::syntax::lr::{self, lossless::ITEM_KEYWORDS};
use crate::syntax::rust::LexemeKind;

/// The index of any text.
pub fn index(text: &str) -> Index {
    let (tree, _) = lr::parse(FileId(0), text);
    let file = &tree.file;
    let list: Vec<_> = file.lexemes.iter().filter(|it| is_word(it)).cloned().collect();
    let all = Words::new(text, &list);
    let mut builder = Builder { text, lexemes: &file.lexemes, index: Index::default() };
    for node in tree.root.children.iter().filter(|node| !node.lexemes.is_empty()) {
        let words = all.within(&file.loc(node).range());
        if node.kind == NodeKind::Unreadable {
            guess_items(words).into_iter().for_each(|words| item(&mut builder, words, None));
        } else {
            item(&mut builder, words, Some((file, node)));
        }
    }
    let mut index = builder.index;
    index.mentions.sort_by_key(|mention| mention.range.start);
    Index { lexemes: tree.file.lexemes, ..index }
}

/// Cuts unreadable text before each line that is indented no further than the first.
fn guess_items(words: Words<'_>) -> Vec<Words<'_>> {
    let (mut items, mut start) = (Vec::new(), 0);
    let margin = if words.is_empty() { 0 } else { words.indentation(0).unwrap_or(0) };
    for at in 1..words.len() {
        let may_start = words.is_name(at) || words.get(at) == "#";
        if may_start && words.indentation(at).is_some_and(|it| it <= margin) {
            items.push(words.slice(std::mem::replace(&mut start, at)..at));
        }
    }
    items.push(words.from(start));
    items
}

/// Indexes one item. It has a `node` if the reader could read it.
fn item(builder: &mut Builder<'_>, whole: Words<'_>, node: Option<(&ScannedFile, &Node)>) {
    let words = builder.attributes(whole);
    if !words.is_name(0) {
        return;
    }
    let kind = node.map_or_else(|| guess_kind(words), |(_, node)| node.kind);
    if !matches!(kind, NodeKind::Rule | NodeKind::Use) {
        builder.keyword(words, 0);
    }
    // A type may hold braces, so the block of a sound item is the last.
    let braces: Vec<usize> = words.outer().filter(|&at| words.get(at) == "{").collect();
    let is_sound = node.is_some() && braces.iter().all(|&at| words.opens(at));
    let open = if is_sound { braces.last() } else { braces.first() }.copied();
    let header = words.slice(0..open.unwrap_or(words.len()));
    let ends = words.len() - usize::from(words.get(words.len() - 1) == ";");
    match (kind, open) {
        (NodeKind::Rule, _) => {
            let sound_node = if is_sound { node } else { None };
            let ranges = sound_node.map(|(file, node)| {
                let kinds = [NodeKind::Alternative, NodeKind::BadAlternative, NodeKind::Unreadable];
                let children = node.children.iter().filter(|child| kinds.contains(&child.kind));
                children.map(|child| file.loc(child).range()).collect()
            });
            alternatives::rule(builder, whole, words, header, ranges);
        }
        (NodeKind::Use, _) => builder.zone(words, Zone::Use),
        (NodeKind::TypeAlias, _) => {
            let ty = words.slice(3..ends);
            builder.zone(ty, Zone::Type);
            if let ("Context", Some(ty)) = (words.get(1), ty.span()) {
                builder
                    .index
                    .variables
                    .push(("ctx".to_owned(), format!("&mut {}", &builder.text[ty])));
            }
        }
        (NodeKind::Parameters, _) => {
            builder.zone(words.slice(1..ends), Zone::Code);
            node.inspect(|(file, node)| parameters(builder, file, node));
        }
        (NodeKind::Import, _) if words.kind(1) == Some(LexemeKind::String) => {
            builder.index.imports.push((string_value(words.get(1)), words.range(1)));
        }
        (NodeKind::Precedence, Some(open)) => {
            builder.index.items.push(builder.item(ItemKind::Precedence, whole, header, 0));
            let levels = builder.block(words, open, Zone::Precedence).split(";");
            levels.into_iter().for_each(|words| level(builder, words));
        }
        (NodeKind::Mode, Some(open)) if words.is_name(1) => {
            builder.index.items.push(builder.item(ItemKind::Mode, whole, header, 1));
            builder.mention(words, 1, Namespace::Mode, Role::Declares);
            for whole in builder.block(words, open, Zone::Mode).split(";") {
                let words = builder.attributes(whole);
                if words.is_name(0) {
                    builder.keyword(words, 0);
                    tokens(builder, whole, words);
                }
            }
        }
        (NodeKind::Extern, Some(open)) => {
            builder.index.items.push(builder.item(ItemKind::Extern, whole, header, 0));
            builder.zone(header.from(1), Zone::Type);
            let entries = builder.block(words, open, Zone::Extern).split(";");
            entries.into_iter().for_each(|words| extern_token(builder, words));
        }
        _ => tokens(builder, whole, words.slice(0..ends)),
    }
}

fn guess_kind(words: Words<'_>) -> NodeKind {
    let keyword = ITEM_KEYWORDS.iter().find(|(keyword, _)| *keyword == words.get(0));
    match keyword {
        Some(&(_, kind)) if kind == NodeKind::Precedence => kind,
        Some(&(_, kind)) if !matches!(words.get(1), "{" | "<" | ":") => kind,
        _ => NodeKind::Rule,
    }
}

fn parameters(builder: &mut Builder<'_>, file: &ScannedFile, node: &Node) {
    for value in node.children_of(NodeKind::ValueParameter) {
        let [name, ty] =
            [0, 1].map(|at| builder.text[file.loc(&value.children[at]).range()].to_owned());
        builder.index.variables.push((name, ty));
    }
}

/// `left "+" MINUS`
fn level(builder: &mut Builder<'_>, words: Words<'_>) {
    let words = builder.attributes(words);
    if words.is_name(0) {
        builder.keyword(words, 0);
    }
    (1..words.len()).for_each(|at| builder.symbol(words, at, Role::Ranks));
}

/// `token A = "a", B`, and the same after `skip` or `fragment`.
fn tokens(builder: &mut Builder<'_>, whole: Words<'_>, words: Words<'_>) {
    let (kind, namespace) = match words.get(0) {
        "token" => (ItemKind::Token, Namespace::Symbol),
        "skip" => (ItemKind::Skip, Namespace::Symbol),
        "fragment" => (ItemKind::Fragment, Namespace::Fragment),
        _ => return,
    };
    let declarations = words.from(1).split(",");
    for &declaration in &declarations {
        if declaration.is_name(0) {
            builder.mention(declaration, 0, namespace, Role::Declares);
            let item = if declarations.len() == 1 && words.is_name(1) {
                builder.item(kind, whole, words, 1)
            } else {
                builder.item(kind, declaration, declaration, 0)
            };
            builder.index.items.push(item);
        }
        for at in 0..declaration.len() {
            match declaration.kind(at) {
                Some(LexemeKind::RawString) => builder.regex(declaration.range(at)),
                Some(LexemeKind::String) if kind == ItemKind::Token => {
                    builder.symbol(declaration, at, Role::Declares);
                }
                _ => {}
            }
        }
    }
}

/// `NUMBER: i64 = Tok::Number(_)` or `"+" = Tok::Plus`
fn extern_token(builder: &mut Builder<'_>, whole: Words<'_>) {
    let words = builder.attributes(whole);
    builder.symbol(words, 0, Role::Declares);
    if words.is_name(0) {
        builder.index.items.push(builder.item(ItemKind::Token, whole, words, 0));
    }
    // The `=` of `Iterator<Item = u8>` is the type's own, and that of `'0'..='9'` the pattern's.
    let is_equals = |&at: &usize| words.get(at) == "=" && words.get(at.wrapping_sub(1)) != ".";
    let equals = words.outer().filter(is_equals).last().unwrap_or(words.len());
    builder.zone(words.slice(2..equals), Zone::Type);
    builder.zone(words.from(equals + 1), Zone::Code);
}
