//! Code actions: one for each fix that a diagnostic carries.

use std::ops::Range;

use gen_lsp_types as lsp;

use super::view::View;
use crate::base::text::{clipped, closest};
use crate::diagnostic::{Fix, Loss, TextEdit};
use crate::lsp::checks::{Finding, Publisher, Relocator};
use crate::lsp::client::Edit;
use crate::lsp::index::{ItemKind, Role};
use crate::lsp::project::Workspace;
use crate::source::Loc;

/// The fixes of the diagnostics that touch `bytes`.
pub fn actions(
    view: &View<'_>,
    workspace: &mut Workspace,
    publisher: &Publisher,
    bytes: &Range<usize>,
) -> Vec<lsp::CodeAction> {
    let (mut relocator, mut actions) = (Relocator::new(workspace), Vec::<lsp::CodeAction>::new());
    for finding in publisher.fixable(&view.file.path) {
        let Some((_, range)) = relocator.place(finding, finding.loc()) else { continue };
        if range.start > bytes.end || bytes.start > range.end {
            continue;
        }
        let respelled = respelling(view, finding, range.start);
        let fixes = finding.diagnostic.fixes.iter().chain(&respelled);
        for (rank, fix) in fixes.filter(|fix| !fix.edits.is_empty()).enumerate() {
            let edits = fix.edits.iter().map(|edit| {
                let (file, range) = relocator.place(finding, edit.loc)?;
                Some(Edit { file, range, replacement: edit.replacement.clone() })
            });
            let Some(edits) = edits.collect::<Option<Vec<Edit>>>() else { continue };
            let edit = Some(view.client.workspace_edit(&edits));
            let diagnostic = relocator.diagnostic(finding, view.client);
            // One edit often settles several conflicts.
            if let Some(same) = actions.iter_mut().find(|action| action.edit == edit) {
                same.diagnostics.get_or_insert_default().extend(diagnostic);
                continue;
            }
            let is_safe = !matches!(fix.loss, Loss::Input(_)) && !fix.reorders_actions;
            actions.push(lsp::CodeAction {
                title: title(fix),
                kind: Some(lsp::CodeActionKind::QuickFix),
                diagnostics: Some(diagnostic.into_iter().collect()),
                is_preferred: (rank == 0 && is_safe && finding.source == "lrbuild").then_some(true),
                edit,
                ..Default::default()
            });
        }
    }
    actions
}

/// The fix's message, with what it costs.
fn title(fix: &Fix) -> String {
    let mut title = fix.message.replace('\n', " ");
    if let Some(first) = title.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    match &fix.loss {
        Loss::Input(tokens) if tokens.is_empty() => title += " (then refuses the empty input)",
        Loss::Input(tokens) => {
            title += &format!(" (then refuses `{}`)", clipped(&tokens.join(" "), 80))
        }
        Loss::Nothing | Loss::Unknown => {}
    }
    if fix.reorders_actions {
        title += " (changes the order of actions)";
    }
    title
}

/// The nearest name, if the finding starts at one that nothing declares.
fn respelling(view: &View<'_>, finding: &Finding, start: usize) -> Option<Fix> {
    let mention = view.file.index().mention_at(start).filter(|it| it.range.start == start)?;
    let is_unknown = finding.diagnostic.message.contains(&format!("`{}`", mention.name))
        && mention.role == Role::Refers
        && view.declarations(mention.namespace, &mention.name).is_empty();
    if !is_unknown {
        return None;
    }
    let items = view.items(mention.namespace).filter(|(_, item)| item.kind != ItemKind::Skip);
    let near = closest(&mention.name, items.map(|(_, item)| item.name.as_str()))?;
    let loc = Loc { end: finding.loc().start + mention.range.len() as u32, ..finding.loc() };
    let fix = Fix::new(format!("write `{near}`"), [TextEdit::replace(loc, near)]);
    finding.diagnostic.fixes.is_empty().then_some(fix)
}
