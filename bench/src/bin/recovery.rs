//! Recovery from one-token slips in MiniJava programs, beside grmtools.

use std::hint::black_box;
use std::ops::Range;
use std::time::Instant;

use anyhow::{Result, ensure};
use bench::report::{Goal, Table, Targets, median};
use clap::Parser;
use contenders::minijava_inline::{ProgramParser, SyntaxKind};
use fastrand::Rng;
use lrbuild_runtime::Token;

/// One token of each kind. A slip that adds a token draws it from these, all equally likely.
const TOKENS: &str = "slip 7 && = ! { } [ ] ( ) , . < - + ; * boolean class else extends false if \
    int length main new System.out.println public return static String this true void while";

/// Measures how well and how fast single slips are repaired.
#[derive(Parser)]
struct Options {
    /// How many slips to make in each set of programs.
    #[arg(long, default_value_t = 600, value_parser = clap::value_parser!(u16).range(1..))]
    slips: u16,
    /// The seed of the programs and the slips.
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Show each slip for which lrbuild gives no tree, or more than one error.
    #[arg(long)]
    misses: bool,
}

/// A range of a text, and what replaces it.
type Edit = (Range<usize>, String);

struct Slip<'a> {
    original: &'a str,
    edit: Edit,
    text: String,
}

/// What a parser made of a text.
struct Outcome {
    seconds: f64,
    has_tree: bool,
    errors: usize,
    first_repair: Vec<Edit>,
}

fn main() -> Result<()> {
    let options = Options::parse();
    let mut random = Rng::with_seed(options.seed);
    let seeded = (0..40).map(|_| languages::minijava::sample(random.u64(..), 2500));
    let mut sets: Vec<(&str, Vec<String>)> = vec![("seeded programs", seeded.collect())];
    if let Some(corpus) = bench::corpus() {
        let files = bench::files(&corpus.join("minijava"), "java")?;
        let programs = files.iter().map(std::fs::read_to_string);
        sets.push(("the corpus", programs.collect::<Result<_, _>>()?));
    }
    let mut targets = Targets::default();
    for (name, programs) in &sets {
        let valid = |text: &String| is_valid(text) && peer_grmtools::minijava(text).is_some();
        ensure!(!programs.is_empty() && programs.iter().all(valid), "{name}: not all MiniJava");
        let slips = std::iter::repeat_with(|| slip(programs, &mut random));
        let slips = slips.filter(|slip| !is_valid(&slip.text)).take(options.slips.into());
        let (mut ours, mut theirs) = (Score::default(), Score::default());
        for slip in slips {
            let outcome = ours.add(&slip, lrbuild);
            theirs.add(&slip, grmtools);
            if options.misses && !(outcome.has_tree && outcome.errors == 1) {
                show(&slip);
            }
        }
        let title = format!("{} slips in {name}", options.slips);
        let mut table = Table::new([
            &title,
            "A tree",
            "Exactly one error",
            "Restored",
            "Median µs per error",
            "Mean",
            "Most",
        ]);
        table.row(ours.row("lrbuild"));
        table.row(theirs.row("grmtools"));
        table.print();
        for (what, count, least) in
            [("a tree", ours.trees, 100.0), ("one error", ours.single, 98.0)]
        {
            targets.add(&format!("{name}: {what}"), ours.percent(count), Goal::AtLeast(least), "%");
        }
    }
    targets.print();
    Ok(())
}

fn lrbuild(text: &str) -> Outcome {
    let (seconds, recovered) = timed(|| ProgramParser::new().recover(text));
    let edits = recovered.errors.first().into_iter().flat_map(|error| error.repair());
    Outcome {
        seconds,
        has_tree: recovered.value.is_some(),
        errors: recovered.errors.len(),
        first_repair: edits.map(|e| (e.span.start..e.span.end, e.text.clone())).collect(),
    }
}

fn grmtools(text: &str) -> Outcome {
    let (seconds, (program, errors)) = timed(|| peer_grmtools::recover(text));
    let edits = errors.first().into_iter().flat_map(peer_grmtools::Error::repair);
    Outcome {
        seconds,
        has_tree: program.is_some(),
        errors: errors.len(),
        first_repair: edits.map(|(range, text)| (range, text.into())).collect(),
    }
}

