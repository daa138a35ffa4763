//! What one slip costs the tree of a large text, in time and in memory.

use std::hint::black_box;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use bench::report::{Goal, Targets, median};
use real_languages::Language;
use real_languages::java::Java;

use crate::heap::footprint;

const ROUNDS: usize = 9;

/// Joins the classes of `files` to texts of 1 MB and of 10 MB, and takes a `;` or a `}` out of each.
pub fn measure(files: &[String], targets: &mut Targets) -> Result<()> {
    let mut classes =
        files.iter().filter_map(|file| Some(&file[file.find("\npublic class ")?..])).cycle();
    for megabytes in [1, 10] {
        let mut valid = String::new();
        while valid.len() < megabytes * 1_000_000 {
            valid += classes.next().context("there is no public class")?;
        }
        ensure!(Java::tree(&valid).1.is_empty(), "the joined classes are not valid");
        let (tree, _) = Java::tree(&valid);
        for (slip, share) in [(";", 0.5), ("}", 0.5), (";", 0.99)] {
            let from = (valid.len() as f64 * share) as usize;
            let mut tokens =
                tree.root().descendants().filter(|it| it.is_token() && it.span().start > from);
            let span = tokens.find(|it| it.text() == slip).context("no place for a slip")?.span();
            let broken = format!("{} {}", &valid[..span.start], &valid[span.end..]);
            ensure!(!Java::tree(&broken).1.is_empty(), "the slip has left the text valid");
            let what = format!("{megabytes} MB, no `{slip}` at {:.0}%", 100.0 * share);
            let speed = median((0..ROUNDS).map(|_| seconds(&valid) / seconds(&broken)));
            targets.add(&format!("{what}: speed against valid"), speed, Goal::AtLeast(0.6), "x");
            let memory = peak(&broken)? / peak(&valid)?;
            targets.add(&format!("{what}: memory against valid"), memory, Goal::AtMost(1.5), "x");
        }
    }
    Ok(())
}

fn seconds(text: &str) -> f64 {
    crate::heap::trim();
    let start = Instant::now();
    let tree = black_box(Java::tree(text));
    let seconds = start.elapsed().as_secs_f64();
    drop(tree);
    seconds
}

fn peak(text: &str) -> Result<f64> {
    footprint(|| Java::tree(text)).map(|it| it.result + it.beyond)
}
