//! Fragments mean what their text in a group would.

use super::{assert_lexes, lex, random_regex, random_text};
use crate::Algorithm;
use crate::base::Random;
use crate::testing::Built;

#[test]
fn a_fragment_is_its_regex_in_a_group() {
    let forms = ["{A}+", "{A}{B}", "{A}|0{B}{2}", "(?i){B}", "0{A}?{C}", "[{A}]{C}", r"\{A}|{C}"];
    let (mut random, mut matched) = (Random::new(5), 0);
    for round in 0..70 {
        let a = format!("{}|a", random_regex(&mut random, 1));
        let (b, form) = (random_regex(&mut random, 1), forms[round % forms.len()]);
        let tokens = format!(
            r#"token T = r"{form}"; fragment C = r"{{B}}|{{A}}b"; fragment A = r"{a}", B = r"{b}";"#
        );
        let is_plain_a = form.starts_with(['[', '\\']);
        let written =
            if is_plain_a { form.to_owned() } else { form.replace("{A}", &format!("({a})")) };
        let written =
            written.replace("{C}", &format!("(({b})|({a})b)")).replace("{B}", &format!("({b})"));
        let regex = regex::Regex::new(&format!("^(?:{written})$")).unwrap();
        let texts: Vec<String> = (0..20).map(|it| random_text(&mut random, 1 + it % 4)).collect();
        let built = Built::new(&format!("{tokens} pub S {{ T }}"), Algorithm::Lalr);
        let built = built.unwrap_or_else(|| panic!("{tokens}"));
        for text in &texts {
            let is_token = lrbuild_runtime::__private::check(&built.tables, 0, text).is_none();
            assert_eq!(is_token, regex.is_match(text), "{text:?} with {tokens}");
            matched += usize::from(is_token);
        }
    }
    assert!(matched > 100, "{matched}");
}

#[test]
fn braces_that_were_no_reference_stay_none() {
    let fragments = r#"fragment L = r"!", Greek = r"!", AB = r"!";"#;
    let tokens =
        format!(r#"{fragments} token T = r"(?x) \p{{L}} \p{{Greek}} \x{{AB}} [{{L}}]+ # {{L}}";"#);
    assert_lexes(&tokens, "aβ«{L}", &[("T", "aβ«{L}")]);
}

#[test]
fn case_reaches_into_a_fragment_and_verbosity_does_not() {
    let tokens = r#"fragment A = r"a b", C = r"(?x) c d # note", DOT = ".";
        #[ignore_case] token T = r"(?x) {A} {C} {DOT} e";"#;
    assert_lexes(tokens, "A bCd.e", &[("T", "A bCd.e")]);
    assert_ne!(lex(tokens, "a bcd!e")[0].0, "T");
}
