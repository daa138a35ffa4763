//! A parser's methods that run the actions and give a value.

use lrbuild_runtime::__private::Language;

use super::code::{Code, angled};
use super::docs::doc;
use super::entry::{Access, Entry, push_parameters};
use super::function::Function;
use super::other_lexer;
use super::scope::Scope;
use crate::grammar::Symbol;

const PARSE_DOCS: &str = "\
/// Parses `text`, and stops at its first error.
///
/// # Errors
/// It fails if `text` has a syntax error, or if an action or a hook fails.";

const PARSE_PREFIX_DOCS: &str = "\
/// Parses the longest start of `text` that is valid, and returns its value and the rest.
///
/// # Errors
/// It fails if no start of `text` is valid, or if an action or a hook fails.";

const RECOVER_DOCS: &str = "\
/// Parses `text`, and repairs its syntax errors.
///
/// The result has all errors, and the value if one could be built.";

const CATCH_DOCS: &str = "\
/// Parses the input, and hands each syntax error to an alternative with `@error`.
///
/// The result has all errors. If it has no value, the last error is the one that ended the parse.";

const PARSE_TOKENS_DOCS: &str = "\
/// Parses the tokens of another lexer, and stops at their first error.
///
/// # Errors
/// It fails if the tokens have a syntax error, or if the lexer, an action or a hook fails.";

const RECOVER_TOKENS_DOCS: &str = "\
/// Parses the tokens of another lexer, and repairs their syntax errors.
///
/// The result has all errors, and the value if one could be built.";

pub struct ValueMethods<'a> {
    pub scope: &'a Scope<'a>,
    pub entry: &'a Entry<'a>,
    pub access: &'a Access,
}

