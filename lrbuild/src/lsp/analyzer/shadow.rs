//! The text that rust-analyzer is shown in the place of one Rust file.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use crate::lower::semantics::{Given, GrammarParameters};
use crate::lsp::features::View;
use crate::lsp::index::Zone;
use crate::lsp::project::{File, Signature, Workspace, files_under, signature, uri};
use crate::lsp::text::{Text, touches};
use crate::syntax::rust::{self, LexemeKind, LongStrings};

pub struct Shadow {
    /// The Rust file as it is saved, and the grammar's file.
    pub host: Arc<File>,
    pub grammar: Arc<File>,
    /// The host's text with the module in it.
    pub text: Text,
    /// Where that module is in `text`.
    added: Range<usize>,
    /// The copied code: where it is in the grammar, and where it starts in `text`.
    code: Range<usize>,
    copy: usize,
}

impl Shadow {
    /// The shadow for a cursor, if that is in an action, a type or a `use` item of a package.
    pub fn new(view: &View<'_>, workspace: &mut Workspace, offset: usize) -> Option<Self> {
        let (index, grammar) = (view.file.index(), &view.grammars[0]);
        let (code, zone) = index.zones_at(offset).into_iter().next()?;
        let (before, after) = match zone {
            Zone::Action => {
                let alternative = index.alternative_before(offset)?;
                let head = match signature(grammar, &view.file, alternative) {
                    Some(signature) => {
                        let is_fallible = view.file.text.before(code.start).ends_with("=>?");
                        typed_head(&signature, is_fallible)
                    }
                    None => {
                        let names = alternative
                            .bindings
                            .iter()
                            .map(|(name, _)| rust::escaped(name) + ": _, ");
                        format!("fn __action({}span: Span) {{ let _ = ", names.collect::<String>())
                    }
                };
                (head, "\n; }")
            }
            Zone::Type => ("type __Type<'input> = ".to_owned(), "\n;"),
            Zone::Use => (String::new(), "\n"),
            _ => return None,
        };
        let name = grammar.root().path.file_stem()?.to_str()?;
        let (host, start, module) = find_host(workspace, grammar.package.folder()?, name)?;

        let mut added =
            String::from("\nmod __lrbuild {\nuse ::lrbuild_runtime::__private::prelude::*;\n");
        added += "use ::lrbuild_runtime::__private as __rt;\n";
        added.extend(module.map(|module| format!("use super::{module}::*;\n")));
        for file in grammar.files.iter() {
            for (item, _) in file.index().zones.iter().filter(|(_, zone)| *zone == Zone::Use) {
                if file.path != view.file.path || *item != code {
                    added += &format!("{}\n", file.slice(item));
                }
            }
        }
        added += &before;
        let copy = start + added.len();
        added += &format!("{}{after}\n}}\n", view.file.slice(&code));
        let (head, tail) = host.text.as_str().split_at(start);
        let text = Text::new(&format!("{head}{added}{tail}"));
        Some(Self {
            host,
            grammar: view.file.clone(),
            text,
            added: start..start + added.len(),
            code,
            copy,
        })
    }

    /// Where an offset of the grammar's code is in the shadow.
    pub fn offset(&self, offset: usize) -> usize {
        self.copy + offset - self.code.start
    }

    /// The place that some bytes of the shadow stand for, unless they are made up.
    pub fn origin(&self, bytes: &Range<usize>) -> Option<(&Arc<File>, Range<usize>)> {
        let copied = self.copy..self.copy + self.code.len();
        let moved = |from: usize, to: usize| bytes.start - from + to..bytes.end - from + to;
        if touches(&copied, bytes.start) && touches(&copied, bytes.end) {
            Some((&self.grammar, moved(self.copy, self.code.start)))
        } else if bytes.start >= self.added.end {
            Some((&self.host, moved(self.added.end, self.added.start)))
        } else {
            (bytes.start < self.added.start)
                .then(|| (&self.host, bytes.start..bytes.end.min(self.added.start)))
        }
    }
}

