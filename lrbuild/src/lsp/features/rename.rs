//! Renames a rule, a token, a mode, a fragment, a parameter, a label or a binding.

use std::sync::Arc;

use gen_lsp_types as lsp;

use super::view::View;
use crate::lower::BuiltIn;
use crate::lsp::client::Edit;
use crate::lsp::index::{Mention, Namespace, Role, may_use};
use crate::lsp::project::{File, Workspace};
use crate::syntax::rust;

/// The name at a cursor, or why it cannot be renamed.
fn target(view: &View<'_>, offset: usize) -> Result<Mention, String> {
    let mention = view.file.index().mention_at(offset).ok_or("there is no name here")?;
    let Mention { name, namespace, .. } = mention;
    match namespace {
        Namespace::Literal => {
            Err("a literal is the text that it matches, so it has no name".into())
        }
        Namespace::Mode if name == "main" => Err("the mode `main` is built in".into()),
        _ if view.declarations(*namespace, name).is_empty() => {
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
    let is_binding = matches!(target.namespace, Namespace::Binding(_));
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
        view.mentions(target.namespace, &target.name).into_iter().map(edit).collect();
    Ok(view.client.workspace_edit(&edits))
}

/// Whether some name would change its meaning if `target` were called `new`.
fn is_taken(view: &View<'_>, target: &Mention, new: &str) -> bool {
    let index = view.file.index();
    match target.namespace {
        // A name that is used and not declared is free, unless it is a built-in.
        Namespace::Symbol => {
            let is_built_in = BuiltIn::named(new).is_some();
            let is_hidden = |(file, mention): (&Arc<File>, &Mention)| {
                let rule = file.index().rule_before(mention.range.start);
                rule.is_some_and(|rule| {
                    mention.role == Role::Refers
                        && rule.range.contains(&mention.range.start)
                        && rule.parameters.iter().any(|parameter| parameter == new)
                })
            };
            !view.declarations(Namespace::Symbol, new).is_empty()
                || is_built_in && !view.mentions(Namespace::Symbol, new).is_empty()
                || view.mentions(Namespace::Symbol, &target.name).into_iter().any(is_hidden)
        }
        Namespace::Mode if new == "main" => true,
        Namespace::Parameter(start) => index.rule_before(start).is_some_and(|rule| {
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
                    .any(|it| it.namespace == Namespace::Symbol && it.name == new)
        }),
        Namespace::Binding(start) => {
            let action = index.alternative_before(start).and_then(|it| it.action.as_ref());
            !view.declarations(target.namespace, new).is_empty()
                || action.is_some_and(|action| may_use(view.file.slice(action), new))
        }
        namespace => !view.declarations(namespace, new).is_empty(),
    }
}
