//! Directed graphs over `0..nodes`. Nothing here recurses.

use super::bitset::BitMatrix;
use super::buffer::Buffer;
use super::index::Index;

/// The edges of each node, side by side.
pub struct Graph {
    starts: Box<[u32]>,
    targets: Box<[u32]>,
}

impl Graph {
    pub fn new(nodes: usize, edges: &[(u32, u32)]) -> Self {
        // A counting sort: `starts` first holds where each node's edges end, and is counted down.
        let mut starts: Box<[u32]> = vec![0; nodes + 1].into();
        let mut at = 0;
        while at < edges.len() {
            starts[edges[at].0 as usize] += 1;
            at += 1;
        }
        let mut node = 0;
        while node < nodes {
            starts[node + 1] += starts[node];
            node += 1;
        }
        let mut targets: Box<[u32]> = vec![0; edges.len()].into();
        while at > 0 {
            at -= 1;
            let (from, to) = edges[at];
            let start = &mut starts[from as usize];
            *start -= 1;
            targets[*start as usize] = to;
        }
        Self { starts, targets }
    }

    pub fn successors(&self, node: u32) -> &[u32] {
        &self.targets[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }

    /// Visits the strongly connected components, each after all that it reaches (Tarjan).
    pub fn components(&self, mut visit: impl FnMut(&[u32])) {
        self.visit_components(&mut visit);
    }

    /// This is not generic, and so is compiled once.
    fn visit_components(&self, visit: &mut dyn FnMut(&[u32])) {
        const DONE: u32 = u32::MAX;
        let nodes = self.starts.len() - 1;
        // `open` holds the nodes whose component is not yet complete. A node's `low` is 0 before it
        // is entered, then the least height on `open` that it is known to reach, and at last
        // `DONE`.
        let mut low: Box<[u32]> = vec![0; nodes].into();
        let mut open = Buffer::new(0, nodes);
        // The depth-first path. An entry holds a node, its next edge, and its height on `open`.
        let mut path = Buffer::new((0, 0, 0), nodes);
        for root in 0..nodes {
            let mut entering = if low[root] == 0 { Some(root) } else { None };
            loop {
                if let Some(node) = entering {
                    entering = None;
                    open.push(node as u32);
                    low[node] = open.len() as u32;
                    path.push((node, self.starts[node], low[node]));
                }
                let Some((node, mut edge, height)) = path.pop() else { break };
                let (end, mut least) = (self.starts[node + 1], low[node]);
                while edge < end {
                    let target = self.targets[edge as usize] as usize;
                    let reached = low[target];
                    if reached == 0 {
                        entering = Some(target);
                        break;
                    }
                    if reached < least {
                        least = reached;
                    }
                    edge += 1;
                }
                low[node] = least;
                if edge < end {
                    path.push((node, edge, height));
                } else if low[node] == height {
                    let members = &open.as_slice()[height as usize - 1..];
                    for &member in members {
                        low[member as usize] = DONE;
                    }
                    visit(members);
                    open.truncate(height as usize - 1);
                }
            }
        }
    }

    /// The components that hold a cycle.
    pub fn cycles(&self) -> Vec<Vec<u32>> {
        let mut cycles = Vec::new();
        self.components(|members| {
            if members.len() > 1 || self.successors(members[0]).contains(&members[0]) {
                cycles.push(members.to_vec());
            }
        });
        cycles
    }

    /// Adds to each node's row the rows of all nodes that it reaches: the "digraph" procedure of
    /// DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead Sets".
    pub fn close<I: Index>(&self, sets: &mut BitMatrix<I>) {
        self.components(|members| {
            let head = members[0] as usize;
            for &member in members {
                sets.union_rows(head, member as usize);
                for &target in self.successors(member) {
                    sets.union_rows(head, target as usize);
                }
            }
            for &member in &members[1..] {
                sets.union_rows(member as usize, head);
            }
        });
    }
}
