//! Renames a rule, a token, a mode, a fragment, a parameter, a label or a binding.

use std::sync::Arc;

use gen_lsp_types as lsp;

use super::view::View;
use crate::lsp::client::Edit;
use crate::lsp::index::{Mention, Role, Space};
use crate::lsp::project::{File, Workspace};
use crate::syntax::rust::{self, LexemeKind};

/// The name at a cursor, or why it cannot be renamed.
fn target(view: &View<'_>, offset: usize) -> Result<Mention, String> {
    let mention = view.file.index().mention_at(offset).ok_or("there is no name here")?;
    let Mention { name, space, .. } = mention;
    match space {
        Space::Literal => Err("a literal is the text that it matches, so it has no name".into()),
        Space::Mode if name == "main" => Err("the mode `main` is built in".into()),
        _ if view.declarations(*space, name).is_empty() => {
            Err(format!("`{name}` is not declared in this grammar"))
        }
        _ => Ok(mention.clone()),
    }
}

pub fn prepare(view: &View<'_>, offset: usize) -> Result<lsp::Range, String> {
    Ok(view.file.text.range(&target(view, offset)?.range, view.client.encoding))
}

pub fn rename(
    view: &mut View<'_>,
    workspace: &mut Workspace,
    offset: usize,
    new_name: &str,
) -> Result<lsp::WorkspaceEdit, String> {
    let target = target(view, offset)?;
    let new = new_name.strip_prefix("r#").unwrap_or(new_name);
    let is_binding = matches!(target.space, Space::Binding(_));
    if !rust::is_identifier(new) || is_binding && rust::is_reserved(new) {
        return Err(format!("`{new_name}` cannot be a name here"));
    }
    view.widen(workspace, &target);
    if new != target.name && is_taken(view, &target, new) {
        return Err(format!("`{new}` already means something else here"));
    }
    let edit = |(file, mention): (&_, &Mention)| {
        let old = || rust::escaped(&mention.name);
        let replacement = match mention.role {
            Role::Shorthand => format!("{}: {}", old(), rust::escaped(new)),
            Role::Refers if is_binding => rust::escaped(new),
            _ => new.to_owned(),
        };
        Edit { file: Arc::clone(file), range: mention.range.clone(), replacement }
    };
    let edits: Vec<Edit> =
        view.mentions(target.space, &target.name).into_iter().map(edit).collect();
    Ok(view.client.workspace_edit(&edits))
}

/// Whether some name would change its meaning if `target` were called `new`.
fn is_taken(view: &View<'_>, target: &Mention, new: &str) -> bool {
    let index = view.file.index();
    match target.space {
        // A name that is used and not declared is free, unless it is a built-in.
        Space::Symbol => {
            let is_built_in = crate::lower::BuiltIn::named(new).is_some();
            let is_hidden = |(file, mention): (&Arc<File>, &Mention)| {
                let rule = file.index().rule_before(mention.range.start);
                rule.is_some_and(|rule| {
                    mention.role == Role::Refers
                        && rule.range.contains(&mention.range.start)
                        && rule.parameters.iter().any(|parameter| parameter == new)
                })
            };
            !view.declarations(Space::Symbol, new).is_empty()
                || is_built_in && !view.mentions(Space::Symbol, new).is_empty()
                || view.mentions(Space::Symbol, &target.name).into_iter().any(is_hidden)
        }
        Space::Mode if new == "main" => true,
        Space::Parameter(start) => index.rule_before(start).is_some_and(|rule| {
            // A parameter hides a symbol, and also a Rust type in the rule's own.
            let in_rule =
                |it: &&Mention| rule.range.contains(&it.range.start) && it.range != rule.name_range;
            let mut header = view
                .file
                .slice(&(rule.name_range.end..rule.header.end))
                .split(|c| !unicode_ident::is_xid_continue(c));
            header.any(|word| word == new)
                || index
                    .mentions
                    .iter()
                    .filter(in_rule)
                    .any(|it| it.space == Space::Symbol && it.name == new)
        }),
        Space::Binding(start) => {
            let action = index.alternative_before(start).and_then(|it| it.action.as_ref());
            !view.declarations(target.space, new).is_empty()
                || action.is_some_and(|action| has_variable(view.file.slice(action), new))
        }
        space => !view.declarations(space, new).is_empty(),
    }
}

/// Whether Rust code may use `name` for a variable or a function, which a binding would hide.
fn has_variable(code: &str, name: &str) -> bool {
    let (mut lexemes, _) = rust::split(code, rust::LongStrings::Trust);
    lexemes.retain(|lexeme| !lexeme.kind.is_trivia());
    lexemes.iter().any(|lexeme| {
        let (before, word) = (code[..lexeme.range.start].trim_end(), &code[lexeme.range.clone()]);
        let is_member = before.ends_with('.') && !before.ends_with("..") || before.ends_with("::");
        match lexeme.kind {
            LexemeKind::Name => !is_member && word == rust::escaped(name),
            _ => word.contains(&format!("{{{name}}}")) || word.contains(&format!("{{{name}:")),
        }
    })
}
