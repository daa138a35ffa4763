//! How precedence chooses between the actions on one token. The rules are Bison's.

use std::cmp::Ordering;

use crate::grammar::{Associativity, Grammar, ProductionId, TokenId, TokenSet};

/// Precedence chose between shifting `token` and reducing `production`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decision {
    pub token: TokenId,
    pub production: ProductionId,
    pub winner: Winner,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Winner {
    Shift,
    Reduce,
    /// `nonassoc`: the token is an error here.
    Neither,
}

/// The actions on one token that precedence leaves.
#[derive(Clone, PartialEq, Eq)]
pub struct Settled {
    pub shift: bool,
    /// Whether `nonassoc` makes the token an error, whatever reductions are left.
    pub forbidden: bool,
    pub reductions: Vec<ProductionId>,
}

/// Sets each reduction in turn against the shift, for as long as the shift is in play. Tells
/// `decided` of each decision.
pub fn settle(
    grammar: &Grammar,
    token: TokenId,
    shift: bool,
    reductions: impl Iterator<Item = ProductionId>,
    mut decided: impl FnMut(Decision),
) -> Settled {
    let mut settled = Settled { shift, forbidden: false, reductions: Vec::new() };
    for production in reductions {
        let winner = if settled.shift { winner(grammar, token, production) } else { None };
        if let Some(winner) = winner {
            decided(Decision { token, production, winner });
            settled.shift = winner == Winner::Shift;
            settled.forbidden = winner == Winner::Neither;
        }
        if matches!(winner, None | Some(Winner::Reduce)) {
            settled.reductions.push(production);
        }
    }
    settled
}

/// `None` if precedence does not decide.
pub fn winner(grammar: &Grammar, token: TokenId, production: ProductionId) -> Option<Winner> {
    let token = grammar.tokens[token].precedence?;
    let production = grammar.productions[production].precedence?;
    match (token.level.cmp(&production.level), token.associativity) {
        (Ordering::Greater, _) | (Ordering::Equal, Associativity::Right) => Some(Winner::Shift),
        (Ordering::Less, _) | (Ordering::Equal, Associativity::Left) => Some(Winner::Reduce),
        (Ordering::Equal, Associativity::Nonassoc) => Some(Winner::Neither),
        (Ordering::Equal, Associativity::Level) => None,
    }
}

/// The tokens that have more than one action.
pub fn contested<'a>(
    shifted: &TokenSet,
    lookaheads: impl Iterator<Item = &'a TokenSet>,
) -> TokenSet {
    let (mut taken, mut contested) = (shifted.clone(), shifted.clone());
    contested.clear();
    for lookahead in lookaheads {
        let mut both = lookahead.clone();
        both.intersect(&taken);
        contested.union(&both);
        taken.union(lookahead);
    }
    contested
}