fn timed<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = Instant::now();
    let result = black_box(work());
    (start.elapsed().as_secs_f64(), result)
}

fn is_valid(text: &str) -> bool {
    ProgramParser::new().parse(text).is_ok()
}

/// The tokens that the parser sees. White space and comments are no place for a slip, and a repair
/// is right whatever it does to them.
fn tokens(text: &str) -> impl Iterator<Item = Token<'_, SyntaxKind>> {
    ProgramParser::new().tokens(text).filter(|token| token.kind != SyntaxKind::TRIVIA)
}

/// Deletes a token of one of the programs, or inserts one before it, or replaces it.
fn slip<'a>(programs: &'a [String], random: &mut Rng) -> Slip<'a> {
    let original = &programs[random.usize(..programs.len())];
    let spans: Vec<_> = tokens(original).map(|token| token.span).collect();
    let span = spans[random.usize(..spans.len())];
    let others: Vec<&str> = TOKENS.split(' ').collect();
    let other = others[random.usize(..others.len())].to_owned();
    let edit = match random.u8(..3) {
        0 => (span.start..span.end, String::new()),
        1 => (span.start..span.start, other),
        _ => (span.start..span.end, other),
    };
    Slip { original, text: apply(original, std::slice::from_ref(&edit)), edit }
}

/// Applies edits that are in order, with spaces around each so that no tokens run together.
fn apply(text: &str, edits: &[Edit]) -> String {
    let mut text = text.to_owned();
    for (range, new) in edits.iter().rev() {
        text.replace_range(range.clone(), &format!(" {new} "));
    }
    text
}

fn same_kinds(a: &str, b: &str) -> bool {
    tokens(a).map(|token| token.kind).eq(tokens(b).map(|token| token.kind))
}

fn show(slip: &Slip<'_>) {
    let (range, new) = &slip.edit;
    println!("{:?} became {new:?}:", &slip.original[range.clone()]);
    for error in ProgramParser::new().recover(&slip.text).errors {
        println!("{}", error.render(&slip.text, "slip.java"));
    }
}

#[derive(Default)]
struct Score {
    trees: usize,
    single: usize,
    restored: usize,
    /// For each slip, the microseconds per error beyond what the original program takes.
    times: Vec<f64>,
}

impl Score {
    fn add(&mut self, slip: &Slip<'_>, parse: fn(&str) -> Outcome) -> Outcome {
        // The lesser of two runs, as the first warms the caches.
        let clean = parse(slip.original).seconds.min(parse(slip.original).seconds);
        let outcome = parse(&slip.text);
        let extra = outcome.seconds.min(parse(&slip.text).seconds) - clean;
        self.times.push(extra * 1e6 / outcome.errors as f64);
        self.trees += usize::from(outcome.has_tree);
        self.single += usize::from(outcome.errors == 1);
        let repaired = apply(&slip.text, &outcome.first_repair);
        self.restored += usize::from(same_kinds(&repaired, slip.original));
        outcome
    }

    fn percent(&self, count: usize) -> f64 {
        100.0 * count as f64 / self.times.len() as f64
    }

    fn row(&self, name: &str) -> [String; 7] {
        let [trees, single, restored] = [self.trees, self.single, self.restored]
            .map(|count| format!("{:.1}%", self.percent(count)));
        let times = || self.times.iter().copied();
        let mean = times().sum::<f64>() / self.times.len() as f64;
        let [median, mean, most] =
            [median(times()), mean, times().fold(0.0, f64::max)].map(|time| format!("{time:.0}"));
        [name.into(), trees, single, restored, median, mean, most]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slips_never_land_on_trivia() {
        let programs = ["  class /* a comment */  A \n{ // another\n }  ".to_owned()];
        let mut random = Rng::with_seed(1);
        for _ in 0..200 {
            let (range, _) = slip(&programs, &mut random).edit;
            let rest = &programs[0][range.start..];
            assert!(["class", "A", "{", "}"].iter().any(|token| rest.starts_with(token)), "{rest}");
        }
    }

    #[test]
    fn programs_are_compared_without_trivia() {
        assert!(same_kinds("a[1];", " b /* c */ [ 2 ] ;"));
        assert!(!same_kinds("a[1];", "a[b];"));
    }
}
