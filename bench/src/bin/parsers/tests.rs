//! A comparison is only fair if all contenders check the same syntax.

use languages::{json, minijava};

use crate::inputs::{Input, Language, Size, Suite};

/// Makes one seeded edit to each of many samples, and compares all verdicts and ASTs.
fn agree(language: Language, sample: fn(u64, usize) -> String, pieces: &[&str]) {
    let contenders = Suite(language, Size::Usual).contenders();
    let mut verdicts = [0, 0];
    for seed in 0..1000 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut text = sample(seed, 300);
        let start = random.usize(..text.len());
        let end = start + random.usize(..3);
        if text.get(start..end).is_none() {
            continue;
        }
        text.replace_range(start..end, pieces[random.usize(..pieces.len())]);
        let input = Input::new(text).unwrap();
        let expected = (contenders[0].parse)(&input);
        verdicts[usize::from(expected.is_some())] += 1;
        for contender in &contenders[1..] {
            let same = match ((contender.parse)(&input), &expected) {
                (Some(output), Some(expected)) => !output.is_ast() || output.same_ast(expected),
                (output, _) => output.is_some() == expected.is_some(),
            };
            assert!(same, "{} differs on:\n{}", contender.name, input.text);
        }
    }
    assert!(verdicts.iter().all(|&count| count > 100), "refused and accepted: {verdicts:?}");
}

#[test]
fn all_accept_the_same_json() {
    let pieces = ["", ",", ":", "]", "}", "\"", "\\", "\\u12", "\t", "0", "-", ".", "e+", "null"];
    agree(Language::Json, json::sample, &pieces);
}

#[test]
fn all_accept_the_same_minijava() {
    let pieces = ["", ",", ";", "(", "}", "!", "&", "/*", "//", ".", "1", " x ", " int ", "[i]"];
    agree(Language::MiniJava, minijava::sample, &pieces);
}
