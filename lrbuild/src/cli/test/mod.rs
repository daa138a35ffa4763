//! `lrbuild test`

mod coverage;
mod inputs;
mod verdict;

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::Context;
use clap::Args;
use lrbuild_runtime::{Location, ParseError};
use serde_json::{Value, json};

use super::files::{cannot_read, cannot_write};
use super::formats::Format;
use super::grammar_args::GrammarArgs;
use super::parse::text::InputText;
use super::parse::tree::{self, KindNames};
use super::parse::{error_json, first_error, parse};
use super::selection::chosen_entry;
use super::{Outcome, output};
use crate::base::files::write_atomically;
use crate::base::text::{clipped, count, on_one_line};
use crate::grammar::Grammar;
use crate::source::Sources;
use crate::tables::{Arena, Tables};
use coverage::Coverage;
use verdict::Verdict;

/// The most lines that are shown of the difference between two trees.
const LONGEST_DIFFERENCE: usize = 40;

/// Parses many files, and compares their trees with those stored beside them
#[derive(Args)]
#[command(after_help = "\
Examples:
  lrbuild test src/json.lr samples --bless
  lrbuild test src/json.lr samples")]
pub struct Test {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// The files to parse, or folders of them
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// Store the result of each FILE in FILE.tree
    #[arg(long)]
    bless: bool,
    /// The entry point to start from, if not the first
    #[arg(long, value_name = "RULE")]
    entry: Option<String>,
    /// The inputs are token names or literal texts, separated by white space
    #[arg(long)]
    tokens: bool,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

struct Runner<'a> {
    flags: &'a Test,
    grammar: &'a Grammar,
    tables: Tables<'a>,
    names: KindNames<'a>,
    entry: usize,
    coverage: Coverage,
}

/// What became of one input.
struct Report {
    path: PathBuf,
    verdict: Verdict,
    is_blessed: bool,
    error: Option<ParseError>,
    /// The error or the difference, for a person to read.
    details: String,
}

impl Report {
    fn has_passed(&self) -> bool {
        self.is_blessed || matches!(self.verdict, Verdict::Same | Verdict::New)
    }
}

impl Test {
    pub fn run(self) -> Outcome {
        let mut loaded = self.grammar.read()?;
        let inputs = inputs::find(&self.paths, &loaded.paths)?;
        let analysis = loaded.analyse(self.format)?;
        let (document, lowered) = (&loaded.document, &analysis.lowered);
        let entry = chosen_entry(self.entry.as_deref(), &lowered.grammar)?;
        if !self.tokens {
            InputText::check_any_text(&lowered.lexicon)?;
        }
        let arena = Arena::new();
        let mut tables = analysis.tables(document, &arena);
        let mut names = KindNames::new(document, lowered, &tables);
        let coverage = Coverage::install(document, lowered, &mut tables, &mut names, &arena);
        let grammar = &lowered.grammar;
        let mut runner = Runner { flags: &self, grammar, tables, names, entry, coverage };

        let mut reports = Vec::new();
        for path in inputs {
            let report = runner.test(&path).unwrap_or_else(|error| Report {
                path,
                verdict: Verdict::Unreadable,
                is_blessed: false,
                error: None,
                details: format!("error: {error:#}\n"),
            });
            reports.push(report);
        }
        let printed = match self.format {
            Format::Text => output::print(&text(&reports, &runner.coverage, &loaded.sources)),
            Format::Json => output::print_json(&json(&reports, &runner.coverage, &loaded.sources)),
        };
        output::verdict(printed, !reports.iter().all(Report::has_passed))
    }
}

