//! The methods other than LR, which parse straight from the grammar.

use clap::ValueEnum;
use lrbuild_runtime::__private as runtime;
use lrbuild_runtime::{ParseError, Span, Token};

use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, ProductionId};
use crate::lower::Lowered;
use crate::pipeline::Options;
use crate::workbench::ll1::{Predictions, left_recursive};
use crate::workbench::methods::{Failure, Parse, Run, precedence, top_down};
use crate::workbench::operators::Relations;
use crate::workbench::token_names;

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Method {
    /// Shift-reduce, by `--algorithm`
    #[default]
    Lr,
    /// Predictive, by the LL(1) table
    Ll1,
    /// Recursive descent
    Descent,
    /// Operator precedence
    Precedence,
}

pub enum Parser<'a> {
    Ll1(Predictions<'a>),
    Descent(Predictions<'a>),
    Precedence(Relations),
}

impl Method {
    /// The parser for this method, or `None` for LR. It is an error if the method does not apply to
    /// the grammar.
    pub fn prepare<'a>(
        self,
        lowered: &'a Lowered,
        options: &Options,
    ) -> Result<Option<Parser<'a>>, Diagnostic> {
        Ok(match self {
            Self::Lr => None,
            Self::Ll1 => Some(Parser::Ll1(predictions(lowered, options)?)),
            Self::Descent => Some(Parser::Descent(predictions(lowered, options)?)),
            Self::Precedence => {
                let relations = Relations::new(lowered, &options.limits)?;
                if let Some(obstacle) = relations.obstacle(lowered) {
                    return Err(obstacle);
                }
                Some(Parser::Precedence(relations))
            }
        })
    }
}

fn predictions<'a>(lowered: &'a Lowered, options: &Options) -> Result<Predictions<'a>, Diagnostic> {
    let predictions = Predictions::new(&lowered.grammar);
    let Some(mut error) = predictions.obstacle(lowered) else { return Ok(predictions) };
    error.message = format!("the grammar is not LL(1): {}", error.message);
    if !left_recursive(&lowered.grammar).is_empty() {
        Err(error.help("`lrbuild transform` can `remove-left-recursion` and `left-factor`"))
    } else if options.allow_conflicts {
        Ok(predictions)
    } else {
        Err(error.help("`lrbuild transform` can `left-factor`; `--allow-conflicts` takes the earlier production"))
    }
}

impl Parser<'_> {
    pub fn parse(&self, run: &mut Run<'_>, entry: usize) -> Parse {
        let start = ProductionId(entry as u32);
        match self {
            Self::Ll1(predictions) => top_down::predict(run, predictions, start),
            Self::Descent(predictions) => top_down::descend(run, predictions, start),
            Self::Precedence(relations) => precedence::parse(run, relations, start),
        }
    }
}

pub fn error(
    failure: Failure,
    grammar: &Grammar,
    tokens: &[Token<'_, u32>],
    text: &str,
) -> ParseError {
    let span = |at: &usize| tokens.get(*at).map_or(Span::new(text.len(), text.len()), |t| t.span);
    let span = Span::new(span(failure.tokens.start()).start, span(failure.tokens.end()).end);
    let expected = token_names(grammar, &failure.expected).into_iter().map(str::to_owned).collect();
    runtime::rejection(text, span, failure.message, expected)
}
