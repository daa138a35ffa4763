//! Lowers as much of a faulty grammar as is sound, so that its types and sets can be shown.

use crate::diagnostic::{Diagnostics, Severity};
use crate::lower::{self, Lowered, Scope};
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
