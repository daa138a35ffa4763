//! Runs the steps from the patterns to the lexer.

use regex_syntax::hir::Hir;

use super::dfa::Dfa;
use super::model::{LexStateId, Lexer, Mode, TooLarge};
use super::nfa::{self, Nfa};
use super::regex::{self, Case, Reader};
use super::trial::{Parser, Trial};
use super::{examples, keywords, line_ends, lints, minimise, ranking, ties, utf8};
use crate::base::IndexVec;
use crate::diagnostic::{Diagnostic, Diagnostics, Severity};
use crate::lower::Lowered;
use crate::lower::lexicon::{Lexicon, Pattern, PatternId, Yield};
use crate::settings::{Algorithm, Limits, raise_hint};

/// The error for a pattern that others hide. An importer leaves such a pattern out.
pub const NEVER_MATCHES: &str = "this pattern can never match";

/// The lexer for a grammar whose parser is made by `algorithm`, or `None` after an error.
pub fn build_for(
    lowered: &Lowered,
    algorithm: Algorithm,
    limits: &Limits,
    diagnostics: &mut Diagnostics,
) -> Option<Lexer> {
    let parser = Parser::new(lowered, algorithm, limits);
    build(&lowered.lexicon, Some(&parser), limits, diagnostics)
}

/// Reports the faults that the patterns have whatever the rules are.
pub fn check_patterns(lexicon: &Lexicon, limits: &Limits, diagnostics: &mut Diagnostics) {
    build(lexicon, None, limits, diagnostics);
}

fn build(
    lexicon: &Lexicon,
    parser: Option<&Parser<'_>>,
    limits: &Limits,
    diagnostics: &mut Diagnostics,
) -> Option<Lexer> {
    // The runtime's states are 16 bits wide.
    let most_states = limits.lexer_states.min(usize::from(u16::MAX));
    let attempt =
        |case| Attempt { lexicon, parser, most_states, case, diagnostics: Vec::new() }.run();
    let (mut lexer, mut found) = attempt(Case::Unicode);
    // A grammar may count on `"é"` and `"É"` being two tokens, and must still build.
    if lexer.is_none()
        && lexicon.patterns.iter().any(regex::folds_beyond_ascii)
        && let (Some(narrower), mut warnings) = attempt(Case::Ascii)
    {
        warnings.extend(found.into_iter().find(is_error).map(folds_only_ascii));
        (lexer, found) = (Some(narrower), warnings);
    }
    found.into_iter().for_each(|diagnostic| diagnostics.push(diagnostic));
    lexer
}

fn is_error(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity == Severity::Error
}

/// The warning that only ASCII letters are folded, since folding all of them gives `error`.
fn folds_only_ascii(error: Diagnostic) -> Diagnostic {
    let warning =
        Diagnostic::advisory("this grammar's literals ignore the case of ASCII letters only")
            .note(format!("if all letters were folded, there would be an error: {}", error.message))
            .help("spell each literal that ignores case in one way only");
    Diagnostic { labels: error.labels, ..warning }
}

struct Attempt<'a> {
    lexicon: &'a Lexicon,
    parser: Option<&'a Parser<'a>>,
    most_states: usize,
    case: Case,
    diagnostics: Vec<Diagnostic>,
}

