//! `lrbuild parse`: the runtime's own engine on the tables, with no compile step; and for
//! comparison, the other methods of a parsing course.

mod method;
mod moves;
pub mod text;
mod trace;
pub mod tree;

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::anyhow;
use clap::Args;
use lrbuild_runtime::__private as runtime;
use lrbuild_runtime::{ParseError, Span, Token, Tree};
use serde_json::{Value, json};

use super::Outcome;
use super::formats::GraphFormat;
use super::grammar_args::GrammarArgs;
use super::output;
use super::selection::chosen_entry;
use crate::base::Set;
use crate::grammar::Grammar;
use crate::lower::Lowered;
use crate::lower::lexicon::Yield;
use crate::tables::{Arena, Tables};
use crate::workbench::methods::derivation::Order;
use crate::workbench::methods::shift_reduce::ShiftReduce;
use crate::workbench::methods::{Move, Run, TraceRow, refuse_mistakes};
use crate::workbench::mistakes::KnownMistakes;
use method::Method;
use text::InputText;
use tree::{KindNames, Line};

/// Parses an input, and prints its tree or its errors
#[derive(Args)]
#[command(after_help = "\
Examples:
  echo '1 + 2' | lrbuild parse src/calc.lr -
  lrbuild parse src/json.lr broken.json --recover --format json
  echo 'id * id + id' | lrbuild parse expr.y - --tokens --trace
  echo 'id + id' | lrbuild parse expr.bnf - --method ll1 --trace --derivation leftmost")]
pub struct Parse {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// The file to parse, or `-`
    input: PathBuf,
    /// The entry point to start from, if not the first
    #[arg(long, value_name = "RULE")]
    entry: Option<String>,
    /// The input is token names or literal texts, separated by white space
    #[arg(long)]
    tokens: bool,
    /// Repair syntax errors, and report them all
    #[arg(long)]
    recover: bool,
    /// How to parse
    #[arg(long, value_enum, default_value_t)]
    method: Method,
    /// Show the stack, the input and the action of each step
    #[arg(long)]
    trace: bool,
    /// Show the derivation of the input
    #[arg(long, value_enum, value_name = "ORDER")]
    derivation: Option<Order>,
    /// Show white space and comments in the tree
    #[arg(long)]
    trivia: bool,
    /// How to print the result; `dot` draws the tree
    #[arg(long, value_enum, default_value_t)]
    format: GraphFormat,
}

/// The most tokens for `--derivation`, which repeats the sentence at every step.
const LONGEST_DERIVED: usize = 2000;

/// The result of a parse, by any method.
#[derive(Default)]
struct Parsed<'a> {
    /// The tree. There is none after an error, unless that was repaired.
    lines: Option<Box<dyn Iterator<Item = Line<'a>> + 'a>>,
    errors: Vec<ParseError>,
    steps: Option<Vec<TraceRow>>,
    /// The moves for a valid input, if it was parsed step by step.
    moves: Option<Vec<Move>>,
    /// A byte of a token that is not UTF-8.
    legacy_byte: Option<Span>,
}

impl Parse {
    pub fn run(self) -> Outcome {
        self.check_flags()?;
        let text = InputText::read(&self.input, &self.grammar)?;
        let mut loaded = self.grammar.read()?;
        let format = self.format.of_errors();
        let analysis = if self.method == Method::Lr {
            loaded.analyse(format)?
        } else {
            loaded.analyse_with_conflicts(format)?
        };
        let (lowered, grammar) = (&analysis.lowered, &analysis.lowered.grammar);
        let other = loaded.require(self.method.prepare(lowered, &loaded.options), format)?;
        let entry = chosen_entry(self.entry.as_deref(), grammar)?;
        if !self.tokens {
            text.check_lexer(&lowered.lexicon)?;
        }
        let arena = Arena::new();
        let tables = analysis.tables(&loaded.document, &arena);
        let names = KindNames::new(&loaded.document, lowered, &tables);
        let is_stepwise = other.is_some() || self.trace || self.derivation.is_some();
        let tokens = match (self.tokens, is_stepwise) {
            (true, _) => text.words(grammar),
            (false, true) => text::lex(&tables, &lowered.lexicon, entry, text.text()),
            (false, false) => Vec::new(),
        };
        let legacy_byte = text.legacy_byte_in_token(&tables, self.tokens);
        if self.derivation.is_some() && tokens.len() > LONGEST_DERIVED {
            return Err(anyhow!("--derivation takes at most {LONGEST_DERIVED} tokens").into());
        }

        let kinds = text::kinds(&tokens);
        let mut run = Run::new(grammar, &kinds, self.trace);
        let tree;
        let mut parsed = Parsed { legacy_byte, ..Parsed::default() };
        let mistakes = KnownMistakes::new(&loaded.document, lowered);
        match other.map(|other| refuse_mistakes(grammar, &mistakes, other.parse(&mut run, entry)?))
        {
            Some(Ok(moves)) => {
                let lines = moves::lines(&moves, &tokens, grammar, &tables, &names);
                parsed.lines = Some(Box::new(lines.into_iter()));
                parsed.moves = Some(moves);
            }
            Some(Err(failure)) => {
                parsed.errors.push(method::error(failure, grammar, &tokens, text.text()))
            }
            None => {
                let words = self.tokens.then_some(&tokens[..]);
                (tree, parsed.errors) = parse(&tables, entry, text.text(), words, self.recover);
                if let Some(tree) = &tree {
                    parsed.lines = Some(Box::new(tree::lines(tree, &names, self.trivia)));
                }
                if is_stepwise
                    && let Some(parser) = ShiftReduce::new(
                        lowered,
                        &analysis.automaton,
                        entry,
                        &analysis.limits,
                        &arena,
                    )
                {
                    let (moves, is_accepted) = parser.parse(&mut run);
                    parsed.moves = is_accepted.then_some(moves);
                }
            }
        }
        parsed.steps = run.trace;
        if !self.tokens
            && let Some(error) = parsed.errors.first()
        {
            warn_of_missing_pattern(error, lowered);
        }
        if self.trace && self.recover && !parsed.errors.is_empty() {
            output::say("warning: the trace ends at the first error, before any repair");
        }
        self.print(parsed, grammar, &text)
    }

