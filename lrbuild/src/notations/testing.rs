//! Grammars in the other notations, for tests.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use super::read::{LexerFile, load};
use crate::base::Random;
use crate::diagnostic::Diagnostics;
use crate::pipeline::{self, Analysis, Options};
use crate::settings::Algorithm;
use crate::syntax::load::Root;
use crate::syntax::tree::{Document, Notation};

/// The analysis is `None` if the grammar has a fault that keeps it from having an automaton.
pub fn analyse(
    text: &str,
    notation: Notation,
    algorithm: Algorithm,
) -> (Document, Option<Analysis>, Diagnostics) {
    analyse_with_lexer(text, None, notation, algorithm)
}

/// As `analyse`, with the text of a file for flex or lrlex.
pub fn analyse_with_lexer(
    text: &str,
    lexer: Option<&str>,
    notation: Notation,
    algorithm: Algorithm,
) -> (Document, Option<Analysis>, Diagnostics) {
    let mut diagnostics = Diagnostics::default();
    let options =
        Options { algorithm, allow_conflicts: true, explain: false, ..Options::default() };
    let (path, base) = (Path::new("test"), Path::new(""));
    let root = Root { path, bytes: Some(text.as_bytes()), base };
    let lexer = lexer.map(|text| LexerFile { name: "l", bytes: text.as_bytes() });
    let (loaded, _) = load(notation, &root, lexer.as_ref(), &options.limits, &mut diagnostics);
    let analysis = pipeline::analyse(&loaded.document, &loaded.sources, &options, &mut diagnostics);
    (loaded.document, analysis, diagnostics)
}

/// A file of the corpus's folder `yacc`.
pub fn corpus(name: &str) -> String {
    let folder = std::env::var_os("LRBUILD_CORPUS").expect("LRBUILD_CORPUS is not set");
    std::fs::read_to_string(PathBuf::from(folder).join("yacc").join(name)).unwrap()
}

/// A small yacc grammar with awkward names. It may have precedence, actions amid symbols, rules in
/// several pieces, and useless rules.
pub fn random_yacc(random: &mut Random) -> String {
    let rules = &["pub", "Sep", "a.b", "a-b", "precedence"][..2 + random.below(4)];
    let tokens = &["'a'", "self", "\"+\"", "a_b", "error", "'+'"][..2 + random.below(5)];
    let mut text = String::from("%token self a_b PLUS \"+\" MARK\n");
    let ranked = || tokens.iter().chain(&["MARK"]);
    if random.below(3) > 0 {
        for token in ranked() {
            let kind = random.pick(&["left", "left", "right", "nonassoc", "precedence", "token"]);
            if *kind != "token" {
                writeln!(text, "%{kind} {token}").unwrap();
            }
        }
    }
    if random.below(10) == 0 {
        text.push_str("%no-default-prec\n");
    }
    text.push_str("%%\n");
    let again: Vec<_> = (0..random.below(3)).map(|_| random.pick(rules)).collect();
    for rule in rules.iter().chain(again) {
        write!(text, "{rule}").unwrap();
        for alternative in 0..=random.below(3) {
            text.push_str(if alternative == 0 { ":" } else { " |" });
            for _ in 0..*random.pick(&[0, 1, 1, 2, 2, 3, 3, 4]) {
                let from = *random.pick(&[
                    rules,
                    rules,
                    rules,
                    rules,
                    &["{ }"],
                    tokens,
                    tokens,
                    tokens,
                    tokens,
                    tokens,
                ]);
                write!(text, " {}", random.pick(from)).unwrap();
            }
            if random.below(6) == 0 {
                write!(text, " %prec {}", random.pick(&ranked().collect::<Vec<_>>())).unwrap();
            }
        }
        text.push_str(["\n", ";\n"][random.below(2)]);
    }
    text
}
