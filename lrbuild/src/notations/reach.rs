//! Which nodes of a graph can be reached. `successors` lists the edges of each node.

/// Whether each node is one of `seeds`, or is reached from one.
pub fn reachable(seeds: Vec<usize>, successors: &[Vec<usize>]) -> Vec<bool> {
    let mut is_reached = vec![false; successors.len()];
    for seed in seeds {
        mark_reached(successors, seed, &mut is_reached);
    }
    is_reached
}

/// Marks all that `start` reaches, itself too, and returns how many nodes were not marked before.
pub fn mark_reached(successors: &[Vec<usize>], start: usize, is_reached: &mut [bool]) -> usize {
    let (mut count, mut unvisited) = (0, vec![start]);
    while let Some(node) = unvisited.pop() {
        if !std::mem::replace(&mut is_reached[node], true) {
            count += 1;
            unvisited.extend(&successors[node]);
        }
    }
    count
}
