//! Each piece of Rust is read whole and no further, wherever it stands.

use super::samples::{BLOCKS, EXPRESSIONS, PATTERNS, TYPES};
use super::{read, read_sound};
use crate::syntax::tree::{Arrow, Text};

fn text(code: &Option<Text>) -> &str {
    code.as_ref().map_or("", |code| &code.text)
}

fn each(samples: &str) -> impl Iterator<Item = &str> {
    samples.lines().flat_map(|line| line.split(" § ")).filter(|sample| !sample.is_empty())
}

#[track_caller]
fn assert_actions(body: &str, wanted: &[&str]) {
    let document = read_sound(&format!("S: u8 {{ {body} }}"));
    let actions = document.rules[0].alternatives.iter().map(|it| match &it.arrow {
        Arrow::Action(code) => code.text.as_str(),
        _ => "",
    });
    assert_eq!(Vec::from_iter(actions), wanted, "{body}");
}

#[test]
fn types() {
    for ty in each(TYPES) {
        // `extern<` starts a rule with parameters.
        let token = if ty.starts_with('<') { "T" } else { ty };
        let document = read_sound(&format!(
            "type Error = {ty}; type Context={ty}; S: {ty} {{ A }} T<X>: {ty}{{ A, B }}
            extern {token} {{ A: {ty} = T::A(_); B: {ty}= '0'..='9'; }}"
        ));
        let payload = |at: usize| &document.tokens[at].external.as_ref().unwrap().payload;
        let [first, second] = &document.rules[..] else { panic!("{ty}") };
        let items = [&document.error_type, &document.context_type];
        assert_eq!(text(&document.extern_type), token);
        for read in items.into_iter().chain([&first.ty, &second.ty, payload(0), payload(1)]) {
            assert_eq!(text(read), ty);
        }
        assert_eq!((first.alternatives.len(), second.alternatives.len()), (1, 2));
    }
}

#[test]
fn patterns() {
    for pattern in each(PATTERNS) {
        let document = read_sound(&format!(
            "extern T {{ A = {pattern}; \"b\" = {pattern}; C: Vec<u8> = {pattern} }}"
        ));
        let read = document.tokens.iter().map(|it| &*it.external.as_ref().unwrap().pattern.text);
        assert_eq!(Vec::from_iter(read), [pattern; 3]);
    }
}

#[test]
fn expressions() {
    for code in each(EXPRESSIONS).chain(each(BLOCKS)) {
        assert_actions(&format!("A => {code}, Sep<A, B>, B => {code}"), &[code, "", code]);
        assert_actions(&format!("A => /* a, */ {code} // b,\n, () => {code},"), &[code, code]);
    }
}

#[test]
fn a_comma_is_optional_exactly_after_a_block() {
    let next =
        ["B", "\"b\"", "b:B", "mut b:B", "as:B", "()", "(A | B)*", "#[prec(X)] B", "/** d */ B"];
    for code in each(BLOCKS) {
        for next in next {
            assert_actions(&format!("A => {code} {next} => 1"), &[code, "1"]);
        }
        assert_actions(&format!("A => {code}\n(),"), &[code, ""]);
        assert_actions(&format!("A => {code}() => 1"), &[code, "1"]);
    }
    for code in each(EXPRESSIONS) {
        assert!(!read(&format!("S: u8 {{ A => {code}\n b:B => 1 }}")).1.is_empty(), "{code}");
    }
}

#[test]
fn a_call_of_a_block_is_never_an_alternative() {
    for code in each(BLOCKS) {
        for arguments in ["()", "(x)", "(\"a\")", "(1, 2)", "().len()"] {
            let (document, said) = read(&format!("S: u8 {{ A => {code}{arguments}, }}"));
            assert_eq!(said.len() + document.rules[0].alternatives.len(), 1, "{code}{arguments}");
        }
    }
    assert!(read("S: u8 { A => match k { _ => f }(), }").0.damage.is_any());
    for released in ["unsafe { f }()", "const { f }(x)", "if g::<A, B>() { f } else { h }(x)"] {
        assert_actions(&format!("A => {released},"), &[released]);
    }
}
