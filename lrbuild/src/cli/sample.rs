//! `lrbuild sample`

use anyhow::anyhow;
use clap::Args;
use serde_json::{Value, json};

use super::destination::Destination;
use super::formats::Format;
use super::grammar_args::GrammarArgs;
use super::loaded::LoadedGrammar;
use super::parse::text;
use super::selection::chosen_entry;
use super::{Outcome, json};
use crate::base::Random;
use crate::base::text::count;
use crate::diagnostic::Diagnostic;
use crate::explain;
use crate::grammar::{Grammar, ProductionId, RuleId, TokenId};
use crate::lower::Lowered;
use crate::lower::lexicon::Yield;
use crate::pipeline::Analysis;
use crate::source::Loc;
use crate::tables::Arena;
use crate::workbench::methods::shift_reduce::ShiftReduce;
use crate::workbench::mistakes::KnownMistakes;
use crate::workbench::sample::{self, MOST_TOKENS, Sampler, Speller, Spelling};

/// Prints random sentences of the grammar, one to a line
///
/// They are text that lexes back to the sentence's tokens. If some token has no pattern, they are
/// token names, as with --tokens. Where line ends are tokens, a sentence takes several lines, and
/// --format json keeps the sentences apart.
#[derive(Args)]
#[command(after_help = "\
Examples:
  lrbuild sample src/calc.lr --count 100 --seed 7
  lrbuild sample parser.y --cover --tokens --format json")]
pub struct Sample {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// How many sentences
    #[arg(short = 'n', long, value_name = "N", default_value_t = 10, conflicts_with = "cover")]
    count: usize,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// The most tokens in a sentence, unless the shortest has more
    #[arg(long, value_name = "N", default_value_t = 40, conflicts_with = "cover",
        value_parser = clap::value_parser!(u32).range(..=MOST_TOKENS as i64))]
    max_tokens: u32,
    /// As many short sentences as it takes to use every production
    #[arg(long)]
    cover: bool,
    /// Print token names, which `parse --tokens` reads
    #[arg(long)]
    tokens: bool,
    /// The entry point to start from, if not the first
    #[arg(long, value_name = "RULE")]
    entry: Option<String>,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    destination: Destination,
}

/// The sentences, and the productions that should be in one but are not.
type Drawn = (Vec<sample::Sample>, Vec<ProductionId>);

/// The most tokens in all sentences. Those are kept until all are found, so that a failure prints
/// none.
const MOST_IN_ALL: usize = 20_000_000;

/// How many of the productions that are not covered a warning shows.
const MOST_SHOWN: usize = 8;

impl Sample {
    pub fn run(self) -> Outcome {
        if self.count.saturating_mul(self.max_tokens.max(1) as usize) > MOST_IN_ALL {
            return Err(anyhow!("--count times --max-tokens may be at most {MOST_IN_ALL}").into());
        }
        let mut loaded = self.grammar.read_for(&self.destination)?;
        let analysis = loaded.analyse_with_conflicts(self.format)?;
        let (lowered, grammar) = (&analysis.lowered, &analysis.lowered.grammar);
        let entry = chosen_entry(self.entry.as_deref(), grammar)?;
        let drawn = self.draw(&loaded, &analysis, entry).map_err(|message| {
            Diagnostic::error(message)
                .at(lowered.rules[RuleId(entry as u32)].loc, "for this entry point")
        });
        let (samples, missed) = loaded.require(drawn, self.format)?;
        if !self.tokens {
            let path = lowered.lexicon.tokens.iter().find_map(|token| token.classify.as_ref());
            path.into_iter().for_each(|path| loaded.warn(not_classified(path.loc)));
        }
        if !missed.is_empty() {
            loaded.warn(not_covered(lowered, &missed));
        }
        self.destination.write(|out| match self.format {
            Format::Text => samples.iter().try_for_each(|sample| writeln!(out, "{}", sample.text)),
            Format::Json => {
                let missed: Value = missed.iter().map(|&id| grammar.show(id, None)).collect();
                let head = if self.cover { json!({ "uncovered": missed }) } else { json!({}) };
                let sentence = |sample: &sample::Sample| {
                    let tokens: Value =
                        sample.tokens.iter().map(|&t| &*grammar.tokens[t].name).collect();
                    json!({ "text": sample.text, "tokens": tokens })
                };
                json::write_list(out, &head, "sentences", samples.iter().map(sentence))
            }
        })
    }

