//! Reads the `precedence` blocks.
//!
//! After this pass each token has its precedence, and each `#[prec]` names something on a level.

use super::names::{Names, should_be_used};
use super::tokens::Tokens;
use crate::base::{Collect, Map, Set};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{Precedence, TokenId};
use crate::source::Loc;
use crate::syntax::tree::{Document, Expr, ExprKind, Notation};

/// What stands on a level.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Member {
    Token(TokenId),
    /// A marker is no token. It only names a level for `#[prec]`.
    Marker(String),
}

fn member(expr: &Expr, tokens: &Tokens) -> Member {
    let token = match &expr.kind {
        ExprKind::Literal(text) => tokens.literal(text),
        ExprKind::Name(name, _) => match tokens.by_name.get(name) {
            None if name == "error" => tokens.error,
            declared => declared.copied(),
        },
        _ => None,
    };
    token.map_or_else(|| Member::Marker(expr.to_string()), Member::Token)
}

/// The precedence of each member, and the place that gives it.
pub struct Levels(Map<Member, (Precedence, Loc)>);

impl Levels {
    /// Gives the tokens their precedence, and checks every `#[prec]`.
    pub fn declare(
        document: &Document,
        names: &Names<'_>,
        tokens: &mut Tokens,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let mut levels = Self(Map::default());
        for (index, level) in document.precedence.iter().enumerate() {
            let precedence = Precedence { level: index as u32, associativity: level.associativity };
            for expr in &level.members {
                diagnostics.keep(levels.add(expr, precedence, names, tokens));
            }
        }
        let mut named = Set::default();
        let alternatives = document.rules.iter().flat_map(|rule| &rule.alternatives);
        for expr in alternatives.filter_map(|alternative| alternative.prec.as_ref()) {
            let member = member(expr, tokens);
            // Yacc lets `%prec` name a token that has none.
            if !levels.0.contains_key(&member)
                && !expr.is_empty()
                && !may_be_lost(expr, document)
                && document.notation == Notation::Lr
            {
                let known: Vec<String> = members(document).map(Expr::to_string).collect_vec();
                let error = Diagnostic::error(format!("`{expr}` has no precedence"))
                    .at(expr.loc, "it is on no level of a `precedence` block");
                diagnostics
                    .push(error.suggest(&expr.to_string(), known.iter().map(String::as_str)));
            }
            named.insert(member);
        }
        if document.notation == Notation::Lr && !diagnostics.has_errors() {
            for expr in members(document).filter(|expr| should_be_used(&expr.to_string(), expr.loc))
            {
                let member = member(expr, tokens);
                if matches!(member, Member::Marker(_)) && !named.contains(&member) {
                    let message = format!("the precedence of `{expr}` is never used");
                    diagnostics.push(Diagnostic::warning(message).at(expr.loc, "no rule has it"));
                }
            }
        }
        levels
    }

    fn add(
        &mut self,
        expr: &Expr,
        precedence: Precedence,
        names: &Names<'_>,
        tokens: &mut Tokens,
    ) -> Result<(), Diagnostic> {
        if let ExprKind::Name(name, _) = &expr.kind
            && let Some(&rule) = names.rules.get(name.as_str())
        {
            return Err(Diagnostic::error(format!(
                "`{name}` is a rule, and only tokens have precedence"
            ))
            .at(expr.loc, "")
            .at(names.rule(rule).name.loc, "the rule")
            .help("put a new name on the level, and `#[prec(NAME)]` on the alternatives"));
        }
        let member = member(expr, tokens);
        if let Member::Token(token) = member {
            tokens.all[token].precedence = Some(precedence);
        }
        match self.0.insert(member, (precedence, expr.loc)) {
            Some((_, first)) => {
                Err(Diagnostic::duplicate(&format!("the precedence of `{expr}`"), expr.loc, first))
            }
            None => Ok(()),
        }
    }

    /// The precedence that `#[prec(expr)]` gives.
    pub fn of(&self, expr: &Expr, tokens: &Tokens) -> Option<Precedence> {
        self.0.get(&member(expr, tokens)).map(|found| found.0)
    }
}

/// Whether text that could not be read may put `expr` on a level.
fn may_be_lost(expr: &Expr, document: &Document) -> bool {
    match &expr.kind {
        ExprKind::Name(name, _) => document.damage.may_declare(name),
        _ => document.damage.may_declare_literals(),
    }
}

fn members(document: &Document) -> impl Iterator<Item = &Expr> {
    document.precedence.iter().flat_map(|level| &level.members)
}
