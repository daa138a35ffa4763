//! The tokens that could have come, and how a message sums them up.

use alloc::borrow::ToOwned;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::format::{KindId, Kinds, NamedRule, State, Vocabulary};

/// How many things a message lists as expected.
const MOST_LISTED: usize = 12;

/// A token that can come next.
#[derive(Clone, Copy)]
pub struct Expected {
    pub kind: KindId,
    /// The state in which it would be shifted or accepted.
    pub state: State,
}

impl Expected {
    /// All tokens for which `state_for` finds a state, in the order in which messages list them.
    pub fn all(
        kinds: Kinds,
        vocabulary: &Vocabulary<'_>,
        state_for: &mut dyn FnMut(KindId) -> Option<State>,
    ) -> Vec<Self> {
        // `$` reads best at the end.
        let tokens = kinds.tokens().chain([KindId::END]);
        let typed = tokens.filter(|&kind| Some(kind) != vocabulary.error_token());
        typed.filter_map(|kind| Some(Self { kind, state: state_for(kind)? })).collect()
    }
}

/// A token or a rule, as a message calls it.
struct Item {
    words: String,
    /// Whether it is listed however many others there are.
    is_vital: bool,
}

/// "`)` or an expression". `None` if nothing is expected.
pub fn summary(vocabulary: &Vocabulary<'_>, expected: &[Expected]) -> Option<String> {
    let mut unlisted = expected.to_vec();
    let mut items = Vec::new();
    for rule in vocabulary.titles {
        if stands_for_some(rule, expected, &unlisted) {
            unlisted.retain(|token| !rule.first.contains(&token.kind.0));
            items.push(Item { words: rule.text.to_owned(), is_vital: true });
        }
    }
    for Expected { kind, .. } in unlisted {
        let info = vocabulary.token(kind)?;
        let words = match info.title {
            _ if kind == KindId::END => "the end of the input".to_owned(),
            Some(title) => title.to_owned(),
            None => info.describe(),
        };
        if info.title.is_none() || items.iter().all(|item| item.words != words) {
            items.push(Item { words, is_vital: kind == KindId::END || info.is_terminator() });
        }
    }
    list(&items)
}

/// Whether `rule` can start here, and would sum up any of the `unlisted` tokens.
fn stands_for_some(rule: &NamedRule<'_>, expected: &[Expected], unlisted: &[Expected]) -> bool {
    let starts_rule = |token: &&Expected| rule.first.contains(&token.kind.0);
    let is_listed = |token: &Expected| unlisted.iter().all(|other| other.kind != token.kind);
    unlisted.iter().any(|token| starts_rule(&token))
        && expected.iter().filter(starts_rule).count() == rule.first.len()
        && expected
            .iter()
            .filter(starts_rule)
            .any(|it| rule.may_start_in(it.state) || is_listed(it))
}

/// "a, b or c", or "a, b or 7 more".
fn list(items: &[Item]) -> Option<String> {
    let vital = items.iter().filter(|item| item.is_vital).count();
    // "Or 1 more" is no shorter than its name.
    let all_fit = items.len() == MOST_LISTED + 1;
    let mut room = if all_fit { usize::MAX } else { MOST_LISTED.saturating_sub(vital) };
    let (mut listed, mut more) = (Vec::new(), 0);
    for Item { words, is_vital } in items {
        if !is_vital && room == 0 {
            more += 1;
        } else if !listed.contains(&words.as_str()) {
            listed.push(words);
            room -= usize::from(!is_vital);
        }
    }
    Some(match (listed.split_last()?, more) {
        ((&only, []), _) => only.to_owned(),
        ((last, others), 0) => format!("{} or {last}", others.join(", ")),
        (_, more) => format!("{} or {more} more", listed.join(", ")),
    })
}
