//! Random lexers with `#[after]`.

use super::{Pattern, Random, lexer_text, patterns};

/// The tokens, by their indices, after which a token is tried.
pub struct Condition {
    pub tokens: Vec<usize>,
    pub is_negated: bool,
}

/// Random patterns, each with its condition. Some repeat another pattern, as a token may a skip.
pub fn patterns_and_conditions(seed: u64) -> (Vec<Pattern>, Vec<Option<Condition>>) {
    let (mut all, mut random) = (patterns(seed), Random::new(!seed));
    let own = all.len();
    for copied in [own - 1, random.below(own)] {
        all.push(Pattern { regex: all[copied].regex.clone(), is_skip: false, ..all[copied] });
    }
    let tokens: Vec<usize> = (0..all.len()).filter(|&index| !all[index].is_skip).collect();
    let condition = |index: usize| {
        (index >= own || (!all[index].is_skip && random.below(4) == 0)).then(|| Condition {
            tokens: (0..3).map(|_| *random.pick(&tokens)).collect(),
            is_negated: random.below(3) == 0,
        })
    };
    let conditions = (0..all.len()).map(condition).collect();
    (all, conditions)
}

pub fn text(seed: u64) -> String {
    let (patterns, conditions) = patterns_and_conditions(seed);
    let mut lines: Vec<String> = lexer_text(&patterns).lines().map(str::to_owned).collect();
    for (line, condition) in lines.iter_mut().zip(conditions) {
        if let Some(Condition { tokens, is_negated }) = condition {
            let list: String = tokens.iter().map(|index| format!("T{index},")).collect();
            let list = if is_negated { format!("not({list})") } else { list };
            line.insert_str(0, &format!("#[after({list})] "));
        }
    }
    lines.join("\n")
}