    fn draw(
        &self,
        loaded: &LoadedGrammar,
        analysis: &Analysis,
        entry: usize,
    ) -> Result<Drawn, String> {
        let Analysis { lowered, lexer, automaton, .. } = analysis;
        let grammar = &lowered.grammar;
        // While its conflicts are an error a grammar has no parser, and all that it derives counts.
        let expected = explain::expected_conflicts(&loaded.document);
        let has_parser = self.grammar.allow_conflicts || automaton.conflict_counts() == expected;
        let arena = Arena::new();
        let parser = if has_parser {
            ShiftReduce::new(lowered, automaton, entry, &analysis.limits, &arena)
        } else {
            None
        };
        let has_parser = parser.is_some();
        let mistakes = KnownMistakes::new(&loaded.document, lowered);
        let draw = |is_usable: &dyn Fn(TokenId) -> bool, spelling: Spelling<'_>| {
            let mut sampler =
                Sampler::new(grammar, &mistakes, entry, is_usable, parser, spelling, self.seed)?;
            if self.cover {
                return sampler.cover();
            }
            let samples = (0..self.count).map(|_| sampler.any(self.max_tokens as usize));
            Ok((samples.collect::<Result<_, _>>()?, Vec::new()))
        };
        if self.tokens || !(has_all_patterns(lowered) || lowered.lexicon.has_classes()) {
            return draw(&|_| true, &|tokens, _| Some(words(grammar, tokens)));
        }
        let speller = Speller::new(&lowered.lexicon, lexer);
        let is_usable = |token| speller.can_spell(token);
        if !has_parser {
            return draw(&is_usable, &|tokens, random| speller.spell(tokens, random));
        }
        let language = &analysis.tables(&loaded.document, &arena);
        let lexed = |text: &str| text::kinds(&text::lex(language, &lowered.lexicon, entry, text));
        let spell = |tokens: &[TokenId], random: &mut Random| {
            speller.spell(tokens, random).filter(|text| lexed(text) == tokens)
        };
        draw(&is_usable, &spell)
    }
}

fn has_all_patterns(lowered: &Lowered) -> bool {
    let mut bare = lowered.used_tokens.clone();
    lowered.grammar.error.into_iter().chain([TokenId::END]).for_each(|token| bare.remove(token));
    for pattern in lowered.lexicon.patterns.iter() {
        if let Yield::Token(token) = pattern.yields {
            bare.remove(token);
        }
    }
    bare.iter().all(|token| lowered.lexicon.is_layout(token))
}

fn words(grammar: &Grammar, tokens: &[TokenId]) -> String {
    tokens
        .iter()
        .map(|&token| text::word(&grammar.tokens[token].name))
        .collect::<Vec<_>>()
        .join(" ")
}

fn not_classified(function: Loc) -> Diagnostic {
    Diagnostic::warning("`#[classify]` functions do not run here")
        .at(function, "so no sentence has a token that only this gives")
        .help("pass --tokens for sentences with all tokens")
}

fn not_covered(lowered: &Lowered, missed: &[ProductionId]) -> Diagnostic {
    let mut warning = Diagnostic::warning(format!(
        "no sentence was found for {}",
        count(missed.len(), "production")
    ));
    for &id in missed.iter().take(MOST_SHOWN) {
        warning = warning.at(lowered.productions[id].loc, lowered.grammar.show(id, None));
    }
    warning
        .note("precedence, a resolved conflict, a lexer mode or a `#[scan]` token may rule it out")
}
