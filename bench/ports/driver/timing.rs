//! Times the parsers on tokens that have been lexed beforehand.

use std::hint::black_box;

use rustix::time::{ClockId, clock_gettime};

use crate::Input;
use crate::report::{Goal, Table, Targets, median};

/// Parses the input with some index, and gives the seconds that this took.
type Run<'a> = Box<dyn Fn(usize) -> f64 + 'a>;

fn cpu_seconds() -> f64 {
    let time = clock_gettime(ClockId::ThreadCPUTime);
    time.tv_sec as f64 + time.tv_nsec as f64 / 1e9
}

#[inline(never)]
fn timed_batch<R>(work: impl FnOnce() -> R) -> R {
    black_box(work())
}

/// The tokens are made before the clock starts, and the AST is dropped after it stops.
fn contender<'a, T, R>(
    texts: &'a [&'a str],
    lex: impl Fn(&'a str) -> T + 'a,
    parse: impl Fn(&'a str, T) -> Option<R> + 'a,
) -> Run<'a> {
    Box::new(move |at| {
        let tokens = lex(texts[at]);
        let start = cpu_seconds();
        let ast = timed_batch(|| parse(texts[at], tokens));
        let seconds = cpu_seconds() - start;
        assert!(ast.is_some(), "a valid input was refused");
        seconds
    })
}

macro_rules! rustpython {
    ($krate:ident, $texts:expr) => {
        contender(
            $texts,
            |text| $krate::lexer::lex(text, $krate::Mode::Module).collect::<Vec<_>>(),
            |_, tokens| $krate::parse_tokens(tokens, $krate::Mode::Module, "input").ok(),
        )
    };
}

/// With `only`, just that contender runs.
pub fn run(inputs: &[Vec<Input>; 3], rounds: usize, only: Option<&str>) {
    let valid = |at: usize, name: &str, is_valid: fn(&str) -> bool| -> Vec<&str> {
        let texts = inputs[at].iter().map(|input| input.text.as_str());
        texts
            .filter(|text| only.is_none_or(|only| only.starts_with(name)) && is_valid(text))
            .collect()
    };
    let solidity = valid(0, "solang", |text| solang_original::parse(text, 0).is_ok());
    let starlark = valid(1, "starlark", |text| {
        starlark_original::probe::parse(starlark_original::probe::lex(text)).is_some()
    });
    let python = valid(2, "rustpython", |text| {
        rustpython_original::parse(text, rustpython_original::Mode::Module, "").is_ok()
    });
    // The first contender of each is the original, and each of the others has its goal.
    let groups: [(&str, &[&str], Vec<(&str, f64, Run<'_>)>); 3] = [
        (
            "solang",
            &solidity,
            vec![
                (
                    "lalrpop",
                    1.0,
                    contender(
                        &solidity,
                        solang_original::probe::lex,
                        solang_original::probe::parse,
                    ),
                ),
                (
                    "parse_tokens",
                    2.0,
                    contender(
                        &solidity,
                        solang_port::probe::lex,
                        solang_port::probe::parse_strictly,
                    ),
                ),
                (
                    "recover_tokens",
                    1.2,
                    contender(&solidity, solang_port::probe::lex, solang_port::probe::parse),
                ),
            ],
        ),
        (
            "starlark",
            &starlark,
            vec![
                (
                    "lalrpop",
                    1.0,
                    contender(&starlark, starlark_original::probe::lex, |_, it| {
                        starlark_original::probe::parse(it)
                    }),
                ),
                (
                    "parse_tokens",
                    2.0,
                    contender(&starlark, starlark_port::probe::lex, |_, it| {
                        starlark_port::probe::parse(it)
                    }),
                ),
            ],
        ),
        (
            "rustpython",
            &python,
            vec![
                ("lalrpop", 1.0, rustpython!(rustpython_original, &python)),
                ("parse_tokens", 2.0, rustpython!(rustpython_port, &python)),
            ],
        ),
    ];
    let mut table = Table::new(["Parser", "Files", "MB", "ms", "MB/s"]);
    let mut targets = Targets::default();
    for (group, texts, mut contenders) in groups {
        contenders.retain(|(name, ..)| only.is_none_or(|only| only == format!("{group}/{name}")));
        let seconds =
            medians(&contenders.iter().map(|it| &it.2).collect::<Vec<_>>(), texts.len(), rounds);
        let megabytes = texts.iter().map(|text| text.len()).sum::<usize>() as f64 / 1e6;
        for (at, (name, goal, _)) in contenders.iter().enumerate() {
            let figures = [megabytes, seconds[at] * 1e3, megabytes / seconds[at]]
                .map(|it| format!("{it:.1}"));
            let [size, time, speed] = figures;
            table.row([format!("{group}/{name}"), texts.len().to_string(), size, time, speed]);
            if at > 0 {
                let what = format!("{group}, `{name}` against LALRPOP, outside the lexer");
                targets.add(&what, seconds[0] / seconds[at], Goal::AtLeast(*goal), "x");
            }
        }
    }
    table.print();
    targets.print();
}

/// The median time of each contender for all inputs. Each round has them take turns at going first.
fn medians(contenders: &[&Run<'_>], inputs: usize, rounds: usize) -> Vec<f64> {
    let mut times = vec![Vec::new(); contenders.len()];
    for round in 0..rounds {
        for at in (0..contenders.len()).map(|turn| (turn + round) % contenders.len()) {
            times[at].push((0..inputs).map(contenders[at]).sum());
        }
    }
    times.into_iter().map(median).collect()
}
