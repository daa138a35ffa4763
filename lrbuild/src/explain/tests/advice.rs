//! Advice that once led to a wrong parser, and its kin.

use super::{apply, checked};
use crate::diagnostic::Cause::{Ambiguous, Lookahead, Merge};
use crate::diagnostic::{Fix, Loss};
use crate::testing::textbook;

const WORDS: &str = "token W = r\"[a-z]+\";\n";
const LEVELS: &str = r#"precedence { left "+" "-"; left "*" "/"; }"#;

fn fixes(text: &str) -> Vec<Fix> {
    checked(text).said.into_iter().flat_map(|said| said.fixes).collect()
}

/// The text after the first fix, which must leave nothing to report.
fn mended(text: &str) -> String {
    let fixes = fixes(text);
    let edited = apply(text, fixes.first().unwrap_or_else(|| panic!("{}", checked(text).text())));
    assert_eq!(checked(&edited).text(), "", "{edited}");
    edited
}

fn lost(fix: &Fix) -> String {
    let Loss::Input(tokens) = &fix.loss else { panic!("{fix:?}") };
    tokens.join(" ").replace('"', "")
}

#[test]
fn operator_rules_are_inlined_so_that_declared_precedence_holds() {
    for (rules, inlined) in [
        (r#"pub E { E Plus E, E Times E, "n" } Plus { "+", "-" } Times { "*", "/" }"#, 2),
        (r#"pub E { E Op E, "n" } Op { Plus, Times } Plus { "+", "-" } Times { "*", "/" }"#, 3),
        (r#"pub E { E Plus E, E ("*" | "/") E, "n" } Plus { "+", "-" }"#, 1),
        (r#"pub E { Sign E, E Op E, "n" } Sign { "-" } Op { "+", "-", "*", "/" }"#, 2),
        (r#"pub E { Bin, "n" } Bin { E P E, E T E } P { "+", "-" } T { "*", "/" }"#, 2),
        (r#"pub E { Left E, "n" } Left { E ("+" | "-"), E ("*" | "/") }"#, 1),
        (r#"pub E { E ("+" | "-") R, E ("*" | "/") R, "n" } R { E }"#, 1),
        (r#"pub E { E ("+" | "-") R, E ("*" | "/") R, "n" } R { Q } Q { E }"#, 2),
        (r#"pub E { B<P>, B<T>, "n" } B<O> { E O E } P { "+", "-" } T { "*", "/" }"#, 2),
    ] {
        let mut text = format!("{LEVELS} {rules}");
        for _ in 0..inlined {
            let offered = fixes(&text);
            assert!(offered.iter().all(|fix| !apply(&text, fix).contains("_PREC")), "{rules}");
            text = offered.first().map_or(text.clone(), |fix| apply(&text, fix));
        }
        assert_eq!(checked(&text).text(), "", "{text}");
        assert_eq!(text.matches("#[inline] ").count(), inlined, "{text}");
        assert_eq!(text.replace("#[inline] ", ""), format!("{LEVELS} {rules}"));
    }
}

#[test]
fn one_fix_inlines_all_operator_rules_and_ranks_what_is_new() {
    let rules = r#"pub E { E P E, E T E, "n" } P { "+", "-" } T { "*", "/" }"#;
    let text = format!("{LEVELS} {rules}");
    assert_eq!(mended(&text).matches("#[inline]").count(), 2);
    assert_eq!(fixes(&text).iter().map(|fix| &fix.loss).collect::<Vec<_>>(), [&Loss::Nothing]);
    let edited = mended(&text.replace(r#"T { "*""#, r#"T { "%", "*""#));
    assert!(edited.contains(r#"left "*" "/" "%";"#), "{edited}");
}

#[test]
fn an_operator_that_cannot_be_inlined_lends_its_level_or_gets_no_new_one() {
    let rules = r#"pub E { E P E, E ("*" | "/") E, "n" } pub P { "+", "-" }"#;
    assert!(mended(&format!("{LEVELS} {rules}")).contains(r#"#[prec("+")] E P E"#));
    let text = format!(r#"{LEVELS} pub E {{ E Op E, "n" }} pub Op {{ "+", "-", "*", "/" }}"#);
    assert!(!checked(&text).text().contains("tried:"), "{}", checked(&text).text());
}

#[test]
fn a_conditional_binds_as_its_first_token_is_declared_to() {
    let text = r#"precedence { right "?"; left "+"; } pub E { E "?" E ":" E, E "+" E, "n" }"#;
    assert_eq!(mended(text), text.replace(r#"{ E "?""#, r#"{ #[prec("?")] E "?""#));
}

#[test]
fn a_token_after_an_operator_gets_no_level_of_its_own() {
    let text = r#"precedence { right "!"; left "+"; } pub E { "!" "nl" E, E "+" "nl"? E, "n" }"#;
    let marked = text.replace(r#"{ "!""#, r#"{ #[prec("!")] "!""#);
    assert_eq!(mended(text), marked.replace(r#", E "+""#, r#", #[prec("+")] E "+""#));
}

#[test]
fn an_alternative_with_precedence_in_part_is_not_marked() {
    let text = checked(r#"precedence { left "+"; } pub E { E "+"? E, "n" }"#).text();
    assert!(text.contains("conflict") && !text.contains("#[prec"), "{text}");
}

#[test]
fn accepting_conflicts_names_an_input_that_is_lost() {
    let rules = r#"pub Expr { Arrow, Expr "," Arrow } Arrow { Atom, Params "=>" Arrow }
        Params { W, "(" Sep<W, ","> ")" } Atom { W, "(" Expr ")" }"#;
    for head in ["", "#![expect(shift_reduce = 9)]\n"] {
        let text = format!("{head}{WORDS}{rules}");
        let accepting =
            fixes(&text).into_iter().find(|fix| fix.message.contains("expect")).unwrap();
        assert_eq!(lost(&accepting), "( W )");
        assert!(checked(&text).text().contains("this becomes an error: ( W )"));
        let edited = apply(&text, &accepting);
        assert!(edited.starts_with("#![expect(") && checked(&edited).text().is_empty());
    }
}

#[test]
fn a_lost_input_need_not_be_an_example_of_the_report() {
    let text = textbook("S → E + x | E; E → E + E | z");
    let offered = fixes(&text);
    assert_eq!((&offered[0].loss, lost(&offered[1]).as_str()), (&Loss::Unknown, "z + z + x"));
    let text = r#"precedence { nonassoc "<"; } pub E { E "<" E, E "<=" E, "n" }"#;
    let joining = fixes(text).into_iter().find(|fix| fix.edits[0].replacement == r#" "<=""#);
    assert_eq!(lost(&joining.unwrap()), "n <= n <= n");
}

#[test]
fn inlining_says_when_it_changes_the_order_of_actions() {
    let start = r#"pub S { "{" Enter Body "}", "{" "x" ":" }"#;
    for (rules, reorders) in [
        (r#"Enter { () => f(1) } Body { "x" => f(2) }"#, true),
        (r#"Enter { () -> Enter } Body { Inner+ } Inner { "x" -> Inner }"#, true),
        (r#"Enter { Deep } Deep { () => f(1) } Body { "x" => f(2) }"#, true),
        (r#"Enter { () => f(1) } Body { "x" }"#, false),
        (r#"Enter { () } Body { "x" => f(2) }"#, false),
        (r#"Enter { () => f(1) } #[inline] Body { "x" => f(2) }"#, false),
    ] {
        let text = format!("{start} {rules}");
        assert_eq!(fixes(&text)[0].reorders_actions, reorders, "{rules}");
        let remark = "order of actions changes: those of `Enter` then run after those of `Body`";
        assert_eq!(checked(&text).text().contains(remark), reorders, "{rules}");
    }
    let text = r#"pub S { Open Enter "x", "{" "x" ":" } #[inline] Open { "{" => f(0) }
        Enter { () => f(1) }"#;
    assert!(fixes(text)[0].reorders_actions);
}

#[test]
fn conflicts_with_different_causes_get_a_report_each() {
    let rules = r#"pub S { Expr, "if" Expr "{" "}" } Type { W }
        Expr { W, Type "{" "}", Type "(" Expr ")", Expr "(" Expr ")" }"#;
    let both = checked(&format!("{WORDS}{rules}"));
    assert_eq!(both.causes(), [Ambiguous, Lookahead], "{}", both.text());
    assert!(both.said[0].message.contains(r#"on "(":"#) && both.text().contains("if W • { }"));

    let rules = "S → a A d | b B d | a B e | b A e | a A x | a B x; A → c; B → c";
    let merged = checked(&format!("#![algorithm = \"lalr\"]\n{}", textbook(rules)));
    assert_eq!(merged.causes(), [Ambiguous, Merge], "{}", merged.text());
}

#[test]
fn each_token_in_a_title_has_an_example() {
    let text = checked(&textbook("S → A x p | B x q | A y p | B y q; A → c; B → c")).text();
    assert!(text.contains("c • x p") && text.contains("c • y p"), "{text}");
}

#[test]
fn a_left_factored_dangling_else_is_recognised() {
    let text = textbook("S → if e then S Else | o; Else → else S | ε");
    assert!(checked(&text).said[0].message.contains("a dangling else"));
    assert!(mended(&text).contains("#[prec(ELSE_PREC)] ()"));
}

#[test]
fn edits_follow_the_layout_around_them() {
    let rules = "pub E { E \"+\" E, E \"*\" E, \"n\" }";
    for (before, after) in [
        (r#"precedence { left "+" }"#, r#"precedence { left "+"; left "*" }"#),
        (r#"precedence { left "*"; }"#, r#"precedence { left "+"; left "*"; }"#),
        (
            "precedence {\n  left \"+\"; // sums\n}",
            "precedence {\n  left \"+\"; // sums\n  left \"*\";\n}",
        ),
    ] {
        assert_eq!(mended(&format!("{before}\n{rules}")), format!("{after}\n{rules}"));
    }
    let ranked = format!("{rules} // end\n\nprecedence {{ left \"+\"; left \"*\"; }}\n");
    assert_eq!(mended(&format!("{rules} // end")), ranked);
    let text = "pub S { L \"a\" }\n/// Docs.\nL { \"a\" \":\", () }\n";
    assert_eq!(mended(text), text.replace("\nL {", "\n#[inline]\nL {"));
}
