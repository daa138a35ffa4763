//! Tests of the readers of lexers.

mod cases;
mod properties;

use lrbuild_runtime::__private as runtime;

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::import::import;
use crate::notations::testing::analyse_with_lexer;
use crate::pipeline::Analysis;
use crate::settings::Algorithm;
use crate::syntax::tree::{Document, Notation};
use crate::tables::Arena;

/// The error at the end of an input that is in a mode which a skip has entered.
pub const UNCLOSED: &str = "unclosed";

/// A grammar with its lexer, both as it is read and as `import` writes it.
pub struct Built {
    both: [(Document, Analysis); 2],
    pub imported: String,
    pub said: Vec<Diagnostic>,
}

/// The analysis is `None` after any error.
fn load(
    notation: Notation,
    text: &str,
    lexer: Option<&str>,
) -> (Document, Option<Analysis>, Diagnostics) {
    let (document, analysis, said) = analyse_with_lexer(text, lexer, notation, Algorithm::Lalr);
    (document, if said.has_errors() { None } else { analysis }, said)
}

/// Reads `lexer` for a grammar that takes any sequence of `tokens`, which have spaces between them.
pub fn try_build(tokens: &str, lexer: &str) -> Result<Built, Vec<Diagnostic>> {
    let grammar = format!("%token {tokens}\n%%\ns: | s {};", tokens.replace(' ', " | s "));
    let (document, analysis, said) = load(Notation::Yacc, &grammar, Some(lexer));
    let Some(analysis) = analysis else { return Err(said.list) };
    let imported = import(document.clone(), &analysis, true, &mut Diagnostics::default());
    let (again, second, faults) = load(Notation::Lr, &imported, None);
    let second = second.unwrap_or_else(|| panic!("{lexer}\n{imported}\n{:#?}", faults.list));
    Ok(Built { both: [(document, analysis), (again, second)], imported, said: said.list })
}

#[track_caller]
pub fn build(tokens: &str, lexer: &str) -> Built {
    try_build(tokens, lexer).unwrap_or_else(|said| panic!("{lexer}\n{said:#?}"))
}

impl Built {
    /// The tokens of each text as `NAME:text`, up to the first error, which is a `!`.
    #[track_caller]
    pub fn lex(&self, texts: &[&str]) -> Vec<Vec<String>> {
        let [read, imported] = self.both.each_ref().map(|(document, analysis)| {
            let arena = Arena::new();
            let tables = analysis.tables(document, &arena);
            let names = &analysis.lowered.grammar.tokens;
            let lex = |text: &&str| {
                let mut tokens = Vec::new();
                for token in runtime::tokens::<u32>(&tables, text)
                    .filter(|it| it.kind as usize <= names.len())
                {
                    let name = names.get(token.kind as usize).map(|it| it.name.as_str());
                    let Some(name) = name.filter(|name| !name.starts_with("_INVALID")) else {
                        tokens.push(if token.text.is_empty() { UNCLOSED } else { "!" }.to_owned());
                        break;
                    };
                    // `X_2` is a second declaration of `X`, and `import` writes `'+'` as `"+"`.
                    let name = name.split('_').next().unwrap().replace('"', "'");
                    tokens.push(format!("{name}:{}", token.text));
                }
                tokens
            };
            texts.iter().map(lex).collect::<Vec<_>>()
        });
        assert_eq!(read, imported, "{}", self.imported);
        read
    }
}
