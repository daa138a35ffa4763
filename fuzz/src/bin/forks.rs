//! A small grammar in which every conflict is a fork, and a text, both made of the input's bytes.
#![no_main]

use lrbuild_fuzz::{check_errors, check_tree};
use lrbuild_runtime::ErrorKind;

/// Each byte writes one of these into the rule that is open. A `}` goes on to the next rule.
const WORDS: [&str; 16] = [
    "R0",
    "R1",
    "R2",
    "R3",
    "\"a\"",
    "\"a\"",
    "\"b\"",
    "\"b\"",
    "\"aa\"",
    "\"(\"",
    "\")\"",
    ", ()",
    ", ()",
    ", #[priority = 1] ()",
    "\"b\"*",
    "}",
];

fn grammar(bytes: &[u8]) -> String {
    let mut text = String::from("#![fork] skip r\" \"; #[soft] token \"aa\"; pub");
    let mut words = bytes.iter().take(48).map(|byte| WORDS[usize::from(byte % 16)]);
    for rule in 0..4 {
        let body: Vec<&str> = words.by_ref().take_while(|word| *word != "}").collect();
        text += &format!(" R{rule} {{ () {} }}", body.join(" "));
    }
    text
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some(end) = data.iter().position(|&byte| byte == b'\n') else { return };
    let letter = |byte: &u8| ['a', 'b', ' ', '(', ')'][usize::from(byte % 5)];
    let text: String = data[end + 1..].iter().take(60).map(letter).collect();
    let Some(parsed) = lrbuild::fuzzing::run("lr", grammar(&data[..end]).as_bytes(), &text) else {
        return;
    };
    check_tree(&parsed.tree, &text);
    // Recovery counts the steps of a fork in its own way, so only it may reach the limit.
    if parsed.errors.iter().all(|error| error.kind() != ErrorKind::Limit) {
        check_errors(parsed.first.as_ref(), &parsed.errors, &text);
    }
});
