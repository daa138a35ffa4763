//! How far apart two words are.

/// Words longer than this are never near each other, which keeps the cost constant.
const LONGEST: usize = 64;

/// How many insertions, deletions, changes and swaps of neighbours turn `a` into `b`, if those
/// are at most `reach`. ASCII case is free.
pub fn edit_distance(a: &str, b: &str, reach: usize) -> Option<usize> {
    let (a, b) = (a.as_bytes(), b.as_bytes());
    if a.len().abs_diff(b.len()) > reach || a.len().max(b.len()) > LONGEST {
        return None;
    }
    let same = |i: usize, j: usize| a[i].eq_ignore_ascii_case(&b[j]);
    let mut rows = [[0; LONGEST + 1]; 3];
    for i in 0..=a.len() {
        for j in 0..=b.len() {
            let mut best = i + j;
            if i > 0 && j > 0 {
                let above = &rows[(i - 1) % 3];
                best = (above[j - 1] + usize::from(!same(i - 1, j - 1)))
                    .min(above[j] + 1)
                    .min(rows[i % 3][j - 1] + 1);
            }
            if i > 1 && j > 1 && same(i - 1, j - 2) && same(i - 2, j - 1) {
                best = best.min(rows[(i - 2) % 3][j - 2] + 1);
            }
            rows[i % 3][j] = best;
        }
    }
    let distance = rows[a.len() % 3][b.len()];
    (distance <= reach).then_some(distance)
}
