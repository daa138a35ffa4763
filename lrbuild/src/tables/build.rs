//! Makes all tables of a grammar.

use bumpalo::Bump as Arena;
use lrbuild_runtime::__private::{
    Chains, Classes, Completions, Conditions, Fields, Forks, Indentation, Language, LexerTable,
    Lookaheads, Mistakes, Nesting, ParseTable, Phrases, Shapes, Starts, Vocabulary,
};

use super::kinds::Kinds;
use super::layout::{self, Packing};
use super::rows::{Rows, Shortcuts};
use super::{
    chains, completions, fields, lexer, lexing, lookaheads, mistakes, nesting, phrases, starts,
    vocabulary,
};
use crate::automaton::Automaton;
use crate::base::Collect;
use crate::grammar::{ProductionId, Symbol};
use crate::lexer::Lexer;
use crate::lower::Lowered;
use crate::lower::semantics::Value;
use crate::lower::types::Type;
use crate::syntax::tree::Document;

/// Everything that the runtime is given. It is a `Language`, so the runtime can run on it at once.
/// No Rust of the grammar runs then: each `#[scan]` token ends where its pattern does.
pub struct Tables<'a> {
    pub kinds: Kinds,
    pub parse: ParseTable<'a>,
    /// The table for trees, if `parse` bypasses unit productions.
    pub full: Option<ParseTable<'a>>,
    /// The chains of unit productions, if `parse` has any.
    pub chains: Option<Chains<'a>>,
    pub lexer: LexerTable<'a>,
    pub vocabulary: Vocabulary<'a>,
    pub shapes: Shapes<'a>,
    pub fields: Fields<'a>,
    pub starts: Starts<'a>,
    pub completions: Completions<'a>,
    pub nesting: Option<Nesting<'a>>,
    pub conditions: Option<Conditions<'a>>,
    pub indentation: Option<Indentation<'a>>,
    pub classes: Option<Classes<'a>>,
    pub forks: Option<Forks<'a>>,
    pub lookaheads: Option<Lookaheads<'a>>,
    pub mistakes: Option<Mistakes<'a>>,
    pub phrases: Option<Phrases<'a>>,
}

impl<'a> Tables<'a> {
    pub fn new(
        document: &Document,
        lowered: &Lowered,
        automaton: &Automaton,
        lexer: &Lexer,
        max_fork_steps: usize,
        arena: &'a Arena,
    ) -> Self {
        let grammar = &lowered.grammar;
        let kinds = Kinds::new(lowered);
        let (productions, nesting) = nesting::productions(lowered, arena);
        let is_unit = unit_productions(document, lowered);
        let keeps_lookaheads =
            document.options.reduce_before_errors && lowered.caught_type().is_some();
        let bypassed = if keeps_lookaheads { &[][..] } else { &is_unit };
        let (rows, full_rows) = choose_rows(lowered, automaton, bypassed);
        let packing = match full_rows {
            Some(_) => Packing::best_for(grammar, &rows),
            None => Packing::best_for_plain(grammar, &rows),
        };
        let classes = lexing::classes(lowered, arena);
        let unsettled = classes.map_or(&[][..], |classes| classes.asked);
        let chains = match full_rows {
            Some(_) => None,
            None => chains::find(grammar, (&rows, packing), &is_unit, unsettled, arena),
        };
        let lay_out = |rows: &Rows| packing.lay_out(grammar, rows, productions, arena);
        let vocabulary = vocabulary::vocabulary(document, lowered, lexer, &rows, packing, arena);
        let shapes = kinds.shapes(lowered, arena);
        Self {
            parse: lay_out(&rows),
            full: full_rows.as_ref().map(lay_out),
            chains,
            lexer: lexer::table(&lowered.lexicon, lexer, &kinds, arena),
            fields: fields::fields(lowered, &shapes, arena),
            starts: starts::starts(document, lowered, automaton, &kinds, (&rows, packing), arena),
            shapes,
            completions: completions::find(grammar, automaton, &rows, packing, &vocabulary, arena),
            vocabulary,
            nesting,
            conditions: lexing::conditions(&lowered.lexicon, lexer, &kinds, arena),
            indentation: lexing::indentation(&lowered.lexicon, lexer, arena),
            classes,
            forks: packing.forks(grammar, &rows, max_fork_steps, arena),
            lookaheads: keeps_lookaheads
                .then(|| lookaheads::find(grammar, automaton, (&rows, packing), arena)),
            mistakes: mistakes::find(document, lowered, arena),
            phrases: phrases::find(document, lowered, automaton, (&rows, packing), arena),
            kinds,
        }
    }