impl Attempt<'_> {
    /// Gives the lexer unless there is an error, and the errors and warnings.
    fn run(mut self) -> (Option<Lexer>, Vec<Diagnostic>) {
        let lexer = self.construct().unwrap_or_else(|TooLarge(pattern)| {
            let most = self.most_states;
            let error = Diagnostic::error(format!("the lexer outgrows the limit of {most} states"))
                .at(self.lexicon.patterns[pattern].loc(), "this pattern takes many of them")
                .help("counted repetitions are costly: match loosely, and check in an action or with `#[scan]`");
            self.diagnostics.push(raise_hint(error, "max-lexer-states"));
            None
        });
        (lexer, self.diagnostics)
    }

    fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(is_error)
    }

    fn construct(&mut self) -> Result<Option<Lexer>, TooLarge> {
        let (lexicon, most) = (self.lexicon, self.most_states);
        let patterns = &lexicon.patterns;
        let mut reader = Reader::new(lexicon, self.case, &mut self.diagnostics);
        let mut hirs = self.read_patterns(&mut reader)?;
        if hirs.len() < patterns.len() {
            return Ok(None);
        }
        self.diagnostics.extend(line_ends::check(lexicon, &hirs));
        if self.has_errors() {
            return Ok(None);
        }
        line_ends::yield_to_modes(lexicon, &mut hirs);
        let nfa = Nfa::new(&hirs, most)?;
        let regexes = Dfa::new(&nfa, lexicon, most, &|id| patterns[id].literal().is_none())?;
        let hosts = keywords::hosts(lexicon, &hirs, &regexes, self.case);
        let mut dfa = Dfa::new(&nfa, lexicon, most, &|id| hosts[id].is_none())?;
        let examples = examples::find(&dfa);
        let samples = examples::samples(lexicon, &dfa, &examples);

        let trial = self.parser.map(|parser| Trial::new(parser, &nfa, &samples, most));
        self.diagnostics.extend(ties::errors(lexicon, &dfa, &examples, trial.as_ref()));
        if !self.has_errors() {
            self.report_losers(&dfa, &hosts);
        }
        if self.has_errors() {
            return Ok(None);
        }
        if let Some(trial) = &trial {
            self.diagnostics
                .extend(lints::needless_attributes(lexicon, &dfa, &hosts, &hirs, &reader));
            self.diagnostics.extend(reader.unused_fragments());
            self.diagnostics.extend(lints::quoted_regexes(lexicon));
            self.diagnostics.extend(lints::overrun_closers(lexicon, &hirs));
            self.diagnostics.extend(lints::swallowed_tokens(&dfa, trial));
        }

        for accepts in dfa.accepts.iter_mut() {
            accepts.truncate(ranking::candidates(patterns, accepts).len());
        }
        let dfa = minimise::minimise(&dfa);
        let mode = |&start| Mode { start, skips_spaces: skips_spaces(lexicon, &dfa, start) };
        let modes = dfa.starts.iter().map(mode).collect();
        let Some(states) = utf8::spell_out(&dfa, most) else {
            let length =
                |&id: &PatternId| hirs[id].properties().maximum_len().unwrap_or(usize::MAX);
            return Err(TooLarge(patterns.ids().max_by_key(length).unwrap_or(PatternId(0))));
        };
        Ok(Some(Lexer { states, modes, hosts, hirs, samples }))
    }

    /// Reads each pattern that has no error. It stops before the patterns alone fill the memory.
    fn read_patterns(
        &mut self,
        reader: &mut Reader<'_>,
    ) -> Result<IndexVec<PatternId, Hir>, TooLarge> {
        let (mut hirs, mut room) = (IndexVec::default(), nfa::room(self.most_states));
        for (id, pattern) in self.lexicon.patterns.entries() {
            if let Some(hir) = reader.read(pattern, &mut self.diagnostics) {
                room = room.checked_sub(nfa::size(&hir)).ok_or(TooLarge(id))?;
                hirs.push(hir);
            }
        }
        Ok(hirs)
    }

    /// Reports the patterns that win on no text. A keyword always wins on its own.
    fn report_losers(&mut self, dfa: &Dfa<'_>, hosts: &IndexVec<PatternId, Option<PatternId>>) {
        let winners = ranking::winners(&self.lexicon.patterns, &dfa.accepts);
        for (id, pattern) in self.lexicon.patterns.entries() {
            if hosts[id].is_none() && !pattern.is_line_end && !winners.contains(&id) {
                let why = "a literal, or a pattern of higher priority, takes all that it matches";
                self.diagnostics.push(Diagnostic::error(NEVER_MATCHES).at(pattern.loc(), why));
            }
        }
    }
}

/// Whether a space can be passed over by itself in the mode that begins at `start`. It can if it is
/// plain trivia, and that trivia goes on only with what would also begin it.
fn skips_spaces(lexicon: &Lexicon, dfa: &Dfa<'_>, start: LexStateId) -> bool {
    let state = dfa.step(start, ' ');
    let mut edges = dfa.next[state].iter().zip(dfa.next[start].iter());
    let repeats = edges
        .all(|(&again, &first)| again == LexStateId::DEAD || (again == state && first == state));
    let is_trivia =
        |pattern: &Pattern| pattern.is_plain() && matches!(pattern.yields, Yield::Trivia(_));
    repeats && dfa.accepts[state].first().is_some_and(|&id| is_trivia(&lexicon.patterns[id]))
}
