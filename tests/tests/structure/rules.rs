//! The two rules on imports. Each function gives one text for each breach.

use std::collections::{BTreeMap, BTreeSet};

use crate::imports::{Crate, Import};

/// Each largest set of files that all reach each other, with the imports among them.
pub fn circles(library: &Crate) -> Vec<String> {
    let imports = first_between_files(library);
    let reached: BTreeMap<&str, BTreeSet<&str>> =
        imports.keys().map(|&(file, _)| (file, reachable(file, &imports))).collect();
    let reaches = |from: &str, to: &str| reached.get(from).is_some_and(|files| files.contains(to));
    let circles: BTreeSet<Vec<&str>> = reached
        .iter()
        .map(|(file, others)| others.iter().copied().filter(|other| reaches(other, file)).collect())
        .collect();
    let describe = |files: &Vec<&str>| {
        let mut text = format!("a circle of {}", files.join(", "));
        for ((from, to), import) in &imports {
            if files.contains(from) && files.contains(to) {
                text += &format!("\n  {import}");
            }
        }
        text
    };
    circles.iter().filter(|files| !files.is_empty()).map(describe).collect()
}

/// The imports of a later top-level module by an earlier one, and where `order` is out of date.
/// The crate's root counts as the last.
pub fn against_order(library: &Crate, order: &[&str]) -> Vec<String> {
    let mut faults = Vec::new();
    for stage in library.stages.iter().filter(|stage| !order.contains(&stage.as_str())) {
        faults.push(format!("the order lacks the module `{stage}`"));
    }
    for stage in order.iter().filter(|&&stage| !library.stages.contains(stage)) {
        faults.push(format!("there is no module `{stage}`"));
    }
    let rank = |stage: &Option<String>| {
        order.iter().position(|&known| stage.as_deref() == Some(known)).unwrap_or(order.len())
    };
    for import in first_between_files(library).values() {
        if rank(&import.to.stage) > rank(&import.from.stage) {
            faults.push(format!("{import}, which comes later"));
        }
    }
    faults
}

/// The first import for each pair of files, by the importing file and the imported one.
type Edges<'a> = BTreeMap<(&'a str, &'a str), &'a Import>;

fn first_between_files(library: &Crate) -> Edges<'_> {
    let mut edges = Edges::new();
    for import in &library.imports {
        edges.entry((&import.from.file, &import.to.file)).or_insert(import);
    }
    edges
}

/// The files that `start` imports, directly or not. It is among them only if it lies on a circle.
fn reachable<'a>(start: &'a str, edges: &Edges<'a>) -> BTreeSet<&'a str> {
    let (mut reached, mut unvisited) = (BTreeSet::new(), vec![start]);
    while let Some(file) = unvisited.pop() {
        for (&(_, to), _) in edges.range((file, "")..).take_while(|((from, _), _)| *from == file) {
            if reached.insert(to) {
                unvisited.push(to);
            }
        }
    }
    reached
}
