//! The tokens that could have come, and how a message sums them up.

use alloc::borrow::ToOwned;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::collect::Collect;
use crate::format::{
    Cell, Completions, Indentation, KindId, Language, NamedRule, ParseTable, Phrases, State,
    Vocabulary,
};

/// A list of more things than this is summed up, also where the grammar names no rule.
const SHORT_LIST: usize = 4;
/// So many signs that each go on with what has begun are "an operator".
const MANY_OPERATORS: usize = 4;
const OPERATOR: &str = "an operator";
/// A list of no more things than this already says what is likely missing.
const FEW_THINGS: usize = 3;

/// The tables that messages are made of.
#[derive(Clone, Copy)]
pub struct Wording<'a> {
    pub table: &'a ParseTable<'a>,
    pub vocabulary: &'a Vocabulary<'a>,
    pub completions: &'a Completions<'a>,
    pub phrases: Option<&'a Phrases<'a>>,
    pub indentation: Option<&'a Indentation<'a>>,
}

impl<'a> Wording<'a> {
    #[inline]
    pub fn of(language: &'a impl Language) -> Self {
        Self {
            table: language.tables(),
            vocabulary: language.vocabulary(),
            completions: language.endings(),
            phrases: language.phrases(),
            indentation: language.indentation(),
        }
    }

    /// Whether `kind` opens or closes a block under `#![indentation]`.
    pub fn is_indent_or_dedent(&self, kind: KindId) -> bool {
        self.indentation.is_some_and(|rule| kind == rule.indent || kind == rule.dedent)
    }

    /// Whether `token` would be the first symbol of a production, and not go on with one.
    fn starts_production(&self, token: Expected) -> bool {
        let shift = self.table.action(Cell::enter(token.state), token.kind);
        match (shift.pushes(), shift.reduces()) {
            (true, true) => self.table.production(shift.production()).len == 1,
            (true, false) => self.completions.of(shift.state()).iter().all(|it| it.slots == 1),
            (false, _) => shift.is_fork(),
        }
    }
}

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
        wording: Wording<'_>,
        state_for: &mut dyn FnMut(KindId) -> Option<State>,
    ) -> Vec<Self> {
        // `$` reads best at the end.
        let tokens = wording.table.kinds().tokens().chain([KindId::END]);
        let typed = tokens.filter(|&kind| Some(kind) != wording.vocabulary.error_token());
        typed.filter_map(|kind| Some(Self { kind, state: state_for(kind)? })).collect_vec()
    }
}

/// A token or a group of tokens, as a message calls it.
struct Item {
    words: String,
    /// Whether it is among the last to be left out of a list that is too long.
    is_vital: bool,
}

/// What can come next, in words.
pub struct Summary(Vec<Item>);

impl Summary {
    pub fn new(wording: Wording<'_>, expected: &[Expected]) -> Self {
        let (mut summary, mut unlisted) = (Self(Vec::new()), expected.to_vec());
        for rule in wording.vocabulary.titles {
            if stands_for_some(rule, expected, &unlisted) {
                unlisted.retain(|token| !rule.first.contains(&token.kind.0));
                summary.add(rule.text, true);
            }
        }
        if summary.0.len() + unlisted.len() > SHORT_LIST {
            summary.add_groups(wording, &mut unlisted);
        }
        for Expected { kind, .. } in unlisted {
            let info = wording.vocabulary.info(kind);
            match info.title {
                _ if kind == KindId::END => summary.add("the end of the input", true),
                Some(title) => summary.add(title, info.is_terminator() || !info.is_literal),
                None => summary.add(&info.describe(), info.is_terminator() || !info.is_literal),
            }
        }
        summary
    }

    fn add(&mut self, words: &str, is_vital: bool) {
        if self.0.iter().all(|item| item.words != words) {
            self.0.push(Item { words: words.to_owned(), is_vital });
        }
    }

    /// Sums up those of `unlisted` that start one construct, and those that are operators.
    fn add_groups(&mut self, wording: Wording<'_>, unlisted: &mut Vec<Expected>) {
        let info = |token: &Expected| wording.vocabulary.info(token.kind);
        let is_operator = |token: &Expected| info(token).is_operator();
        // Signs alone may start a rule too, but that is a rule of operators.
        let phrase = |token: &Expected| match info(token).is_terminator() {
            false if wording.starts_production(*token) => wording.phrases?.of(token.state),
            _ => None,
        };
        let phrases = unlisted.iter().map(phrase).collect_vec();
        let mut is_summed_up = alloc::vec![false; unlisted.len()];
        for (first, &phrase) in phrases.iter().enumerate() {
            let (Some(text), false) = (phrase, phrases[..first].contains(&phrase)) else {
                continue;
            };
            let group = (first..phrases.len()).filter(|&it| phrases[it] == phrase).collect_vec();
            if group.len() > 2 && !group.iter().all(|&it| is_operator(&unlisted[it])) {
                group.iter().for_each(|&it| is_summed_up[it] = true);
                text.split(" or ").for_each(|words| self.add(words, true));
            }
        }
        let mut is_summed_up = is_summed_up.into_iter();
        unlisted.retain(|_| is_summed_up.next() == Some(false));
        if unlisted.iter().filter(|token| is_operator(token)).count() >= MANY_OPERATORS {
            unlisted.retain(|token| !is_operator(token));
            self.add(OPERATOR, true);
        }
    }

    /// Whether the list is short, and nothing in it only goes on with what could well end here.
    pub fn is_telling(&self) -> bool {
        self.0.len() <= FEW_THINGS && self.0.iter().all(|item| item.words != OPERATOR)
    }

    /// The whole list, as "a, b or c". `None` if nothing is expected.
    pub fn in_full(&self) -> Option<String> {
        let words = self.0.iter().map(|item| item.words.clone()).collect_vec();
        Some(match words.split_last()? {
            (only, []) => only.clone(),
            (last, others) => format!("{} or {last}", others.join(", ")),
        })
    }

    /// The list as "a, b or 7 more", with as many things as fit in `room` characters.
    pub fn shortened(&self, room: usize) -> String {
        let mut room = room.saturating_sub(" or 100 more".len()) + ", ".len();
        let mut is_kept = alloc::vec![false; self.0.len()];
        for wants_vital in [true, false] {
            for (item, is_kept) in self.0.iter().zip(&mut is_kept) {
                let length = item.words.chars().count() + ", ".len();
                if item.is_vital == wants_vital && length <= room {
                    (*is_kept, room) = (true, room - length);
                }
            }
        }
        let kept = self.0.iter().zip(is_kept).filter(|(_, is_kept)| *is_kept);
        let kept = kept.map(|(item, _)| item.words.clone()).collect_vec();
        match (kept.len(), self.0.len() - kept.len()) {
            (0, _) => "something else".to_owned(),
            (_, more) => format!("{} or {more} more", kept.join(", ")),
        }
    }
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
