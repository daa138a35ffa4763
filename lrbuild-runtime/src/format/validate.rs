//! Checks that a grammar's tables keep the promises that the runtime relies on. Tests call this;
//! a parser does not, and would panic on an index instead.

use super::completions::Completion;
use super::ids::{DfaState, KindId, State};
use super::language::Language;
use super::lexer_table::LexerTable;
use super::nesting::Nesting;
use super::parse_table::{Cell, Layout, ParseTable};
use super::shapes::Shape;

/// The promise that is broken.
pub type Broken = &'static str;

fn require(holds: bool, promise: Broken) -> Result<(), Broken> {
    if holds { Ok(()) } else { Err(promise) }
}

/// # Errors
/// The first promise that the tables break.
pub fn validate(language: &impl Language) -> Result<(), Broken> {
    let table = language.tables();
    let forks = language.forks().map_or(&[][..], |forks| forks.actions);
    parse_table(table, forks)?;
    parse_table(language.full_tables(), forks)?;
    lexer_table(language.lexer(), KindId(language.shapes().root))?;
    vocabulary(language)?;
    shapes(language)?;
    completions(language)?;
    chains(language)?;
    starts(language)?;
    optional_tables(language)?;
    let levels = language.nesting().levels.len();
    let mut uneven = table.productions.iter().filter(|it| it.hooks >= Nesting::UNEVEN);
    require(
        uneven.all(|it| ((it.hooks - Nesting::UNEVEN + it.len) as usize) < levels),
        "an uneven production has a level for each symbol",
    )
}

#[inline]
fn is_state(table: &ParseTable<'_>, state: State) -> bool {
    let state = state.0 as usize;
    match table.layout {
        Layout::Dense => state + (table.invalid as usize) < table.cells.len(),
        Layout::Packed { rows, .. } => state < rows.len(),
    }
}

#[inline]
fn parse_table(table: &ParseTable<'_>, forks: &[&[u32]]) -> Result<(), Broken> {
    let is_sound = |cell: Cell| match (cell.pushes(), cell.reduces()) {
        (_, true) => (cell.production().0 as usize) < table.productions.len(),
        (true, false) => is_state(table, cell.state()),
        (false, false) => !cell.is_fork() || cell.fork_index() < forks.len(),
    };
    let is_action = |cell: Cell| is_sound(cell) && cell != Cell::ERROR && !cell.is_fork();
    require(
        forks.iter().all(|fork| fork.len() > 1 && fork.iter().all(|&cell| is_action(Cell(cell)))),
        "a fork has several plain actions",
    )?;
    require(table.cells.iter().all(|&cell| is_sound(Cell(cell))), "a cell names what exists")?;
    require(table.starts.iter().all(|&start| is_state(table, State(start))), "a start is a state")?;
    require(
        table.productions.iter().all(|production| production.rule.0 > table.invalid),
        "the columns of rules follow the invalid kind",
    )?;
    let Layout::Packed { rows, columns, gotos } = table.layout else { return Ok(()) };
    require(columns.len() == table.cells.len(), "each packed cell has a column")?;
    require(gotos.iter().all(|&cell| is_sound(Cell(cell))), "a default goto names what exists")?;
    require(
        rows.iter().all(|row| is_sound(row.default) && !row.default.pushes()),
        "a default action is a reduction or an error",
    )
}

#[inline]
fn lexer_table(lexer: &LexerTable<'_>, root: KindId) -> Result<(), Broken> {
    let states = lexer.states.len();
    require(lexer.next.len() == states * lexer.class_count, "each DFA state has a row")?;
    require(
        lexer.classes.iter().all(|&class| usize::from(class) < lexer.class_count),
        "each byte has a class",
    )?;
    require(
        lexer.next.iter().chain(lexer.starts).all(|&state| usize::from(state) < states),
        "the DFA leads only to its own states",
    )?;
    require(
        (0..=255).all(|byte| lexer.step(DfaState::DEAD, byte) == DfaState::DEAD),
        "nothing leads out of the dead state",
    )?;
    require(
        lexer.states.iter().all(|state| state.accepts.1 as usize <= lexer.accepted.len())
            && lexer.accepted.iter().all(|&pattern| (pattern as usize) < lexer.patterns.len()),
        "a DFA state accepts only patterns that exist",
    )?;
    let is_below = |index: Option<u32>, len: usize| index.is_none_or(|it| (it as usize) < len);
    for pattern in lexer.patterns {
        require(pattern.kind != KindId::END && pattern.kind < root, "a pattern gives a lexeme")?;
        require(lexer.has_soft || !pattern.soft, "`has_soft` tells of any soft pattern")?;
        require(
            is_below(pattern.push, lexer.starts.len())
                && is_below(pattern.keywords, lexer.keywords.len())
                && is_below(pattern.scanner, lexer.scanners.len()),
            "a pattern names a mode, keywords and a scanner that exist",
        )?;
    }
    for keywords in lexer.keywords {
        let is_found = |text: &str| keywords.find(text.as_bytes(), 0, text.len()).is_some();
        require(keywords.all.iter().all(|it| is_found(it.text)), "the hash finds each keyword")?;
    }
    Ok(())
}