impl ValueMethods<'_> {
    /// Writes all methods that take a whole input.
    pub fn parsing(&self, out: &mut Code) {
        if self.scope.semantics.declared.external.is_none() {
            self.of_text(out);
        }
        self.of_tokens(out);
    }

    /// Writes `parse`, `parse_prefix` and `recover`.
    fn of_text(&self, out: &mut Code) {
        let (scope, index, value) = (self.scope, self.entry.index, self.value_type());
        let text = scope.imports.variable("text");
        let method =
            |head| self.method(head).attribute("#[inline]").parameter(&text, "&'input str");
        let arguments = format!("{index}, {text}, __values, {}", self.take_value());
        out.gap();
        out.lines(PARSE_DOCS);
        method("pub fn parse").returns(&self.result_of(&value)).define(out, |out| {
            self.run_and_pop(out, &format!("__rt::parse({index}, {text}, &mut __values)"));
        });
        out.gap();
        out.lines(PARSE_PREFIX_DOCS);
        let with_rest = self.result_of(&format!("({value}, &'input str)"));
        method("pub fn parse_prefix").returns(&with_rest).define(out, |out| {
            self.run(out, &format!("__rt::parse_prefix({arguments})"));
        });
        let (docs, recover) =
            if scope.catches_errors() { (CATCH_DOCS, "catch") } else { (RECOVER_DOCS, "recover") };
        out.gap();
        out.lines(docs);
        method("pub fn recover").returns(&self.recovered()).define(out, |out| {
            self.run(out, &format!("__rt::{recover}({arguments})"));
        });
    }

    /// Writes `parse_tokens` and `recover_tokens`.
    fn of_tokens(&self, out: &mut Code) {
        let (scope, index, keep) = (self.scope, self.entry.index, other_lexer::keep(self.scope));
        let (variable, ty) = (scope.imports.variable("tokens"), other_lexer::argument_type(scope));
        let tokens = other_lexer::in_offsets(scope, &variable);
        let generics = [&self.access.generics[..], &[other_lexer::FORM.to_owned()]].concat();
        let method = |head| self.method(head).generics(&generics).parameter(&variable, &ty);
        out.gap();
        out.lines(PARSE_TOKENS_DOCS);
        method("pub fn parse_tokens").returns(&self.result_of(&self.value_type())).define(
            out,
            |out| {
                // Forks hold tokens back and `#[classify]` looks at them twice, as only a push parser can.
                if scope.has_classes() || scope.input.tables.forks().is_some() {
                    self.run(out, &format!("__rt::parse_tokens({}, {tokens})", self.make_push()));
                } else {
                    let call =
                        format!("__rt::pull_tokens({index}, {tokens}, &mut __values, {keep})");
                    self.run_and_pop(out, &call);
                }
            },
        );

        let arguments = format!("{index}, {tokens}, __values, {}", self.take_value());
        let (docs, call) = if scope.catches_errors() {
            (CATCH_DOCS, format!("__rt::catch_tokens({arguments}, {keep})"))
        } else if other_lexer::are_kept(scope) {
            (RECOVER_TOKENS_DOCS, format!("__rt::recover_keeping({arguments})"))
        } else {
            (RECOVER_TOKENS_DOCS, format!("__rt::recover_tokens({arguments})"))
        };
        let mut bounds = self.access.bounds.clone();
        bounds.extend(other_lexer::bound_of_recovery(scope));
        out.gap();
        out.lines(docs);
        let recover = method("pub fn recover_tokens").bounds(&bounds).returns(&self.recovered());
        recover.define(out, |out| self.run(out, &call));
    }

    pub fn push(&self, out: &mut Code) {
        out.gap();
        doc(out, "Makes a parser that is handed its input piece by piece.");
        self.method("pub fn push")
            .attribute("#[inline]")
            .attribute("#[must_use]")
            .returns(&format!("{}Push{}", self.entry.name, angled(&push_parameters(self.scope))))
            .define(out, |out| self.run(out, &self.make_push()));
    }

    fn method(&self, head: &str) -> Function {
        let Access { receiver, generics, bounds, .. } = self.access;
        Function::new(head).generics(generics).receiver(receiver).bounds(bounds)
    }

    fn value_type(&self) -> String {
        self.entry.value_type(self.scope, &self.access.hooks)
    }

    fn result_of(&self, value: &str) -> String {
        format!(
            "__rt::Result<{value}, __rt::ParseError<{}>>",
            other_lexer::error_arguments(self.scope)
        )
    }

    fn recovered(&self) -> String {
        format!(
            "__rt::Recovered<{}, {}>",
            self.value_type(),
            other_lexer::error_arguments(self.scope)
        )
    }

    /// Writes a body that ends with `call`, which takes `__values`.
    fn run(&self, out: &mut Code, call: &str) {
        self.make_values(out, "let __values");
        out.line(call);
    }

    /// Writes a body in which `call` borrows `__values`, and leaves the value there.
    fn run_and_pop(&self, out: &mut Code, call: &str) {
        self.make_values(out, "let mut __values");
        out.line(&format!("{call}?;"));
        out.line(&format!("__rt::Ok({})", self.pop_value().as_deref().unwrap_or("()")));
    }

    fn make_values(&self, out: &mut Code, binding: &str) {
        if let Some(setup) = self.access.setup {
            out.line(setup);
        }
        out.line(&format!("{binding} = __Values::new({});", self.access.arguments));
    }

    /// The expression that takes the entry point's value from `__values`, unless that is `()`.
    fn pop_value(&self) -> Option<String> {
        let stack = self.scope.stacks.field(Symbol::Rule(self.entry.id))?;
        Some(format!("__rt::pop(&mut __values.{stack})"))
    }

    /// The closure with which the runtime takes the entry point's value.
    fn take_value(&self) -> String {
        self.pop_value().map_or("|_| ()".to_owned(), |pop| format!("|__values| {pop}"))
    }

    /// The expression that makes a push parser of `__values`.
    fn make_push(&self) -> String {
        let arguments = format!("{}, __values, {}", self.entry.index, self.take_value());
        if other_lexer::push_arguments(self.scope).is_empty() {
            format!("__rt::push({arguments})")
        } else {
            format!("__rt::push_keeping({arguments}, {})", other_lexer::keep(self.scope))
        }
    }
}