    fn check_flags(&self) -> Outcome {
        if self.method != Method::Lr && (self.recover || self.trivia) {
            Err(anyhow!("--recover and --trivia are for the method `lr`").into())
        } else if self.format == GraphFormat::Dot && (self.trace || self.derivation.is_some()) {
            Err(anyhow!("DOT has no room for a trace or a derivation").into())
        } else {
            Ok(())
        }
    }

    fn print(&self, parsed: Parsed<'_>, grammar: &Grammar, text: &InputText) -> Outcome {
        let Parsed { lines, errors, steps, moves, legacy_byte } = parsed;
        // A tree would show characters that the byte may not stand for.
        let lines = if legacy_byte.is_some() { None } else { lines };
        let derivation = moves.zip(self.derivation);
        let write = |out: &mut dyn Write| -> io::Result<()> {
            match self.format {
                GraphFormat::Text => {
                    if let Some(steps) = &steps {
                        trace::write_text(out, grammar, steps, self.method)?;
                    }
                    if let Some((moves, order)) = &derivation {
                        trace::write_derivation(out, grammar, moves, *order)?;
                    }
                    lines.map_or(Ok(()), |lines| tree::write_text(out, lines))
                }
                GraphFormat::Dot => lines
                    .map_or(Ok(()), |lines| tree::drawing(lines).write_dot("ordering=out", out)),
                GraphFormat::Json => {
                    write!(out, "{{\"tree\": ")?;
                    tree::write_json(out, lines)?;
                    let legacy_byte =
                        legacy_byte.map(|legacy_byte| text.legacy_byte_json(legacy_byte));
                    let errors: Value =
                        legacy_byte.into_iter().chain(errors.iter().map(error_json)).collect();
                    write!(out, ",\n \"errors\": {errors}")?;
                    if let Some(steps) = &steps {
                        write!(out, ",\n \"trace\": {}", trace::json(steps))?;
                    }
                    if let Some((moves, order)) = &derivation {
                        write!(out, ",\n \"derivation\": ")?;
                        trace::write_derivation_json(out, grammar, moves, *order)?;
                    }
                    writeln!(out, "}}")
                }
            }
        };
        let printed = output::print_with(write);
        if self.format != GraphFormat::Json {
            if let Some(legacy_byte) = legacy_byte {
                output::say(&format!("error: {}\n", text.legacy_byte_message(legacy_byte)));
            }
            for error in &errors {
                output::say(&format!("{}\n", error.render(text.text(), &text.name)));
            }
        }
        output::verdict(printed, legacy_byte.is_some() || !errors.is_empty())
    }
}

/// Says so if `error` expects a token that no text can be lexed as.
fn warn_of_missing_pattern(error: &ParseError, lowered: &Lowered) {
    let lexed: Set<Yield> = lowered.lexicon.patterns.iter().map(|pattern| pattern.yields).collect();
    let mut tokens = lowered.grammar.tokens.entries().skip(1);
    let missing = tokens.find(|(id, token)| {
        let has_source = lexed.contains(&Yield::Token(*id)) || lowered.lexicon.is_layout(*id);
        !has_source && error.expected().contains(&token.name)
    });
    if let Some((_, token)) = missing {
        let name = &token.name;
        output::say(&format!("warning: `{name}` has no pattern; pass --tokens to give its name"));
    }
}

/// The first syntax error. `words` are the tokens, if the text is not to be lexed.
pub fn first_error(
    language: &Tables<'_>,
    entry: usize,
    text: &str,
    words: Option<&[Token<'_, u32>]>,
) -> Option<ParseError> {
    match words {
        Some(words) => runtime::check_tokens(language, entry, text, words),
        None => runtime::check(language, entry, text),
    }
}

/// The tree and the errors. Without `recover`, an input with an error has no tree.
pub fn parse<'input>(
    language: &Tables<'_>,
    entry: usize,
    text: &'input str,
    words: Option<&[Token<'input, u32>]>,
    recover: bool,
) -> (Option<Tree<'input, u32>>, Vec<ParseError>) {
    if !recover && let Some(error) = first_error(language, entry, text, words) {
        return (None, vec![error]);
    }
    let (tree, errors) = match words {
        Some(words) => runtime::tree_of_tokens(language, entry, text, words),
        None => runtime::tree(language, entry, text),
    };
    (Some(tree), errors)
}

pub fn error_json(error: &ParseError) -> Value {
    let edit = |edit: &lrbuild_runtime::Edit| json!({ "start": edit.span.start, "end": edit.span.end, "text": edit.text, "token": edit.token });
    json!({
        "start": error.span().start,
        "end": error.span().end,
        "line": error.location().map(|location| location.line),
        "column": error.location().map(|location| location.column),
        "message": error.help().map_or(error.message(), |help| format!("{}; {help}", error.message())),
        "found": error.found(),
        "expected": error.expected(),
        "related": error.related().map(|(span, text)| json!({ "start": span.start, "end": span.end, "message": text })),
        "slip": json!({
            "start": error.slip().start,
            "end": error.slip().end,
            "line": error.slip_location().map(|location| location.line),
            "column": error.slip_location().map(|location| location.column),
        }),
        "note": error.note(),
        "repair": error.repair().iter().map(edit).collect::<Value>(),
    })
}
