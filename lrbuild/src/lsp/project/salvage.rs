//! Lowers as much of a faulty grammar as is sound, so that its types and sets can be shown.

use super::file::File;
use super::grammar::GrammarFiles;
use crate::base::Index;
use crate::diagnostic::{Diagnostics, Severity};
use crate::lower::semantics::{Declared, Parameter};
use crate::lower::types::Type;
use crate::lower::{self, Lowered, Scope};
use crate::lsp::index::Alternative;
use crate::settings::Limits;
use crate::source::Loc;
use crate::syntax::tree::{Arrow, Damage, Document};

/// How often faulty parts are dropped before giving up. Each round may bring more faults to light.
const MOST_ROUNDS: usize = 12;

/// Drops the parts of `document` that errors point at, until the rest can be lowered. Every rule is
/// then in the result, also one that is inline or that no entry point reaches.
pub fn salvage(document: &mut Document, limits: &Limits) -> Option<Lowered> {
    document.damage = Damage::default();
    for rule in &mut document.rules {
        (rule.is_inline, rule.is_entry) = (false, false);
    }
    for _ in 0..MOST_ROUNDS {
        document.rules.iter_mut().find(|rule| rule.parameters.is_empty())?.is_entry = true;
        let mut diagnostics = Diagnostics::default();
        if let Some(lowered) = lower::lower(document, Scope::Everything, limits, &mut diagnostics) {
            return Some(lowered);
        }
        let errors = diagnostics.list.iter().filter(|it| it.severity == Severity::Error);
        let places: Vec<Loc> = errors.filter_map(|it| Some(it.labels.first()?.loc)).collect();
        if !drop_parts(document, &places) {
            break;
        }
    }
    None
}

/// The types that an action works with.
pub struct Signature {
    pub bindings: Vec<Parameter>,
    pub result: Type,
    /// The context, the parameters and the generics of the grammar.
    pub declared: Declared,
    pub has_ast: bool,
}

/// The types of an alternative of `file`, whatever is wrong with its action. For a rule with
/// parameters they are those of its first use.
pub fn signature(
    grammar: &GrammarFiles,
    file: &File,
    alternative: &Alternative,
) -> Option<Signature> {
    let (text, symbols) = (file.text.as_str(), &alternative.symbols);
    let mended = format!("{} => {{}} {}", &text[..symbols.end], &text[alternative.range.end..]);
    let changed = Some((file.path.as_path(), mended.as_str()));
    let (mut loaded, files) = grammar.load_with(changed, &mut Diagnostics::default());
    let semantics = salvage(&mut loaded.document, &grammar.package.options.limits)?.semantics;
    let action = semantics.actions.iter().find(|action| {
        files[action.loc.file.index()].path == file.path
            && action.loc.start as usize == symbols.start
    })?;
    let (bindings, result) = (action.parameters.clone(), action.ty.clone());
    Some(Signature {
        bindings,
        result,
        declared: semantics.declared.clone(),
        has_ast: loaded.document.options.ast.is_some(),
    })
}

/// Drops each part that holds one of `places`. Gives whether there was any.
fn drop_parts(document: &mut Document, places: &[Loc]) -> bool {
    let mut is_changed = false;
    let mut is_sound = |part: Loc| {
        let is_hit = |at: &Loc| at.file == part.file && (part.start..=part.end).contains(&at.start);
        let is_sound = !places.iter().any(is_hit);
        is_changed |= !is_sound;
        is_sound
    };
    document.rules.retain(|rule| {
        is_sound(rule.name.loc) && rule.parameters.iter().all(|it| is_sound(it.loc))
    });
    for rule in &mut document.rules {
        rule.ty.take_if(|ty| !is_sound(ty.loc));
        for alternative in &mut rule.alternatives {
            alternative.prec.take_if(|prec| !is_sound(prec.loc));
            alternative.condition.take_if(|condition| !is_sound(condition.parameter.loc));
        }
        rule.alternatives.retain(|alternative| match &alternative.arrow {
            Arrow::Action(last) | Arrow::Fallible(last) | Arrow::Hook(last) => {
                is_sound(alternative.loc.to(last.loc))
            }
            _ => is_sound(alternative.loc),
        });
    }
    for token in &mut document.tokens {
        if !token.attributes.written.iter().all(|attribute| is_sound(attribute.loc)) {
            token.attributes = Default::default();
        }
    }
    document.tokens.retain(|token| is_sound(token.loc));
    document.precedence.retain(|level| is_sound(level.loc));
    document.modes.retain(|mode| is_sound(mode.loc));
    is_changed
}
