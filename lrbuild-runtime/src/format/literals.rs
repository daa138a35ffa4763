//! The short forms in which a generated module writes its arrays. The compiler expands them.

/// An array of `$record`, each made by its `new` from the next `$width` of `$numbers`. One flat
/// array costs rustc far less than a call written out for each record.
#[doc(hidden)]
#[macro_export]
macro_rules! __records {
    ($record:ty, $width:literal, $numbers:expr) => {{
        const NUMBERS: &[[u32; $width]] = <[u32]>::as_chunks(&$numbers).0;
        let mut records = [<$record>::new([0; $width]); NUMBERS.len()];
        let mut at = 0;
        while at < records.len() {
            records[at] = <$record>::new(NUMBERS[at]);
            at += 1;
        }
        records
    }};
}

/// Expands a run-length encoding. A number from zero up stands for itself, and `-n` repeats the
/// number before it `n` more times: `[0, -2, 7, 5, -1]` is `[0, 0, 0, 7, 5, 5]`.
///
/// A DFA for Unicode classes has tens of thousands of cells, nearly all in long runs.
pub const fn expand_runs<const N: usize>(mut runs: &[i32]) -> [u16; N] {
    let (mut numbers, mut at, mut last) = ([0; N], 0, 0);
    while let [run, rest @ ..] = runs {
        let mut end = at + 1;
        if *run >= 0 {
            last = *run as u16;
        } else {
            end = at + -*run as usize;
        }
        // Each step is slow at compile time, and the zeros are there already.
        while last != 0 && at < end {
            numbers[at] = last;
            at += 1;
        }
        (at, runs) = (end, rest);
    }
    numbers
}

#[test]
fn runs_are_expanded() {
    assert_eq!(expand_runs(&[0, -2, 7, 5, -1]), [0, 0, 0, 7, 5, 5]);
}
