//! Classes of characters that no pattern tells apart.

use crate::base::{Collect, Index, IndexVec, Map, index_type, sorted};

index_type!(ClassId);
index_type!(CharSetId);

/// Sorted ranges of code points, each given by its first and its last.
pub type CharSet = Vec<(u32, u32)>;

/// A partition of all characters into classes. A *run* is a range of code points of one class.
pub struct Alphabet {
    /// The first code point and the class of each run, in order, from 0 on.
    pub runs: Vec<(u32, ClassId)>,
    pub class_count: usize,
    /// The classes that make up each set.
    pub members: IndexVec<CharSetId, Vec<ClassId>>,
}

const SURROGATES: std::ops::Range<u32> = 0xD800..0xE000;

impl Alphabet {
    /// The coarsest partition in which each of the `sets` is a union of classes.
    pub fn new(sets: &IndexVec<CharSetId, CharSet>) -> Self {
        let mut starts = vec![0];
        for &(first, last) in sets.iter().flatten() {
            starts.extend([first, last + 1]);
        }
        // No character lies among the surrogates, so no run may lie only there.
        starts
            .iter_mut()
            .filter(|start| SURROGATES.contains(start))
            .for_each(|start| *start = SURROGATES.end);
        starts.sort_unstable();
        starts.dedup();
        starts.retain(|&start| start <= char::MAX as u32);
        let runs_of = |set: &CharSet| -> Vec<usize> {
            let from = |code: u32| starts.partition_point(|&start| start < code);
            set.iter().flat_map(|&(first, last)| from(first)..from(last + 1)).collect_vec()
        };

        // Each set splits the classes that it cuts through.
        let mut classes = vec![0; starts.len()];
        let mut count = 1;
        for set in sets.iter() {
            let mut inside: Map<usize, usize> = Map::default();
            for run in runs_of(set) {
                classes[run] = *inside.entry(classes[run]).or_insert_with(|| {
                    count += 1;
                    count
                });
            }
        }
        let mut ids: Map<usize, ClassId> = Map::default();
        let mut number = |class: usize| {
            let next = ClassId::new(ids.len());
            *ids.entry(class).or_insert(next)
        };
        let runs: Vec<(u32, ClassId)> =
            starts.iter().zip(classes).map(|(&start, class)| (start, number(class))).collect_vec();
        let members_of = |set| sorted(runs_of(set).into_iter().map(|run| runs[run].1));
        Self { members: sets.iter().map(members_of).collect(), class_count: ids.len(), runs }
    }

    /// The index of the run that holds `code`.
    pub fn run(&self, code: u32) -> usize {
        self.runs.partition_point(|run| run.0 <= code) - 1
    }

    pub fn class(&self, c: char) -> ClassId {
        self.runs[self.run(c as u32)].1
    }
}
