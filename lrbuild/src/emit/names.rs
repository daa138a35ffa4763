//! Makes Rust names from the grammar's, and finds names in the user's Rust.

use std::ops::Range;

use crate::base::{Collect, Index, Map};
use crate::lower::Lowered;
use crate::syntax::rust::{self, LexemeKind};
use crate::syntax::tree::{Document, Rule};

/// `name` as an identifier. In other notations than `.lr`, a name may be any text.
pub fn identifier(name: &str) -> String {
    let word: String =
        name.chars().map(|c| if unicode_ident::is_xid_continue(c) { c } else { '_' }).collect();
    if rust::is_reserved(&word) {
        word + "_"
    } else if rust::is_identifier(&word) {
        word
    } else {
        format!("_{word}")
    }
}

/// The names that are taken in one scope.
#[derive(Default)]
pub struct Names {
    /// Each name has the last suffix that was tried on it, so that no suffix is tried twice.
    taken: Map<String, usize>,
}

impl Names {
    pub fn new(taken: &[&str]) -> Self {
        let mut names = Self::default();
        for name in taken {
            names.take(name);
        }
        names
    }

    pub fn has(&self, name: &str) -> bool {
        self.taken.contains_key(&identifier(name))
    }

    /// `name` as an identifier, or the first free one of `name_2`, `name_3` and so on.
    pub fn take(&mut self, name: &str) -> String {
        let wanted = identifier(name);
        let mut name = wanted.clone();
        while self.taken.contains_key(&name) {
            let suffix = self.taken.entry(wanted.clone()).or_insert(1);
            *suffix += 1;
            name = format!("{wanted}_{suffix}");
        }
        self.taken.insert(name.clone(), 1);
        rust::escaped(&name)
    }
}

/// The rules that get a parser, in the order of their entry points in the tables.
pub fn entry_rules<'d>(document: &'d Document, lowered: &Lowered) -> Vec<&'d Rule> {
    let written = lowered.grammar.entry_rules().filter_map(|rule| lowered.rules[rule].written);
    written.map(|id| &document.rules[id.index()]).collect_vec()
}

/// Where `name` stands in `code` by itself or at the start of a path, and so is looked up in scope.
pub fn occurrences(code: &str, name: &str) -> Vec<Range<usize>> {
    if !code.contains(name) {
        return Vec::new();
    }
    let mut found = Vec::new();
    for lexeme in rust::scan(code, false).unwrap_or_default() {
        if matches!(lexeme.kind, LexemeKind::Name | LexemeKind::Lifetime)
            && &code[lexeme.range.clone()] == name
            && !code[..lexeme.range.start].trim_ascii_end().ends_with("::")
        {
            found.push(lexeme.range);
        }
    }
    found
}

pub fn mentions(code: &str, name: &str) -> bool {
    !occurrences(code, name).is_empty()
}

/// `code` with `new` for each occurrence of the name `old`.
pub fn rename(code: &str, old: &str, new: &str) -> String {
    rename_after(code, "", old, new)
}

/// `code` with `new` for each occurrence of the name `old` that follows the text `before`.
pub fn rename_after(code: &str, before: &str, old: &str, new: &str) -> String {
    let mut renamed = code.to_owned();
    for range in occurrences(code, old).into_iter().rev() {
        if code[..range.start].trim_ascii_end().ends_with(before) {
            renamed.replace_range(range, new);
        }
    }
    renamed
}

/// The types and traits that every module sees.
const PRELUDE: &str = "AsMut AsRef AsyncFn AsyncFnMut AsyncFnOnce Box Clone Copy Default \
    DoubleEndedIterator Drop Eq ExactSizeIterator Extend Fn FnMut FnOnce From FromIterator Future \
    Into IntoFuture IntoIterator Iterator Option Ord PartialEq PartialOrd Result Send Sized String \
    Sync ToOwned ToString TryFrom TryInto Unpin Vec";

/// `bound` with `super::` before each path that starts in the grammar's module. Such a path starts
/// with an import, or with a capitalised name that only a glob can have brought in.
pub fn from_inner_module(
    bound: &str,
    generics: &[String],
    is_imported: &dyn Fn(&str) -> bool,
) -> String {
    let mut moved = bound.to_owned();
    for lexeme in rust::scan(bound, false).unwrap_or_default().iter().rev() {
        let Range { start, end } = lexeme.range;
        let name = &bound[start..end];
        let starts_path = lexeme.kind == LexemeKind::Name
            && !bound[..start].trim_end().ends_with("::")
            && !bound[end..].trim_start().starts_with('=')
            && generics.iter().all(|generic| generic != name);
        let is_from_glob = name.starts_with(|c: char| c.is_ascii_uppercase())
            && PRELUDE.split(' ').all(|it| it != name);
        if starts_path && name == "self" {
            moved.replace_range(start..end, "super");
        } else if starts_path
            && (is_imported(name) || is_from_glob || name == "super" || name.starts_with("__"))
        {
            moved.insert_str(start, "super::");
        }
    }
    moved
}
