//! The automaton and the lexer → the runtime's packed forms.

mod endings;
#[cfg(any(test, feature = "cli"))]
mod interpreter;
mod kinds;
mod layout;
mod lexer;
mod rows;
#[cfg(test)]
mod tests;
mod vocabulary;

#[cfg(any(test, feature = "cli"))]
pub use interpreter::Interpreter;
pub use kinds::{Kinds, Meaning};
pub use layout::ParseTables;
pub use lexer::{KeywordTable, LexerTables};
pub use vocabulary::{Title, Word};

use lrbuild_runtime::__private::{Ending, Shape};

use crate::automaton::Automaton;
use crate::grammar::{ProductionId, Symbol};
use crate::lexer::Lexer;
use crate::lower::Lowered;
use crate::lower::semantics::Value;
use crate::lower::types::Type;
use rows::{Rows, Shortcuts};

/// Everything that the runtime is given.
pub struct Tables {
    pub kinds: Kinds,
    pub parse: ParseTables,
    /// For trees, if `parse` skips unit productions.
    pub full: Option<ParseTables>,
    pub lexer: LexerTables,
    pub words: Vec<Word>,
    pub titles: Vec<Title>,
    pub endings: Vec<Ending>,
    pub ending_tokens: Vec<u32>,
    pub shapes: Vec<Shape>,
    pub nested_shapes: Vec<Shape>,
}

impl Tables {
    /// The number by which the runtime names `symbol`.
    pub fn column(&self, symbol: Symbol) -> u32 {
        match symbol {
            Symbol::Token(token) => token.0,
            Symbol::Rule(rule) => self.parse.invalid + 1 + rule.0,
        }
    }

    pub fn new(
        document: &crate::syntax::tree::Document,
        lowered: &Lowered,
        automaton: &Automaton,
        lexer: &Lexer,
    ) -> Self {
        let grammar = &lowered.grammar;
        let kinds = Kinds::new(lowered);
        let plain = Rows::new(grammar, automaton, Shortcuts::Fused);
        let is_unit: Vec<bool> = grammar.productions.ids().map(|id| is_unit(lowered, id)).collect();
        let is_worth_trying = layout::is_dense(grammar, &plain) && is_unit.contains(&true);
        let bypassing =
            is_worth_trying.then(|| Rows::new(grammar, automaton, Shortcuts::Bypassing(&is_unit)));
        let (rows, full) = match bypassing.filter(|rows| layout::is_dense(grammar, rows)) {
            Some(rows) => (rows, Some(ParseTables::new(lowered, &plain))),
            None => (plain, None),
        };
        let parse = ParseTables::new(lowered, &rows);
        let words = vocabulary::words(lowered, lexer);
        let (endings, ending_tokens) = endings::endings(grammar, automaton, &rows, &parse, &words);
        let (shapes, nested_shapes) = kinds.shapes(lowered);
        Self {
            titles: vocabulary::titles(document, lowered, &rows, &parse),
            lexer: LexerTables::new(&lowered.lexicon, lexer, &kinds),
            kinds,
            parse,
            full,
            words,
            endings,
            ending_tokens,
            shapes,
            nested_shapes,
        }
    }
}

/// Whether the production only gives one rule's value another name.
fn is_unit(lowered: &Lowered, id: ProductionId) -> bool {
    let (production, recipe) = (&lowered.grammar.productions[id], &lowered.semantics.recipes[id]);
    let types = &lowered.semantics.rule_types;
    let [Symbol::Rule(inner)] = production.symbols[..] else { return false };
    let passes_on = recipe.value == Value::Symbol(0) || types[inner] == Type::UNIT;
    let is_stored_alike =
        types[inner] == types[production.rule] && lowered.waiting_items(inner).is_none();
    recipe.steps.is_empty() && is_stored_alike && passes_on
}