fn vocabulary(language: &impl Language) -> Result<(), Broken> {
    let (kinds, vocabulary) = (language.tables().kinds(), language.vocabulary());
    require(vocabulary.tokens.len() == kinds.invalid.index(), "each token has a name")?;
    for rule in vocabulary.titles {
        require(rule.first_tokens().all(|it| kinds.is_token(it)), "a rule starts with tokens")?;
        require(rule.states.is_none_or(<[u32]>::is_sorted), "a named rule's states are sorted")?;
    }
    Ok(())
}

fn shapes(language: &impl Language) -> Result<(), Broken> {
    let (table, shapes) = (language.full_tables(), language.shapes());
    require(shapes.productions.len() == table.productions.len(), "each production has a shape")?;
    for (shape, production) in shapes.productions.iter().zip(table.productions) {
        let Shape::Nested(from, to) = *shape else { continue };
        let walk = shapes.nested.get(from as usize..to as usize).ok_or("a walk exists")?;
        let count = |sort: fn(&&Shape) -> bool| walk.iter().filter(sort).count();
        require(
            count(|it| **it == Shape::Hidden) == production.len as usize
                && count(|it| matches!(it, Shape::Open(_)))
                    == count(|it| matches!(it, Shape::Node(_))),
            "a walk passes each symbol, and ends each node that it opens",
        )?;
    }
    Ok(())
}

fn completions(language: &impl Language) -> Result<(), Broken> {
    let (table, completions) = (language.tables(), language.endings());
    require(completions.all.is_sorted_by_key(|it| it.state), "completions are sorted by state")?;
    let is_sound = |completion: &Completion| {
        is_state(table, completion.state)
            && completion.tokens.1 as usize <= completions.tokens.len()
            && completions.missing(completion).all(|token| table.kinds().is_token(token))
    };
    require(completions.all.iter().all(is_sound), "a completion names a state and tokens")
}

fn chains(language: &impl Language) -> Result<(), Broken> {
    let (table, Some(chains)) = (language.tables(), language.chains()) else { return Ok(()) };
    let largest = |numbers: &[u16]| numbers.iter().max().map_or(0, |&it| usize::from(it));
    let last_rule = table.productions.iter().map(|it| it.rule.0 as usize).max().unwrap_or(0);
    require(chains.is_unit.len() == table.productions.len(), "chains know each production")?;
    require(chains.of_token.len() == table.invalid as usize + 2, "each token has a class")?;
    require(largest(chains.of_state) + last_rule < chains.of_rule.len(), "a group has each rule")?;
    require(
        largest(chains.of_rule) + largest(chains.of_token) < chains.ends.len(),
        "a chain has an end for each class",
    )
}

fn starts(language: &impl Language) -> Result<(), Broken> {
    let starts = language.starts();
    require(
        starts.ends.is_sorted()
            && starts.ends.last().is_none_or(|&end| end as usize == starts.edges.len()),
        "each edge of `Starts` belongs to one vertex",
    )?;
    require(
        starts.edges.iter().chain(starts.vertices).all(|&it| (it as usize) < starts.ends.len()),
        "`Starts` names only vertices that exist",
    )?;
    require(is_map(starts.states, starts.vertices), "each state of `Starts` has a vertex")
}

fn optional_tables(language: &impl Language) -> Result<(), Broken> {
    let (productions, tokens) = (language.tables().productions, language.tables().invalid as usize);
    if let Some(phrases) = language.phrases() {
        let exists = |&choice: &u32| (choice as usize) < phrases.texts.len();
        require(
            is_map(phrases.states, phrases.choices) && phrases.choices.iter().all(exists),
            "each state of `Phrases` has a text",
        )?;
    }
    if let Some(lookaheads) = language.lookaheads() {
        let is_whole = |&start: &u32| start as usize + tokens / 32 < lookaheads.words.len();
        require(
            is_map(lookaheads.cells, lookaheads.starts) && lookaheads.starts.iter().all(is_whole),
            "each cell of `Lookaheads` has a whole set",
        )?;
    }
    require(
        language.mistakes().is_none_or(|it| it.of_production.len() == productions.len()),
        "`Mistakes` knows each production",
    )?;
    require(
        language.conditions().is_none_or(|it| it.of_token.len() == tokens),
        "`Conditions` knows each token",
    )
}

/// Whether a binary search in `keys` leads to one of `values`.
#[inline]
fn is_map(keys: &[u32], values: &[u32]) -> bool {
    keys.is_sorted_by(|a, b| a < b) && keys.len() == values.len()
}
