//! Fixes for conflicts. A fix is safe, or it says what it costs.
//!
//! `candidates` proposes a `Change` for each case, and `trial` makes it to a copy of the grammar.
//! It is offered only if the copy lacks the conflicts, has no new one, still reduces every
//! alternative, and overturns nothing that declared precedence had decided. `cost` then proves
//! that no input is lost or looks for one that is, and `action_order` sees whether actions run in
//! another order. `offer` words the result; `spelling` and `text_edits` write the change down, for
//! people and for programs. `advise` runs these steps. `forking` proposes `#[fork]`, which works
//! where nothing else does, and `accept` is the last resort, `expect`.
//!
//! A new kind of fix needs a `Remedy` and a field of `Change`, which `Change::apply`, `spelling`
//! and `text_edits` carry out.

mod accept;
mod action_order;
mod advise;
mod candidates;
mod change;
mod cost;
mod customary;
mod forking;
mod inlining;
mod offer;
mod precedence;
mod regrouping;
mod shortcut;
mod spelling;
mod text_edits;
mod trial;

pub use accept::{Acceptance, can_accept};
pub use advise::{Advice, advise};
pub use cost::Cost;
pub use offer::{Offer, accept_conflicts, use_ielr};
