//! The workbench's commands, against the answers that textbooks give.

mod classify;
mod docs;
mod methods;
mod mistakes;
mod report;
mod sample;
mod states;
mod tables;
mod transform;

use crate::support::{Folder, Run};

const EXPRESSIONS: &str = "E → E + T | T; T → T * F | F; F → ( E ) | id";

const PREDICTIVE: &str = "E → T E'; E' → + T E' | ε; T → F T'; T' → * F T' | ε; F → ( E ) | id";

const OPERATORS: &str = r#"skip r"\s+";
precedence { left "+" "-"; left "*" "/"; right "^"; }
pub E { E "+" E, E "-" E, E "*" E, E "/" E, E "^" E, "id", "(" E ")" }"#;

/// A folder with `g.bnf`, which has a line for each rule.
fn textbook(rules: &str) -> Folder {
    Folder::with("g.bnf", rules.replace("; ", "\n"))
}

fn with_unary_minus() -> String {
    OPERATORS.replace(r#""id","#, r#""id", "-" E,"#)
}

#[track_caller]
fn output(run: Run) -> String {
    assert_eq!(run.status, 0, "{}", run.stderr);
    run.stdout
}
