//! The result of lowering: a plain grammar, and beside it where each part came from.

use std::ops::Range;

use super::forms::{FormId, Forms};
use super::lexicon::Lexicon;
use super::semantics::{Recipe, Semantics, Value};
use super::types::Type;
use crate::base::{IndexVec, index_type};
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenSet};
use crate::source::Loc;

index_type!(
    /// A rule as it was written: its index in the document. Syntax trees name their nodes by it.
    /// One written rule gives a `RuleId` for each list of arguments, and none if it is inline.
    WrittenId
);

/// A grammar with no EBNF, parameter or inline rule left, in which every name is resolved.
///
/// `rules` and `productions` have one entry for each rule and each production of `grammar`.
pub struct Lowered {
    pub grammar: Grammar,
    pub rules: IndexVec<RuleId, RuleOrigin>,
    pub productions: IndexVec<ProductionId, Origin>,
    pub lexicon: Lexicon,
    pub semantics: Semantics,
    pub forms: Forms,
    /// The inline rules that have a `#[name]`, with the symbols that they can start with.
    pub titled_inlines: Vec<(WrittenId, Vec<Symbol>)>,
    /// The tokens that stand in some production.
    pub used_tokens: TokenSet,
}

impl Lowered {
    /// The type of `@error`, if the grammar uses that.
    pub fn caught_type(&self) -> Option<&Type> {
        self.semantics.payloads[self.grammar.error?].as_ref()
    }

    /// The type of the items, if `rule` is a list whose items wait on their own stack until it is
    /// used. A list whose productions call actions is a `Vec` throughout, so that a failing action
    /// drops it.
    pub fn waiting_items(&self, rule: RuleId) -> Option<&Type> {
        let Type::Vec(item) = &self.semantics.rule_types[rule] else { return None };
        let only_adds = |&id: &ProductionId| {
            let Recipe { calls, value } = &self.semantics.recipes[id];
            calls.is_empty() && matches!(value, Value::List(Some(_)) | Value::Pushed(_))
        };
        let is_list = self.rules[rule].written.is_none()
            && self.grammar.rules[rule].productions.iter().all(only_adds);
        (is_list && **item != Type::UNIT).then_some(item)
    }
}

/// Where a rule comes from. A *helper* is a rule that lowering made up, such as the one for `X+`.
#[derive(Clone, Copy, Debug)]
pub struct RuleOrigin {
    /// The place of the rule's name. A helper has that of the first `X*` or the like that needed it.
    pub loc: Loc,
    /// This is `None` for a helper and for the start rule `S'`.
    pub written: Option<WrittenId>,
}

/// Where a production comes from. `X?` and inlining make several from one alternative.
#[derive(Clone, Debug)]
pub struct Origin {
    /// The place of the alternative. A list's helper has that of the `X*` or the like.
    pub loc: Loc,
    /// The written rule, and the index of the alternative in it. Lists and `S'` have none.
    pub alternative: Option<(WrittenId, usize)>,
    /// The nodes that a syntax tree gets when the production is reduced, in post-order.
    pub nodes: Vec<TreeNode>,
    pub marks: AppliedMarks,
}

/// The attributes `#[fork]` and `#[priority]` that hold for a production.
#[derive(Clone, Debug, Default)]
pub struct AppliedMarks {
    /// The place of each `#[fork]` on its alternative, its rule or its file, inlined ones included.
    pub forks: Vec<Loc>,
    /// The priority of its own alternative, or else of the first inlined alternative that has one.
    pub priority: Option<(i32, Loc)>,
}

/// A node of the syntax tree. Inlining gives one production several: with `#[inline] Op { "+" }`,
/// `E → E "+" E` makes an `Op` over the symbols `1..2`, and then an `E` over `0..3`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TreeNode {
    pub rule: WrittenId,

    pub form: FormId,
    /// The production's symbols that the node holds.
    pub symbols: Range<usize>,
    /// How many of the nodes just before this one lie inside it.
    pub inside: usize,
}