/// The start of a function that has the bindings for parameters, up to the action's code.
fn typed_head(
    Signature { bindings, result, declared, .. }: &Signature,
    is_fallible: bool,
) -> String {
    let is_bound = |name: &str| bindings.iter().any(|binding| binding.name == name);
    let mut parameters: Vec<String> = (bindings.iter())
        .map(|it| {
            format!("{}{}: {}", if it.is_mut { "mut " } else { "" }, rust::escaped(&it.name), it.ty)
        })
        .collect();
    let GrammarParameters { types, predicates, values } =
        declared.parameters.clone().unwrap_or_default();
    for Given { name, passing, ty } in values.iter().filter(|it| !is_bound(&it.name)) {
        parameters.push(format!("{}: {}{ty}", rust::escaped(name), passing.reference("")));
    }
    let is_free = |name: &str| !is_bound(name) && values.iter().all(|it| it.name != name);
    if is_free("span") {
        parameters.push("span: Span".to_owned());
    }
    if is_free("ctx") {
        parameters.extend(declared.context.iter().map(|ty| format!("ctx: &mut {ty}")));
    }
    let generics = [&["'input".to_owned()][..], &declared.lifetimes, &types].concat().join(", ");
    let result = if is_fallible { format!("Result<{result}, _>") } else { result.to_string() };
    let (parameters, bounds) = (parameters.join(", "), predicates.join(", "));
    format!("fn __action<{generics}>({parameters}) where {bounds} {{ let _: {result} = ")
}

/// The Rust file that declares the module of the grammar `name`, the offset after that item, and
/// the module's name. If no file does, it is the end of the crate's root.
fn find_host(
    workspace: &mut Workspace,
    package: &Path,
    name: &str,
) -> Option<(Arc<File>, usize, Option<String>)> {
    let mut paths = files_under(package, "rs", true);
    paths.sort_by_key(|path| !path.starts_with(package.join("src")));
    let files = paths.iter().filter_map(|path| workspace.file(&uri::identity(path)));
    let files: Vec<Arc<File>> = files.filter(|file| file.text.as_str().contains(name)).collect();
    // `mod name;` counts last, as a folder's module often has the name of the grammar in it.
    for find in [inclusion, declaration] {
        for file in &files {
            let text = file.text.as_str();
            let (mut lexemes, _) = rust::split(text, LongStrings::Trust);
            lexemes.retain(|it| !it.kind.is_trivia() && it.kind != LexemeKind::OuterDoc);
            let words: Vec<&str> = lexemes.iter().map(|it| &text[it.range.clone()]).collect();
            if let Some((last, module)) = find(&words, name) {
                return Some((file.clone(), lexemes[last].range.end, Some(module)));
            }
        }
    }
    let roots = ["src/lib.rs", "src/main.rs"].map(|root| uri::identity(&package.join(root)));
    let root = roots.iter().find_map(|root| workspace.file(root))?;
    let end = root.text.as_str().len();
    Some((root, end, None))
}

/// The index of the `;` after `include_parser!(name)`, and the module's name.
fn inclusion(words: &[&str], name: &str) -> Option<(usize, String)> {
    let mut calls =
        (0..words.len()).filter(|&at| words[at..].starts_with(&["include_parser", "!"]));
    calls.find_map(|at| {
        let end = at + words[at..].iter().position(|word| *word == ";")?;
        let (module, path) = match &words[at..end] {
            [.., module, ",", path, ")"] | [.., module, ",", path, ",", ")"]
                if path.starts_with('"') =>
            {
                (module, path)
            }
            [.., module, ",", ")"] | [.., module, ")"] => (module, module),
            _ => return None,
        };
        (path.trim_matches('"').rsplit('/').next() == Some(name))
            .then(|| (end, (*module).to_owned()))
    })
}

/// As `inclusion`, for `mod name;`, which declares a committed module.
fn declaration(words: &[&str], name: &str) -> Option<(usize, String)> {
    Some((words.windows(3).position(|it| it == ["mod", name, ";"])? + 2, name.to_owned()))
}