    /// The number by which the runtime names `symbol`.
    pub fn column(&self, symbol: Symbol) -> u32 {
        match symbol {
            Symbol::Token(token) => token.0,
            Symbol::Rule(rule) => layout::column(self.parse.invalid as usize, rule).0,
        }
    }
}

/// The rows for values, and those for trees if they differ. Unit productions are bypassed only if
/// the table is dense with and without that, and has no fork: two readings may differ only in those.
fn choose_rows(lowered: &Lowered, automaton: &Automaton, is_unit: &[bool]) -> (Rows, Option<Rows>) {
    let grammar = &lowered.grammar;
    let classes = lexing::class_members(lowered);
    let rows = |shortcuts| Rows::with_classes(grammar, automaton, shortcuts, &classes);
    let plain = rows(Shortcuts::Fused);
    if Packing::best_for(grammar, &plain).is_dense()
        && is_unit.contains(&true)
        && automaton.forks.is_empty()
    {
        let bypassing = rows(Shortcuts::Bypassing(is_unit));
        if Packing::best_for(grammar, &bypassing).is_dense() {
            return (bypassing, Some(plain));
        }
    }
    (plain, None)
}

/// For each production, whether a parser that builds no tree may pass over it.
pub fn unit_productions(document: &Document, lowered: &Lowered) -> Vec<bool> {
    let is_idle = |id| is_unit(lowered, id) && mistakes::message(document, lowered, id).is_none();
    lowered.grammar.productions.ids().map(is_idle).collect_vec()
}

/// Whether the production only gives one rule's value another name.
fn is_unit(lowered: &Lowered, id: ProductionId) -> bool {
    let (production, recipe) = (&lowered.grammar.productions[id], &lowered.semantics.recipes[id]);
    let types = &lowered.semantics.rule_types;
    let [Symbol::Rule(inner)] = production.symbols[..] else { return false };
    let passes_on = recipe.value == Value::Symbol(0) || types[inner] == Type::UNIT;
    let is_stored_alike =
        types[inner] == types[production.rule] && lowered.waiting_items(inner).is_none();
    recipe.calls.is_empty() && is_stored_alike && passes_on
}

impl Language for Tables<'_> {
    fn tables(&self) -> &ParseTable<'_> {
        &self.parse
    }

    fn full_tables(&self) -> &ParseTable<'_> {
        self.full.as_ref().unwrap_or(&self.parse)
    }

    fn lexer(&self) -> &LexerTable<'_> {
        &self.lexer
    }

    fn vocabulary(&self) -> &Vocabulary<'_> {
        &self.vocabulary
    }

    fn shapes(&self) -> &Shapes<'_> {
        &self.shapes
    }

    fn starts(&self) -> &Starts<'_> {
        &self.starts
    }

    fn endings(&self) -> &Completions<'_> {
        &self.completions
    }

    fn nesting(&self) -> &Nesting<'_> {
        self.nesting.as_ref().unwrap_or(&Nesting::EVEN)
    }

    fn chains(&self) -> Option<&Chains<'_>> {
        self.chains.as_ref()
    }

    fn conditions(&self) -> Option<&Conditions<'_>> {
        self.conditions.as_ref()
    }

    fn indentation(&self) -> Option<&Indentation<'_>> {
        self.indentation.as_ref()
    }

    fn classes(&self) -> Option<&Classes<'_>> {
        self.classes.as_ref()
    }

    fn lookaheads(&self) -> Option<&Lookaheads<'_>> {
        self.lookaheads.as_ref()
    }

    fn mistakes(&self) -> Option<&Mistakes<'_>> {
        self.mistakes.as_ref()
    }

    fn phrases(&self) -> Option<&Phrases<'_>> {
        self.phrases.as_ref()
    }

    fn forks(&self) -> Option<&Forks<'_>> {
        self.forks.as_ref()
    }
}
