//! Runs the stages of the generator in order, from a surface tree to the text of a Rust module.

use crate::automaton::{Automaton, TooLarge};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::lexer::{self, Lexer};
use crate::lower::{self, Lowered, Scope};
use crate::settings::{Algorithm, Limits, raise_hint};
use crate::source::Sources;
use crate::syntax::tree::Document;
use crate::tables::{Arena, Tables};
use crate::{emit, explain};

/// Everything but the grammar that decides the result.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// The algorithm for a grammar that names none.
    pub algorithm: Algorithm,
    pub limits: Limits,
    /// Whether conflicts are resolved as by `expect`, whatever their number.
    pub allow_conflicts: bool,
    /// Whether to search for examples and fixes of conflicts.
    pub explain: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            algorithm: Algorithm::default(),
            limits: Limits::default(),
            allow_conflicts: false,
            explain: true,
        }
    }
}

impl Options {
    pub fn algorithm_for(&self, document: &Document) -> Algorithm {
        document.options.algorithm.map_or(self.algorithm, |(algorithm, _)| algorithm)
    }
}

/// All that is known of a grammar before tables and code are made.
pub struct Analysis {
    pub lowered: Lowered,
    pub lexer: Lexer,
    pub automaton: Automaton,
    pub limits: Limits,
}

/// Runs the stages up to the automaton. There is a result even if conflicts make it an error.
pub fn analyse(
    document: &Document,
    sources: &Sources,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Option<Analysis> {
    // A reader that stops at its first error leaves a document of which nothing can be said.
    if diagnostics.has_errors() && !document.damage.is_any() {
        return None;
    }
    let Some(lowered) = sound_grammar(document, &options.limits, diagnostics) else {
        // The faults of the patterns are told in the same run.
        lexer::check_patterns(&lower::declared_lexicon(document), &options.limits, diagnostics);
        return None;
    };
    let algorithm = options.algorithm_for(document);
    let lexer = lexer::build_for(&lowered, algorithm, &options.limits, diagnostics);
    emit::check(document, &lowered, diagnostics);
    let automaton = diagnostics.keep(automaton(&lowered, algorithm, &options.limits))?;
    let subject = explain::Subject {
        document,
        sources,
        lowered: &lowered,
        automaton: &automaton,
        limits: &options.limits,
    };
    explain::check(&subject, options.allow_conflicts, options.explain, diagnostics);
    Some(Analysis { lowered, lexer: lexer?, automaton, limits: options.limits })
}

impl Analysis {
    pub fn tables<'a>(&self, document: &Document, arena: &'a Arena) -> Tables<'a> {
        Tables::new(
            document,
            &self.lowered,
            &self.automaton,
            &self.lexer,
            self.limits.fork_steps,
            arena,
        )
    }

    /// Runs the remaining stages, to the text of the Rust module. There must have been no error.
    /// `runtime` is the identifier by which the user's crate knows the runtime.
    pub fn module(
        &self,
        document: &Document,
        sources: &Sources,
        runtime: &str,
    ) -> Result<String, Diagnostic> {
        let (lowered, lexer) = (&self.lowered, &self.lexer);
        emit::module(&emit::Input {
            document,
            sources,
            lowered,
            lexer,
            tables: &self.tables(document, &Arena::new()),
            runtime,
        })
    }
}

/// The plain productions, unless there is a fault other than a conflict. If the reader found faults,
/// the names in the rest of the grammar are still checked.
pub fn sound_grammar(
    document: &Document,
    limits: &Limits,
    diagnostics: &mut Diagnostics,
) -> Option<Lowered> {
    if document.damage.is_any() {
        lower::check_names(document, diagnostics);
    }
    if diagnostics.has_errors() {
        return None;
    }
    let lowered = lower::lower(document, Scope::Reachable, limits, diagnostics)?;
    lower::faults::check(document, &lowered, diagnostics);
    (!diagnostics.has_errors()).then_some(lowered)
}

pub fn automaton(
    lowered: &Lowered,
    algorithm: Algorithm,
    limits: &Limits,
) -> Result<Automaton, Diagnostic> {
    Automaton::build(&lowered.grammar, algorithm, limits.states).map_err(|TooLarge| {
        let most = limits.states;
        let error = Diagnostic::error(format!(
            "the {algorithm} automaton outgrows the limit of {most} states"
        ))
        .at(lowered.rules[crate::grammar::RuleId(0)].loc, "for this entry point")
        .note("a state with very many items or tokens counts as several");
        let help = "use the algorithm `ielr`: it decides just as `lr1` does, with far fewer states";
        raise_hint(if algorithm == Algorithm::Lr1 { error.help(help) } else { error }, "max-states")
    })
}

/// The bytes of a stack that is large enough for anything within the limits on nesting: `syn`
/// recurses, with large frames when unoptimised. Pages that are not touched cost nothing.
pub const LARGE_STACK: usize = 256 << 20;

/// Runs `work` on a thread with a `LARGE_STACK`, and waits for it.
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> std::io::Result<T> {
    std::thread::scope(|scope| {
        let thread =
            std::thread::Builder::new().stack_size(LARGE_STACK).spawn_scoped(scope, work)?;
        Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}
