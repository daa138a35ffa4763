//! Parses a module, and walks its AST for what else `ast.parse` refuses.

use lrbuild_runtime::Span;

use super::syntax::parser::ModuleParser;
use super::syntax::parser::ast::{self, Expr, Pattern, Statement, Visitor};
use super::{layout, parameters, strings};
use crate::{MAX_DEPTH, SyntaxError};

/// Python refuses to convert longer decimal integers, since that takes quadratic time.
const MOST_DIGITS: usize = 4300;

pub fn check(text: &str) -> Result<(), SyntaxError> {
    let module = ModuleParser::with(&mut ast::Builder::with_max_depth(MAX_DEPTH)).parse(text)?;
    let mut rules = Rules { text, outcome: Ok(()), depth: 0, deepest: 0 };
    rules.visit_module(&module);
    rules.outcome.and_then(|()| layout::check(text, rules.deepest))
}

struct Rules<'a> {
    text: &'a str,
    /// The first error so far.
    outcome: Result<(), SyntaxError>,
    depth: usize,
    deepest: usize,
}

impl Rules<'_> {
    /// Keeps the `outcome` of a node's own rules, and runs `walk` on its children.
    fn enter(&mut self, outcome: Result<(), SyntaxError>, walk: impl FnOnce(&mut Self)) {
        if self.outcome.is_ok() {
            self.outcome = outcome;
        }
        self.depth += 1;
        self.deepest = self.deepest.max(self.depth);
        walk(self);
        self.depth -= 1;
    }

    fn literal(&self, literal: &str) -> Result<(), SyntaxError> {
        let start = literal.as_ptr().addr() - self.text.as_ptr().addr();
        strings::check(literal, start)?.into_iter().try_for_each(|span| self.field(span))
    }

    /// The expression of an f-string's field is read as if it stood in parentheses. This recursion
    /// ends, since each level needs another of the four kinds of quotes.
    fn field(&self, span: Span) -> Result<(), SyntaxError> {
        check(&format!("({})", &self.text[span.range()])).map_err(|error| {
            let at = (span.start + error.span().start).saturating_sub(1).min(span.end);
            SyntaxError::new(Span::new(at, at), format!("in an f-string: {error}"))
        })
    }
}

impl<'a> Visitor<'a> for Rules<'a> {
    fn visit_statement(&mut self, statement: &'a Statement<'a>) {
        let outcome = match statement {
            Statement::Function { parameters, .. } => parameters::check(parameters),
            _ => Ok(()),
        };
        self.enter(outcome, |rules| ast::walk_statement(rules, statement));
    }

    fn visit_simple(&mut self, simple: &'a ast::Simple<'a>) {
        let outcome = match simple {
            ast::Simple::Declare { target, .. } => annotated(target),
            _ => Ok(()),
        };
        self.enter(outcome, |rules| ast::walk_simple(rules, simple));
    }

    fn visit_expr(&mut self, expr: &'a Expr<'a>) {
        let outcome = match expr {
            Expr::Lambda { parameters, .. } => parameters::check(parameters),
            Expr::Number { text, span } => number(text, *span),
            Expr::String { first, more, .. } | Expr::Bytes { first, more, .. } => {
                std::iter::once(first).chain(more).try_for_each(|part| self.literal(part))
            }
            _ => Ok(()),
        };
        self.enter(outcome, |rules| ast::walk_expr(rules, expr));
    }

    fn visit_pattern(&mut self, pattern: &'a Pattern<'a>) {
        let outcome = match pattern {
            Pattern::As { name: "_", span, .. }
            | Pattern::OpenMapping { rest: "_", span, .. }
            | Pattern::Class { name: "_", span, .. }
            | Pattern::Value { name: "_", span, .. } => {
                Err(SyntaxError::new(*span, "the wildcard `_` cannot be used as a name"))
            }
            _ => Ok(()),
        };
        self.enter(outcome, |rules| ast::walk_pattern(rules, pattern));
    }

    fn visit_key_pattern(&mut self, entry: &'a ast::KeyPattern<'a>) {
        // A key is never a wildcard, so it may be `_.name`.
        ast::walk_pattern(self, &entry.key);
        self.visit_pattern(&entry.value);
    }
}

fn number(text: &str, span: Span) -> Result<(), SyntaxError> {
    let is_decimal = || text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'_');
    let digits = || text.bytes().filter(u8::is_ascii_digit).count();
    if text.len() > MOST_DIGITS && !text.starts_with('0') && is_decimal() && digits() > MOST_DIGITS
    {
        let message = format!("a decimal integer has at most {MOST_DIGITS} digits");
        return Err(SyntaxError::new(span, message));
    }
    Ok(())
}

/// CPython takes a target in parentheses for the whole of what is annotated, so it refuses
/// `(a).b: int`, though not `(a + b).c: int`.
fn annotated(target: &Expr<'_>) -> Result<(), SyntaxError> {
    let mut first = target;
    while let Expr::Attribute { value: inner, .. }
    | Expr::Subscript { value: inner, .. }
    | Expr::Call { callee: inner, .. }
    | Expr::CallOnGenerator { callee: inner, .. } = first
    {
        first = inner;
    }
    let is_parenthesised_start =
        first.span() != target.span() && matches!(first, Expr::Parenthesised { .. });
    while let Expr::Parenthesised { inner, .. } = first {
        first = inner;
    }
    match first {
        Expr::Name { span, .. } | Expr::Attribute { span, .. } | Expr::Subscript { span, .. }
            if is_parenthesised_start =>
        {
            Err(SyntaxError::new(*span, "before an annotation, this cannot be in parentheses"))
        }
        _ => Ok(()),
    }
}