impl Runner<'_> {
    fn test(&mut self, path: &Path) -> anyhow::Result<Report> {
        let input = InputText::of_file(path)?;
        if let Some(byte) = input.legacy_byte_in_token(&self.tables, self.flags.tokens) {
            anyhow::bail!(input.legacy_byte_message(byte));
        }
        let text = input.text();
        let words = self.flags.tokens.then(|| input.words(self.grammar));
        let error = first_error(&self.tables, self.entry, text, words.as_deref());
        let mut result = String::new();
        if (error.is_none() || self.coverage.has_alternatives_for_errors())
            && let (Some(tree), _) = parse(&self.tables, self.entry, text, words.as_deref(), true)
        {
            self.coverage.add(&tree, error.is_some());
            result = verdict::tree(tree::lines(&tree, &self.names, false));
        }
        if let Some(error) = &error {
            result = verdict::refusal(Location::of(text, error.span().start));
        }

        let beside = inputs::stored_beside(path);
        let stored = read_stored(&beside)?;
        let verdict = Verdict::of(stored.as_deref(), &result);
        let is_blessed = self.flags.bless && verdict.can_be_blessed();
        if is_blessed {
            write_atomically(&beside, result.as_bytes()).with_context(|| cannot_write(&beside))?;
        }
        let mut details = match (verdict, &stored, &error) {
            (Verdict::Changed, Some(stored), _) => difference(&beside, stored, &result),
            (Verdict::Refused | Verdict::Lost, _, Some(error)) => {
                format!("{}\n", error.render(text, &input.name).trim_end())
            }
            _ => String::new(),
        };
        if verdict == Verdict::Lost && self.flags.bless {
            details += &format!("help: if this is meant, delete `{}` first\n", beside.display());
        }
        Ok(Report { path: path.to_owned(), verdict, is_blessed, error, details })
    }
}

fn read_stored(path: &Path) -> anyhow::Result<Option<String>> {
    let bytes = match std::fs::read(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
        read => read.with_context(|| cannot_read(path))?,
    };
    let text = lrbuild_runtime::decode(&bytes).with_context(|| cannot_read(path))?.text;
    Ok(Some(text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n")))
}

fn difference(path: &Path, stored: &str, result: &str) -> String {
    let whole = output::difference(&path.display().to_string(), stored, result);
    let mut lines = whole.split_inclusive('\n');
    let shown: String = lines.by_ref().take(LONGEST_DIFFERENCE).collect();
    match lines.count() {
        0 => shown,
        rest => format!("{shown}… and {}\n", count(rest, "more line")),
    }
}

/// The unreached alternatives come first, so that the failures stand last, beside the sums.
fn text(reports: &[Report], coverage: &Coverage, sources: &Sources) -> String {
    let mut text = String::new();
    let unreached = coverage.unreached();
    for alternative in &unreached {
        let (file, place) =
            (&sources.files[alternative.loc.file].name, sources.location(alternative.loc));
        let symbols = on_one_line(sources.text(alternative.loc));
        let symbols = clipped(&symbols, 80);
        text += &format!("not reached: {file}:{place}: {} {{ {symbols} }}\n", alternative.rule);
    }
    for report in reports {
        if report.is_blessed || !report.has_passed() {
            let stored = if report.is_blessed { ", stored" } else { "" };
            let Report { path, verdict, details, .. } = report;
            text += &format!("{}{stored}: {}\n{details}", verdict.name(), path.display());
        }
    }
    let sum = |verdict: Verdict| {
        let number = reports.iter().filter(|report| report.verdict == verdict).count();
        (number > 0).then(|| format!("{number} {}", verdict.name()))
    };
    let sums: Vec<String> = Verdict::ALL.into_iter().filter_map(sum).collect();
    let all = coverage.alternatives.len();
    let (inputs, reached) = (count(reports.len(), "input"), all - unreached.len());
    text + &format!(
        "{inputs}: {}; {reached} of {} reached\n",
        sums.join(", "),
        count(all, "alternative")
    )
}

fn json(reports: &[Report], coverage: &Coverage, sources: &Sources) -> Value {
    let input = |report: &Report| {
        json!({
            "file": report.path.display().to_string(),
            "result": report.verdict.name(),
            "stored": report.is_blessed,
            "error": report.error.as_ref().map(error_json),
            "rendered": report.details,
        })
    };
    let alternative = |alternative: &coverage::Alternative| {
        let Location { line, column } = sources.location(alternative.loc);
        let file = &sources.files[alternative.loc.file].name;
        json!({ "rule": alternative.rule, "file": file, "line": line, "column": column })
    };
    json!({
        "inputs": reports.iter().map(input).collect::<Value>(),
        "alternatives": coverage.alternatives.len(),
        "unreached": coverage.unreached().into_iter().map(alternative).collect::<Value>(),
    })
}
