//! Cuts a grammar's character classes into tokens that do not overlap.
//!
//! A lexer gives each character one token, but in `"0" [xX] [0-9a-f]+` a zero is both a terminal
//! and a member of a class. So the characters are parted into *blocks*: two characters are in one
//! block if no class or terminal tells them apart. Each block is a token, and each class a choice
//! of blocks. Here the blocks are `0`, `[Xx]` and `[1-9a-f]`, and the last class is
//! `("0" | [1-9a-f])`. Lexer generators find their equivalence classes in the same way.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::classes::characters_between;
use crate::base::{Map, sorted};
use crate::diagnostic::Diagnostic;
use crate::notations::characters::class_of;
use crate::notations::scanner::Result;
use crate::source::Loc;

/// How many pairs of a class and an interval may be looked at.
const MOST_WORK: usize = 20_000_000;

/// How many ranges the name of a block shows.
const MOST_SHOWN: usize = 6;

pub struct Alphabet {
    /// The code points at which some class starts or stops, ascending. Interval `n` reaches from
    /// `cuts[n]` to just before `cuts[n + 1]`.
    cuts: Vec<u32>,
    /// For each interval, its index in `blocks`, if some class has it.
    block_of_interval: Vec<Option<usize>>,
    pub blocks: Vec<ClassUnicode>,
}

impl Alphabet {
    /// Each of `singles` gets a block of its own. An error points to `loc`.
    pub fn new(classes: &[&ClassUnicode], singles: &[char], loc: Loc) -> Result<Self> {
        let singles: Vec<ClassUnicode> = singles.iter().map(|&c| class_of(c)).collect();
        let mut sets: Vec<&ClassUnicode> = classes.iter().copied().chain(&singles).collect();
        sets.sort_by_key(|set| set.ranges());
        sets.dedup();
        let bounds = |r: &ClassUnicodeRange| [u32::from(r.start()), u32::from(r.end()) + 1];
        let cuts = sorted(sets.iter().flat_map(|set| set.ranges()).flat_map(bounds));
        if sets.len().saturating_mul(cuts.len()) > MOST_WORK {
            return Err(Diagnostic::error("the grammar has too many different character classes")
                .at(loc, "this is the first"));
        }
        let mut alphabet = Self { cuts, block_of_interval: Vec::new(), blocks: Vec::new() };

        // Two intervals have the same label while the sets so far have both or neither of them.
        let mut labels: Vec<Option<usize>> = vec![None; alphabet.cuts.len()];
        let mut next_label = 0;
        for set in sets {
            let mut relabelled = Map::default();
            for interval in alphabet.intervals(set) {
                labels[interval] = Some(*relabelled.entry(labels[interval]).or_insert_with(|| {
                    next_label += 1;
                    next_label
                }));
            }
        }

        let mut block_of_label: Map<usize, usize> = Map::default();
        let mut blocks: Vec<Vec<ClassUnicodeRange>> = Vec::new();
        for (ends, label) in alphabet.cuts.windows(2).zip(labels) {
            let block =
                label.zip(characters_between(ends[0], ends[1] - 1)).map(|(label, range)| {
                    let block = *block_of_label.entry(label).or_insert(blocks.len());
                    blocks.resize(blocks.len().max(block + 1), Vec::new());
                    blocks[block].push(range);
                    block
                });
            alphabet.block_of_interval.push(block);
        }
        alphabet.blocks = blocks.into_iter().map(ClassUnicode::new).collect();
        Ok(alphabet)
    }

    fn intervals(&self, class: &ClassUnicode) -> impl Iterator<Item = usize> {
        let index = |code: u32| self.cuts.partition_point(|&cut| cut < code);
        class.iter().flat_map(move |r| index(r.start().into())..index(u32::from(r.end()) + 1))
    }

    /// The indices of the blocks that make up `class`, which was given to `new`.
    pub fn blocks_of(&self, class: &ClassUnicode) -> Vec<usize> {
        sorted(self.intervals(class).filter_map(|interval| self.block_of_interval[interval]))
    }
}

