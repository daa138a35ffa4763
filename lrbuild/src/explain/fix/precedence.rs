//! Precedence that might settle a group of conflicts.

use super::edit::{Edit, implied_levels};
use crate::automaton::ItemId;
use crate::base::{IndexVec, sort_by_key, sorted};
use crate::explain::Subject;
use crate::explain::atlas::Atlas;
use crate::explain::groups::{Group, Shape};
use crate::grammar::{
    Associativity, Grammar, Precedence, Production, ProductionId, Symbol, TokenId,
};
use crate::lower::WrittenId;
use crate::syntax::tree::{Expr, ExprKind, Level};

/// Operators as most languages rank them, the loosest first, and what their tokens are often called.
const CUSTOM: [&str; 12] = [
    "= := += -= *= /= assign",
    "?",
    "|| or",
    "&& and",
    "! not",
    "== != <> < <= > >= eq eqeq ne neq lt le leq gt ge geq",
    "|",
    "&",
    "<< >> shl shr",
    "+ - plus minus add sub",
    "* / % div mod times star mul mult divide slash",
    "^ ** pow power",
];

/// The parties to the conflicts that have no precedence yet.
struct Unranked {
    /// The tokens that could be shifted.
    shifted: Vec<TokenId>,
    /// The last tokens of the productions that could be reduced.
    last: Vec<TokenId>,
    /// The alternatives that need a `#[prec]`, as they have no token of their own.
    unmarked: Vec<(WrittenId, usize)>,
}

/// One edit for each way to decide: the more usual first. `operators` are rules to inline.
pub fn edits(subject: &Subject<'_>, group: &Group<'_>, operators: Vec<WrittenId>) -> Vec<Edit> {
    let Some(Unranked { shifted, last, unmarked }) = unranked(subject, group) else {
        return Vec::new();
    };
    let grammar = &subject.lowered.grammar;
    let loc = subject.lowered.productions[group.members[0].conflict.reductions[0]].loc;
    let spell = |&token: &TokenId| {
        let name = subject.lowered.lexicon.tokens[token].name.clone();
        let kind = match (name, &grammar.tokens[token].literal) {
            (None, Some(text)) => ExprKind::Literal(text.clone()),
            (name, _) => ExprKind::Name(name.unwrap_or(grammar.tokens[token].name.clone()), vec![]),
        };
        Expr { kind, loc }
    };
    let marker = Expr { kind: ExprKind::Name(marker(subject, group), Vec::new()), loc };
    let precs: Vec<_> = unmarked.iter().map(|&place| (place, marker.clone())).collect();
    let markers = Vec::from_iter((!precs.is_empty()).then_some(marker));
    let level = |associativity, members: Vec<Expr>| {
        Vec::from_iter((!members.is_empty()).then_some(Level { associativity, members, loc }))
    };
    let plain = match subject.document.notation {
        // CUP has no level without an associativity.
        crate::syntax::tree::Notation::Cup => Associativity::Right,
        _ => Associativity::Level,
    };

    let rows = customary_rows(grammar);
    let ranked_rows = || {
        let both = |(id, token): (TokenId, &crate::grammar::Token)| {
            Some((rows[id]?, written(subject, token.precedence)?.level as usize))
        };
        grammar.tokens.entries().filter_map(both)
    };
    let rank = |token: &TokenId| {
        // What only ends a production, such as `else`, reaches as far to the right as it can.
        let other = if shifted.contains(token) { 1 + CUSTOM.len() + token.0 as usize } else { 0 };
        rows[*token].map_or(other, |row| row + 1)
    };
    let mut tokens = sorted(shifted.iter().chain(&last).copied());
    sort_by_key(&mut tokens, rank);
    let ladder = |is_usual: bool| {
        let mut edit = Edit::default();
        for row in tokens.chunk_by(|a, b| rank(a) == rank(b)) {
            let custom = rows[row[0]];
            if let Some((_, level)) = ranked_rows().find(|kin| is_usual && Some(kin.0) == custom) {
                edit.joins.extend(row.iter().map(|token| (level, spell(token))));
                continue;
            }
            // Assignments and powers group to the right.
            let is_right = [1, CUSTOM.len()].contains(&rank(&row[0])) == is_usual;
            let side = if is_right { Associativity::Right } else { Associativity::Left };
            let side = if row.iter().any(|token| shifted.contains(token)) { side } else { plain };
            let new = level(side, row.iter().map(spell).collect());
            let tighter = ranked_rows().filter(|other| custom.is_some_and(|own| own < other.0));
            match tighter.map(|(_, level)| level).min() {
                Some(before) => edit.inserts.extend(new.into_iter().map(|new| (before, new))),
                None => edit.tightest.extend(new),
            }
        }
        edit
    };
    let mut edits = Vec::new();
    if !operators.is_empty() {
        edits.push(Edit { inline: operators, ..ladder(true) });
    }
    let has_sides = last.iter().any(|last| shifted.contains(last));
    if has_sides || matches!(group.shape, Shape::Operators(_)) {
        for mut edit in [ladder(true)].into_iter().chain(has_sides.then(|| ladder(false))) {
            edit.tightest.extend(level(plain, markers.clone()));
            edits.push(Edit { precs: precs.clone(), ..edit });
        }
        return edits;
    }
    let ending = level(plain, last.iter().map(spell).chain(markers).collect());
    let going_on = level(plain, shifted.iter().map(spell).collect());
    let order = |loose: &Vec<Level>, tight: &Vec<Level>| {
        let (mut loosest, mut tightest) = (loose.clone(), tight.clone());
        if subject.document.precedence.is_empty() {
            loosest.append(&mut tightest);
        }
        Edit { loosest, tightest, precs: precs.clone(), ..Edit::default() }
    };
    edits.push(order(&ending, &going_on));
    edits.extend((group.shape != Shape::Dangling).then(|| order(&going_on, &ending)));
    edits
}

