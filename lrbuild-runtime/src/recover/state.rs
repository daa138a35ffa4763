//! What recovery keeps for one input, from one window to the next.

use alloc::vec::Vec;

use crate::error::{LexicalReporter, Report, Wording};
use crate::format::{Cell, Language, ParseTable};
use crate::input::Patch;

/// The work, in tokens tried, that searches can have saved up, and that each token read adds.
/// When it is used up there is only skipping, which keeps garbage linear with a small factor.
const MOST_FUEL: usize = 1 << 20;
const FUEL_PER_TOKEN: usize = 32;
/// Where the engine has read at full speed, tokens are not counted. Each is taken to be this long.
const BYTES_PER_TOKEN: usize = 4;

pub struct Recovery<'a> {
    pub table: &'a ParseTable<'a>,
    pub wording: Wording<'a>,
    /// The text that the tokens lie in, if that is known.
    pub source: Option<&'a str>,
    pub lexical: LexicalReporter<'a>,
    pub patches: Vec<Patch>,
    pub reports: Vec<Report>,
    /// The fuel for searches.
    pub fuel: usize,
    /// The fuel for `error` alternatives, which searches cannot use up.
    pub error_fuel: usize,
    /// The `Cursor::at` up to which tokens have given their fuel.
    fuelled: usize,
    /// How often each token has been read in a window.
    pub counts: Vec<u32>,
    /// The states after `error` from which a long skip has found nothing up to the end.
    pub hopeless: Vec<Cell>,
    /// The steps of all windows that have been closed. Tests see by it that recovery is linear.
    pub work: usize,
}

impl<'a> Recovery<'a> {
    pub fn new(language: &'a impl Language, source: Option<&'a str>) -> Self {
        Self {
            table: language.tables(),
            wording: Wording::of(language),
            source,
            lexical: LexicalReporter::new(language),
            patches: Vec::new(),
            reports: Vec::new(),
            fuel: MOST_FUEL,
            error_fuel: MOST_FUEL,
            fuelled: 0,
            counts: alloc::vec![0; language.vocabulary().tokens.len()],
            hopeless: Vec::new(),
            work: 0,
        }
    }

    /// Adds the fuel of the tokens between these two values of `Cursor::at`.
    pub fn refuel_between(&mut self, from: usize, at: usize) {
        self.refuel(at, (at - from) / BYTES_PER_TOKEN);
    }

    /// Adds the fuel of so many `tokens`, which end at `at`, unless they have been read before.
    pub fn refuel(&mut self, at: usize, tokens: usize) {
        if at > self.fuelled {
            let more = tokens.saturating_mul(FUEL_PER_TOKEN).min(MOST_FUEL);
            (self.fuel, self.fuelled) = (MOST_FUEL.min(self.fuel + more), at);
            self.error_fuel = MOST_FUEL.min(self.error_fuel + more);
        }
    }
}
