//! Keeps the names in the user's Rust from meaning something of the generated module.
//!
//! The module has its own `Error`, `SyntaxKind` and `…Push`, which hide those of a glob and clash
//! with an import. An action has a variable `span`, which hides a function of that name.

use super::code::Code;
use super::output::Caveat;
use super::tree::Grammar;
use crate::base::Map;
use crate::syntax::rust::{self, Import};
use crate::syntax::tree::Text;

#[derive(Default)]
pub struct Clashes {
    /// What is written for each name that would clash.
    renamed: Map<String, String>,
    /// The names among those that a `use` item imports by name.
    imported: Vec<String>,
    pub caveats: Vec<Caveat>,
}

impl Clashes {
    pub fn new(grammar: &Grammar) -> Self {
        let imports: Vec<Import> =
            grammar.uses().flat_map(|item| rust::imports(&item.text)).collect();
        let mut globs: Vec<&str> =
            imports.iter().filter_map(|it| it.path.strip_suffix("::*")).collect();
        globs.retain(|path| !path.contains("lalrpop_util"));
        let pieces: Vec<(&Text, Code<'_>)> =
            grammar.rust().map(|it| (it, Code::new(&it.text))).collect();
        let error_type = grammar.declared_error_type();
        let entries = grammar.rules.iter().filter(|rule| rule.is_entry());
        let pushes = entries.take(1000).map(|rule| format!("{}Push", rule.name.text));

        let mut clashes = Self::default();
        for name in ["Error".to_owned(), "SyntaxKind".to_owned()].into_iter().chain(pushes) {
            if imports.iter().any(|import| import.name == name) {
                // The module takes care of `use a::Error; type Error = Error;`.
                if name != "Error" || error_type.is_none_or(|ty| ty.text != name) {
                    clashes.renamed.insert(name.clone(), format!("Own{name}"));
                    clashes.imported.push(name);
                }
                continue;
            }
            let names_type = |code: &Code<'_>| {
                code.text.contains(&name) && code.free(&name).any(|at| is_type(code, at))
            };
            let Some((first, _)) = pieces.iter().find(|(_, code)| names_type(code)) else {
                continue;
            };
            let Some(glob) = likeliest(&globs, &name) else { continue };
            if globs.len() > 1 {
                let what =
                    format!("`{name}` is taken to come from `{glob}`, as the module has its own");
                clashes.caveats.push(Caveat::new(
                    &what,
                    first.loc,
                    "correct the path if another `*` has it",
                ));
            }
            clashes.renamed.insert(name.clone(), format!("{glob}::{name}"));
        }
        clashes
    }

    /// A type, a pattern or an action, with the names replaced.
    pub fn rewrite(&self, text: &str) -> String {
        let code = Code::new(text);
        let edits = code.indices().filter_map(|at| {
            let name = code.get(at);
            let new = self.renamed.get(name)?;
            let is_meant = is_type(&code, at)
                || self.imported.iter().any(|it| it == name) && code.get(at + 1) == "(";
            (is_meant && code.is_free(at, name)).then(|| code.replace(at..at + 1, new))
        });
        code.edited(edits.collect())
    }

    /// A `use` item, in which each name that would clash gets another.
    pub fn use_item(&self, text: &str) -> String {
        let code = Code::new(text);
        let edits = code.indices().filter_map(|at| {
            let name = code.get(at);
            let is_imported = self.imported.iter().any(|it| it == name);
            let is_leaf = matches!(code.get(at + 1), "," | "}" | ";");
            if !is_imported || !is_leaf {
                return None;
            }
            let new = self.renamed.get(name)?;
            let text =
                if code.follows(at, "as") { new.clone() } else { format!("{name} as {new}") };
            Some(code.replace(at..at + 1, text))
        });
        code.edited(edits.collect())
    }
}

/// Whether the name at `at` may be a type. One that is called is a value, which an alias does not
/// hide, and one before `=` is an associated type.
fn is_type(code: &Code<'_>, at: usize) -> bool {
    code.get(at + 1) != "("
        && !(code.get(at + 1) == "=" && code.get(at + 2) != "=" && code.get(at + 2) != ">")
}

/// The glob that most likely has `name`: one whose path speaks of it, or else the first that is
/// neither of the standard library nor of an enum.
fn likeliest<'g>(globs: &[&'g str], name: &str) -> Option<&'g str> {
    let start = name.chars().take(3).collect::<String>().to_lowercase();
    let rank = |path: &&str| {
        let last = path.rsplit("::").next().unwrap_or_default();
        (last.starts_with(char::is_uppercase), path.starts_with("std::"), !last.contains(&start))
    };
    globs.iter().copied().min_by_key(rank)
}

/// An action in which a function `span` from the grammar's imports is named by its path.
pub fn uncover_span(text: &str) -> String {
    let code = Code::new(text);
    if !text.contains("span") || code.free("span").any(|at| code.is_declaration(at)) {
        return text.to_owned();
    }
    let calls = code
        .free("span")
        .filter(|&at| code.get(at + 1) == "(" || code.after(at + 1, ": : <").is_some());
    code.edited(calls.map(|at| code.replace(at..at + 1, "self::span")).collect())
}
