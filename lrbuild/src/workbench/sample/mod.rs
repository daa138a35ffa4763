//! Seeded random sentences.

mod derive;
mod spell;

pub use spell::Speller;

use super::methods::shift_reduce::ShiftReduce;
use super::methods::{Move, Run};
use super::mistakes::KnownMistakes;
use super::{entry_rule, own_productions};
use crate::base::{BitSet, Random};
use crate::grammar::{Grammar, ProductionId, RuleId, TokenId};
use derive::{Deriver, Sentence};

/// How many derivations are tried for one sentence.
const ATTEMPTS: usize = 200;

/// No sentence is longer.
pub const MOST_TOKENS: usize = 1_000_000;

/// Gives the text of some tokens, if it finds one.
pub type Spelling<'a> = &'a dyn Fn(&[TokenId], &mut Random) -> Option<String>;

pub struct Sample {
    pub tokens: Vec<TokenId>,
    pub text: String,
    productions: Vec<ProductionId>,
}

pub struct Sampler<'a> {
    grammar: &'a Grammar,
    mistakes: &'a KnownMistakes,
    entry: RuleId,
    deriver: Deriver<'a>,
    /// The parser that must accept each sentence. Precedence and resolved conflicts can rule some
    /// out.
    parser: Option<ShiftReduce<'a>>,
    spelling: Spelling<'a>,
    random: Random,
}

impl<'a> Sampler<'a> {
    /// No sentence has `error`, one of the `mistakes`, or a token that is not usable.
    pub fn new(
        grammar: &'a Grammar,
        mistakes: &'a KnownMistakes,
        entry: usize,
        is_usable: impl Fn(TokenId) -> bool,
        parser: Option<ShiftReduce<'a>>,
        spelling: Spelling<'a>,
        seed: u64,
    ) -> Result<Self, String> {
        let rule = entry_rule(grammar, ProductionId(entry as u32));
        let deriver =
            Deriver::new(grammar, mistakes, rule, |t| Some(t) != grammar.error && is_usable(t));
        match deriver.shortest() {
            None if mistakes.first().is_some() => Err(
                "every sentence needs a token that has no text, or an alternative with `#[error]`"
                    .into(),
            ),
            None => Err("every sentence needs a token that has no text".into()),
            Some(length) if length > MOST_TOKENS => {
                Err(format!("the shortest sentence has more than {MOST_TOKENS} tokens"))
            }
            Some(_) => Ok(Self {
                grammar,
                mistakes,
                entry: rule,
                deriver,
                parser,
                spelling,
                random: Random::new(seed),
            }),
        }
    }

    /// A sentence of at most `most_tokens`, or else a shortest one.
    pub fn any(&mut self, most_tokens: usize) -> Result<Sample, String> {
        let mut spare = most_tokens.saturating_sub(self.deriver.shortest().unwrap_or(0));
        for attempt in 1..=ATTEMPTS {
            // Not all that is spared gets used, so the longer of two draws evens the lengths out.
            let wanted = self.random.below(spare + 1).max(self.random.below(spare + 1));
            let sentence = self.deriver.derive(Vec::new(), wanted, &mut self.random)?;
            if let Some(sample) = self.finish(sentence) {
                return Ok(sample);
            }
            // The longer a sentence, the likelier that some part of it is refused.
            spare = if attempt % 8 == 0 && spare > 32 { spare / 2 } else { spare };
        }
        Err("no sentence was found that the lexer and the parser accept".into())
    }

    /// Short sentences that together use every production, and the productions that none uses.
    /// Mistakes, those with `error`, and those of other entry points, are not asked for.
    pub fn cover(&mut self) -> Result<(Vec<Sample>, Vec<ProductionId>), String> {
        let grammar = self.grammar;
        let all =
            Deriver::new(grammar, self.mistakes, self.entry, |token| Some(token) != grammar.error);
        let mut wanted: Vec<ProductionId> = own_productions(grammar).collect();
        wanted.retain(|&id| all.can_use(id));
        let mut covered = BitSet::new(grammar.productions.len());
        let mut samples = Vec::new();
        for &id in &wanted {
            if !covered.contains(id)
                && let Some(sample) = self.using(id)?
            {
                sample.productions.iter().for_each(|&used| _ = covered.insert(used));
                samples.push(sample);
            }
        }
        wanted.retain(|&id| !covered.contains(id));
        Ok((samples, wanted))
    }

    fn using(&mut self, wanted: ProductionId) -> Result<Option<Sample>, String> {
        if !self.deriver.can_use(wanted) {
            return Ok(None);
        }
        for attempt in 0..ATTEMPTS {
            let path = self.deriver.path_to(wanted, attempt % 5, &mut self.random);
            let sentence = self.deriver.derive(path, attempt / 20, &mut self.random)?;
            let sample =
                self.finish(sentence).filter(|sample| sample.productions.contains(&wanted));
            if sample.is_some() {
                return Ok(sample);
            }
        }
        Ok(None)
    }

    fn finish(&mut self, Sentence { tokens, mut productions }: Sentence) -> Option<Sample> {
        if let Some(parser) = &self.parser {
            let (moves, true) = parser.parse(&mut Run::new(self.grammar, &tokens, false)) else {
                return None;
            };
            productions = moves.into_iter().filter_map(Move::production).collect();
            // The parser may prefer a mistake to the reading that was derived.
            if productions.iter().any(|&production| self.mistakes.contains(production)) {
                return None;
            }
        }
        let text = (self.spelling)(&tokens, &mut self.random)?;
        Some(Sample { tokens, text, productions })
    }
}