fn customary_rows(grammar: &Grammar) -> IndexVec<TokenId, Option<usize>> {
    let row = |token: &crate::grammar::Token| {
        let text = token.literal.as_ref().unwrap_or(&token.name);
        CUSTOM.iter().position(|row| row.split(' ').any(|sign| sign.eq_ignore_ascii_case(text)))
    };
    let mut rows: IndexVec<TokenId, _> = grammar.tokens.iter().map(row).collect();
    // The `!` of `n!` is not that of `!x`.
    for production in grammar.productions.iter() {
        if let [Symbol::Rule(operand), Symbol::Token(postfix)] = production.symbols[..]
            && operand == production.rule
        {
            rows[postfix] = None;
        }
    }
    rows
}

fn written(subject: &Subject<'_>, precedence: Option<Precedence>) -> Option<Precedence> {
    precedence.filter(|precedence| precedence.level as usize >= implied_levels(subject.document))
}

fn unranked(subject: &Subject<'_>, group: &Group<'_>) -> Option<Unranked> {
    let grammar = &subject.lowered.grammar;
    let mut shifted = group.tokens();
    if shifted.contains(&TokenId::END) || group.members.iter().any(|m| !m.conflict.shift) {
        return None;
    }
    let is_unranked = |token| written(subject, grammar.tokens[token].precedence).is_none();
    let (mut last, mut unmarked) = (Vec::new(), Vec::new());
    for id in group.reductions() {
        let production = &grammar.productions[id];
        let token =
            |symbol: &Symbol| if let Symbol::Token(token) = symbol { Some(*token) } else { None };
        // The `-` of `-x` must not bind as that of `x - y` does.
        let is_prefix = |token: &TokenId| {
            shifted.contains(token)
                && production.symbols == [Symbol::Token(*token), Symbol::Rule(production.rule)]
        };
        match production.symbols.iter().rev().find_map(token).filter(|token| !is_prefix(token)) {
            _ if written(subject, production.precedence).is_some() => {}
            Some(token) if is_unranked(token) => last.push(token),
            _ => unmarked.push(subject.lowered.productions[id].alternative?),
        }
    }
    shifted.retain(|&token| is_unranked(token));
    let (last, unmarked) = (sorted(last), sorted(unmarked));
    (shifted.len() + last.len() + unmarked.len() > 0).then_some(Unranked {
        shifted,
        last,
        unmarked,
    })
}

/// A name for a level, which the grammar does not use yet.
fn marker(subject: &Subject<'_>, group: &Group<'_>) -> String {
    let grammar = &subject.lowered.grammar;
    let rule = &grammar.rules[grammar.productions[group.members[0].conflict.reductions[0]].rule];
    let stem: String = rule.name.chars().take_while(|&c| c.is_alphanumeric() || c == '_').collect();
    let mut name = format!("{}_PREC", crate::base::text::snake_case(&stem).to_uppercase());
    while subject.sources.files.iter().any(|file| file.text.contains(&name)) {
        name.push('_');
    }
    name
}

/// Whether the conflicts are no more than a choice of grouping, so that each input still has a
/// parse after the choice. That needs their tokens to come after the rules that end nowhere else.
pub fn only_groups(atlas: &Atlas<'_>, group: &Group<'_>) -> bool {
    let Atlas { grammar, automaton, sets, .. } = atlas;
    let (reductions, shifts, tokens) = (group.reductions(), group.shifts(), group.tokens());
    let is_own = |production: ProductionId| {
        reductions.contains(&production)
            || shifts.iter().any(|&item| automaton.items[item].production == production)
    };
    let rule = grammar.productions[reductions[0]].rule;
    let ends_in_itself = |&p: &ProductionId| {
        grammar.productions[p].rule == rule
            && grammar.productions[p].symbols.last() == Some(&Symbol::Rule(rule))
    };
    let mut states = group.members.iter().map(|member| &automaton.states[member.conflict.state]);
    let is_closed =
        match group.shape {
            // Something that began before the operand, and goes on after it, could be cut off.
            Shape::Operators(_) => states.all(|state| {
                state.kernel.iter().map(|&item| automaton.items[item]).all(|i| {
                    i.dot == 1 && i.next.is_some() || i.next.is_none() && is_own(i.production)
                })
            }),
            Shape::Dangling => {
                reductions.len() == 1
                    && shifts.iter().all(|&item| ends_in_itself(&automaton.items[item].production))
            }
            _ => false,
        };
    let follows_elsewhere = |(id, production): (ProductionId, &Production)| {
        (1..production.symbols.len()).any(|dot| {
            let item = ItemId(automaton.items.start(id).0 + dot as u32);
            let mut next = grammar.no_tokens();
            sets.add_first(&production.symbols[dot..], &mut next);
            matches!(production.symbols[dot - 1], Symbol::Rule(_))
                && !shifts.contains(&item)
                && tokens.iter().any(|&token| next.contains(token))
        })
    };
    is_closed
        && reductions.iter().all(ends_in_itself)
        && !grammar.productions.entries().any(follows_elsewhere)
}