/// What messages call a block: its class in W3C's notation, cut short if it is long.
pub fn name(block: &ClassUnicode) -> String {
    let spell = |c: char| match c {
        '!'..='~' if !"[]^-#\\".contains(c) => c.to_string(),
        _ => format!("#x{:X}", u32::from(c)),
    };
    let (negation, ranges) = shorter_form(block);
    // Blocks do not overlap, so their first ranges tell them apart.
    if ranges.len() > MOST_SHOWN {
        return format!("[{}…]", spell_ranges(&block.ranges()[..MOST_SHOWN - 1], spell));
    }
    format!("[{negation}{}]", spell_ranges(&ranges, spell))
}

pub fn regex(class: &ClassUnicode) -> String {
    let spell = |c: char| match c {
        '!'..='~' if "[]^-\\&~".contains(c) => format!("\\{c}"),
        '!'..='~' => c.to_string(),
        _ => format!("\\x{{{:X}}}", u32::from(c)),
    };
    let (negation, ranges) = shorter_form(class);
    // A short range of signs, such as `+-/`, looks like a slip, so its members are listed.
    let members = |range: ClassUnicodeRange| {
        let all = range.start()..=range.end();
        if all.clone().all(|c| c.is_ascii_punctuation()) {
            all.map(|c| ClassUnicodeRange::new(c, c)).collect()
        } else {
            vec![range]
        }
    };
    let ranges: Vec<ClassUnicodeRange> = ranges.into_iter().flat_map(members).collect();
    format!("[{negation}{}]", spell_ranges(&ranges, spell))
}

/// The ranges of `class`, or `^` and those of its complement if that has fewer.
fn shorter_form(class: &ClassUnicode) -> (&'static str, Vec<ClassUnicodeRange>) {
    let mut complement = class.clone();
    complement.negate();
    if (1..class.ranges().len()).contains(&complement.ranges().len()) {
        ("^", complement.ranges().to_vec())
    } else {
        ("", class.ranges().to_vec())
    }
}

fn spell_ranges(ranges: &[ClassUnicodeRange], spell: impl Fn(char) -> String) -> String {
    let spell_range = |range: &ClassUnicodeRange| match (range.start(), range.end()) {
        (first, last) if first == last => spell(first),
        (first, last) => format!("{}-{}", spell(first), spell(last)),
    };
    ranges.iter().map(spell_range).collect()
}

#[cfg(test)]
mod tests {
    use regex_syntax::hir::ClassUnicode;

    use super::{Alphabet, name, regex};
    use crate::base::{Random, Set};
    use crate::notations::characters::{contains, range};
    use crate::source::{FileId, Loc};

    /// These have the signs that need escaping, and the edges of Unicode and of its surrogates.
    const CHARACTERS: &str = "\0 #&-09[\\]^az~é\u{D7FF}\u{E000}\u{10FFFF}";

    #[test]
    fn two_characters_share_a_block_just_if_no_class_tells_them_apart() {
        let characters: Vec<char> = CHARACTERS.chars().collect();
        let mut random = Random::new(1);
        for _ in 0..60 {
            let mut classes = vec![ClassUnicode::empty(); 4];
            for class in &mut classes {
                for _ in 0..=random.below(3) {
                    class.union(&range(*random.pick(&characters), *random.pick(&characters)));
                }
            }
            let classes: Vec<&ClassUnicode> = classes.iter().collect();
            let alphabet = Alphabet::new(&classes, &[], Loc::new(FileId(0), 0, 0)).unwrap();
            let block = |c| alphabet.blocks.iter().position(|block| contains(block, c));
            let holders = |c| classes.iter().map(|class| contains(class, c)).collect::<Vec<_>>();
            for &a in &characters {
                for &b in &characters {
                    assert_eq!(block(a) == block(b), holders(a) == holders(b), "{classes:?}");
                }
                for class in &classes {
                    let is_chosen =
                        block(a).is_some_and(|at| alphabet.blocks_of(class).contains(&at));
                    assert_eq!(is_chosen, contains(class, a), "{classes:?}");
                }
            }
            for block in &alphabet.blocks {
                let pattern = ::regex::Regex::new(&regex(block)).unwrap();
                for &c in &characters {
                    assert_eq!(
                        pattern.is_match(&c.to_string()),
                        contains(block, c),
                        "{pattern} {c:?}"
                    );
                }
            }
            let names: Set<String> = alphabet.blocks.iter().map(name).collect();
            assert_eq!(names.len(), alphabet.blocks.len());
        }
    }
}
