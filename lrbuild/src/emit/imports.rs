//! The grammar's `use` items.

use super::code::Code;
use super::input::Input;
use super::lints;
use super::origin::Origins;
use crate::base::{Collect, Index, Set};
use crate::syntax::rust::{self, Import, escaped};
use crate::syntax::tree::{Document, Text};

/// The name under which an `Error` of the grammar is imported, since the module's alias has that.
pub const IMPORTED_ERROR: &str = "__Error";

/// What the grammar's `use` items bring into scope.
pub struct Imports {
    /// The imports of each item.
    items: Vec<Vec<Import>>,
    names: Set<String>,
}

impl Imports {
    pub fn new(document: &Document) -> Self {
        let items: Vec<Vec<Import>> =
            document.uses.iter().map(|item| rust::imports(&item.text)).collect_vec();
        let names = items.iter().flatten().map(|import| import.name.clone()).collect();
        Self { items, names }
    }

    pub fn has(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    pub fn has_glob(&self) -> bool {
        self.has("*")
    }

    /// The imports of each `use` item, in the order of `Document::uses`.
    pub fn by_item(&self) -> &[Vec<Import>] {
        &self.items
    }

    /// How generated code spells a variable that it would call `name`.
    ///
    /// If a constant or a variant of that name is in scope, a pattern matches it and binds nothing.
    /// A glob can bring in any name.
    pub fn variable(&self, name: &str) -> String {
        if self.has_glob() || self.has(name) || is_prelude_variant(name) {
            format!("__{name}")
        } else {
            escaped(name)
        }
    }
}

pub fn is_prelude_variant(name: &str) -> bool {
    matches!(name, "Some" | "None" | "Ok" | "Err")
}

pub fn write(out: &mut Code, input: &Input<'_>, imports: &Imports, origins: &Origins<'_>) {
    // Two globs that both had a `Span` would make it ambiguous.
    if !imports.has_glob() {
        out.line("use __rt::prelude::*;");
    }
    out.gap();
    // Files that import each other may well use the same things, and Rust refuses a repeat.
    let mut seen = Set::default();
    for (item, all) in input.document.uses.iter().zip(&imports.items) {
        let new: Vec<&Import> =
            all.iter().filter(|import| seen.insert((&import.name, &import.path))).collect_vec();
        if new.is_empty() {
            continue;
        }
        lints::for_use_item(out);
        if new.len() == all.len() && new.iter().all(|import| import.name != "Error") {
            origins.copy(out, "", item, "");
        } else {
            origins.copy(out, "", &Text { text: use_item(&new), loc: item.loc }, "");
        }
    }
    mark_used(out, input, imports);
}

/// Keeps rustc from warning of imports that the grammar uses and the module may not.
fn mark_used(out: &mut Code, input: &Input<'_>, imports: &Imports) {
    // The module spells these its own way.
    const CONTAINERS: [&str; 3] = ["vec::Vec", "option::Option", "lrbuild_runtime::Spanned"];
    let marks_all = !imports.items.is_empty() && leaves_out_rules(input);
    let mut names = Vec::new();
    for Import { name, path } in imports.items.iter().flatten() {
        let is_container = CONTAINERS.iter().any(|container| path.ends_with(container));
        if (marks_all || is_container) && !matches!(name.as_str(), "*" | "_" | "Error") {
            names.push(name.clone());
        }
    }
    if !names.is_empty() {
        out.filled_list(&format!("::{}::__mark_used!(", input.runtime), &names, ");");
    }
}

/// Whether some rule is unused, so that its type and its actions are not in the module.
fn leaves_out_rules(input: &Input<'_>) -> bool {
    let nodes = input.lowered.productions.iter().flat_map(|origin| &origin.nodes);
    let used: Set<usize> = nodes.map(|node| node.rule.index()).collect();
    used.len() < input.document.rules.len()
}

fn use_item(imports: &[&Import]) -> String {
    let tree = |import: &&Import| {
        let Import { name, path } = import;
        if name == "Error" {
            format!("{path} as {IMPORTED_ERROR}")
        } else if path.rsplit("::").next() == Some(name) {
            path.clone()
        } else {
            format!("{path} as {name}")
        }
    };
    match imports.iter().map(tree).collect_vec().as_slice() {
        [only] => format!("use {only};"),
        trees => format!("use {{{}}};", trees.join(", ")),
    }
}
