//! Definitions, references and highlights.

use gen_lsp_types as lsp;

use super::view::View;
use crate::lsp::index::Role;
use crate::lsp::project::{Workspace, uri};
use crate::lsp::text::touches;

pub fn definition(view: &View<'_>, offset: usize) -> Vec<lsp::Location> {
    let index = view.file.index();
    if let Some((name, _)) = index.imports.iter().find(|(_, range)| touches(range, offset)) {
        let path = uri::identity(&view.file.path.with_file_name(name));
        let imported = view.files.iter().filter(|file| file.path == path);
        return imported.map(|file| view.client.location(file, &(0..0))).collect();
    }
    let Some(mention) = index.mention_at(offset) else { return Vec::new() };
    let declarations = view.declarations(mention.namespace, &mention.name).into_iter();
    declarations.map(|(file, it)| view.client.location(file, &it.range)).collect()
}

pub fn references(
    view: &mut View<'_>,
    workspace: &mut Workspace,
    offset: usize,
    with_declarations: bool,
) -> Vec<lsp::Location> {
    let Some(mention) = view.file.index().mention_at(offset).cloned() else { return Vec::new() };
    view.widen(workspace, &mention);
    let mut mentions = view.mentions(mention.namespace, &mention.name);
    if !with_declarations {
        let declarations = view.declarations(mention.namespace, &mention.name);
        mentions.retain(|(_, it)| declarations.iter().all(|(_, other)| !std::ptr::eq(*it, *other)));
    }
    mentions.into_iter().map(|(file, it)| view.client.location(file, &it.range)).collect()
}

pub fn highlights(view: &View<'_>, offset: usize) -> Vec<lsp::DocumentHighlight> {
    let index = view.file.index();
    let Some(mention) = index.mention_at(offset) else { return Vec::new() };
    let same = index
        .mentions
        .iter()
        .filter(|it| it.namespace == mention.namespace && it.name == mention.name);
    same.map(|it| lsp::DocumentHighlight {
        range: view.file.text.range(&it.range, view.client.encoding),
        kind: Some(match it.role {
            Role::Declares => lsp::DocumentHighlightKind::Write,
            _ => lsp::DocumentHighlightKind::Read,
        }),
    })
    .collect()
}
