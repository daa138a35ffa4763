//! `lrbuild report`

use std::path::PathBuf;

use anyhow::anyhow;
use clap::Args;
use serde_json::json;

use super::destination::Destination;
use super::formats::Format;
use super::grammar_args::GrammarArgs;
use super::loaded::LoadedGrammar;
use super::parse::first_error;
use super::parse::text::{self, InputText};
use super::progress::Progress;
use super::selection::chosen_entry;
use super::{Outcome, output};
use crate::diagnostic::{Colour, Diagnostic, render};
use crate::pipeline::Analysis;
use crate::source::FileId;
use crate::tables::Arena;
use crate::workbench::classify::{classify, explain_conflicts};
use crate::workbench::methods::Run;
use crate::workbench::methods::shift_reduce::ShiftReduce;
use crate::workbench::report::{self, RecordedParse};

/// The most tokens for the stepper, which replays the parse from its start for each step.
const LONGEST_INPUT: usize = 10_000;

/// Writes one HTML file with diagrams, sets, states, tables and conflicts
#[derive(Args)]
#[command(after_help = "\
Examples:
  lrbuild report src/calc.lr -o calc.html
  echo '1 + 2 * 3' | lrbuild report src/calc.lr --input - -o calc.html")]
pub struct Report {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// Add a stepper for the parse of this file, or of `-`
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    /// The entry point that the input starts from, if not the first
    #[arg(long, value_name = "RULE", requires = "input")]
    entry: Option<String>,
    /// The input is token names or literal texts, separated by white space
    #[arg(long, requires = "input")]
    tokens: bool,
    /// Skip the search for examples and fixes of conflicts
    #[arg(long)]
    no_explain: bool,
    /// With `json`, the page is the value of the key `html`
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    destination: Destination,
}

impl Report {
    pub fn run(self) -> Outcome {
        if let Some(path) = &self.input {
            self.destination.must_not_replace(path, "the input")?;
        }
        let text =
            self.input.as_ref().map(|path| InputText::read(path, &self.grammar)).transpose()?;
        let mut loaded = self.grammar.read_for(&self.destination)?;
        loaded.options.explain = !self.no_explain;
        let analysis = loaded.analyse_with_conflicts(self.format)?;
        let recorded_parse =
            text.map(|text| self.recorded_parse(&mut loaded, &analysis, &text)).transpose()?;
        let Analysis { mut lowered, automaton, .. } = analysis;
        let progress = Progress::start("classifying the grammar and explaining its conflicts");
        let (document, sources, options) = (&loaded.document, &loaded.sources, &loaded.options);
        let classes = classify(document, sources, &mut lowered, options);
        let explanations =
            explain_conflicts(document.clone(), sources, &lowered, &automaton, options);
        drop(progress);
        let classes = loaded.require(classes, self.format)?;
        let name = &loaded.sources.files[FileId(0)].name;
        let report = report::Report {
            title: name.rsplit(['/', '\\']).next().unwrap_or(name),
            document: &loaded.document,
            lowered: &lowered,
            automaton: &automaton,
            limits: &loaded.options.limits,
            classes,
            explanations: explanations
                .iter()
                .map(|e| render(e, &loaded.sources, Colour::Plain))
                .collect(),
            recorded_parse,
        };
        self.destination.deliver(json!({ "html": report.html() }), "html", &mut loaded, self.format)
    }

    /// A syntax error is no fault of the call: the stepper leads up to it.
    fn recorded_parse(
        &self,
        loaded: &mut LoadedGrammar,
        analysis: &Analysis,
        text: &InputText,
    ) -> Outcome<RecordedParse> {
        let Analysis { lowered, automaton, .. } = analysis;
        let entry = chosen_entry(self.entry.as_deref(), &lowered.grammar)?;
        let arena = Arena::new();
        let parser = ShiftReduce::new(lowered, automaton, entry, &analysis.limits, &arena)
            .ok_or_else(|| {
                Diagnostic::error("with its conflicts resolved, the parser would reduce for ever")
                    .help("leave out --input, and see the report's conflicts")
            });
        let parser = loaded.require(parser, self.format)?;
        if !self.tokens {
            text.check_lexer(&lowered.lexicon)?;
        }
        let language = &analysis.tables(&loaded.document, &arena);
        let words = self.tokens.then(|| text.words(&lowered.grammar));
        let error = first_error(language, entry, text.text(), words.as_deref());
        let lexed = || text::lex(language, &lowered.lexicon, entry, text.text());
        let tokens = words.unwrap_or_else(lexed);
        if tokens.len() > LONGEST_INPUT {
            return Err(anyhow!("the stepper takes at most {LONGEST_INPUT} tokens").into());
        }
        if let Some(error) = &error {
            output::say(&format!("warning: the stepper ends at an error: {}:{error}", text.name));
        }
        let kinds = text::kinds(&tokens);
        Ok(RecordedParse {
            start: automaton.starts[entry],
            moves: parser.parse(&mut Run::new(&lowered.grammar, &kinds, false)).0,
            tokens: kinds
                .into_iter()
                .zip(tokens.iter().map(|token| token.text.to_owned()))
                .collect(),
            error: error.map(|error| error.to_string()),
        })
    }
}
