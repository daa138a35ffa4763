//! The type `…Parser` of each entry point, with its methods.

use super::code::{Code, angled, tuple};
use super::docs::{code_span, doc};
use super::function::Function;
use super::lints;
use super::names::{entry_rules, identifier};
use super::scope::{HOOKS, Scope};
use super::tree_methods::{self, Lent};
use crate::base::Map;
use crate::grammar::{RuleId, Symbol};
use crate::syntax::rust::is_identifier;
use crate::syntax::tree::Rule;

const PARSE_DOCS: &str = "\
/// Parses `text`, and stops at its first error.
///
/// # Errors
/// It fails if `text` has a syntax error, or if an action or a hook fails.";

const PARSE_PREFIX_DOCS: &str = "\
/// Parses the longest start of `text` that is a sentence, and returns its value and the rest.
///
/// # Errors
/// It fails if no start of `text` is a sentence, or if an action or a hook fails.";

const RECOVER_DOCS: &str = "\
/// Parses `text`, and repairs its syntax errors.
///
/// The result has all errors, and the value if one could be built.";

const PARSE_TOKENS_DOCS: &str = "\
/// Parses the tokens of another lexer, and stops at their first error.
///
/// # Errors
/// It fails if the tokens have a syntax error, or if the lexer, an action or a hook fails.";

const RECOVER_TOKENS_DOCS: &str = "\
/// Parses the tokens of another lexer, and repairs their syntax errors.
///
/// The result has all errors, and the value if one could be built.";

/// An entry point of the grammar.
pub struct Entry<'a> {
    rule: &'a Rule,
    id: RuleId,
    /// Its number in the tables.
    index: usize,
    /// What the names of its types start with.
    pub name: String,
    /// A second name in the style of Rust, for a rule that is named in the style of yacc.
    pub alias: Option<String>,
}

pub fn entries<'a>(scope: &Scope<'a>) -> Vec<Entry<'a>> {
    let lowered = scope.input.lowered;
    let rules = entry_rules(scope.input.document, lowered);
    let mut claims: Map<String, usize> = Map::default();
    for rule in &rules {
        *claims.entry(upper_camel_case(&identifier(&rule.name.text))).or_default() += 1;
    }
    let mut entries = Vec::new();
    for (rule, id) in rules.into_iter().zip(lowered.grammar.entry_rules()) {
        let name = identifier(&rule.name.text);
        let camel = upper_camel_case(&name);
        let is_free = claims[&camel] == 1 && !scope.imports.has(&format!("{camel}Parser"));
        let alias = (camel != name && is_identifier(&camel) && is_free).then_some(camel);
        entries.push(Entry { rule, id, index: entries.len(), name, alias });
    }
    entries
}

fn upper_camel_case(name: &str) -> String {
    let mut camel = String::new();
    for word in name.split('_') {
        let mut letters = word.chars();
        camel.extend(letters.next().into_iter().flat_map(char::to_uppercase));
        camel.extend(letters);
    }
    camel
}

/// What a parser from `new()` can do besides the methods that run no action.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unlent {
    /// Everything, as the grammar has neither hooks nor a context.
    RunsActions,
    /// It parses with `ast::Builder` as its hooks.
    BuildsAst,
    /// Nothing: actions need `with`.
    Nothing,
}

impl Unlent {
    pub fn of(scope: &Scope<'_>) -> Self {
        match (scope.generics.has_hooks, &scope.semantics.context) {
            (false, None) => Self::RunsActions,
            (true, None) if scope.has_ast() => Self::BuildsAst,
            _ => Self::Nothing,
        }
    }
}

/// The alias of the push parser's type, with its parameters.
pub fn push_type(scope: &Scope<'_>, entry: &Entry<'_>) -> String {
    let borrow = if Unlent::of(scope) == Unlent::RunsActions { "" } else { "'__p, " };
    format!("{}Push<{borrow}{}>", entry.name, scope.generics.parameters().join(", "))
}

pub fn write(out: &mut Code, scope: &Scope<'_>) {
    for entry in &entries(scope) {
        let parser = Parser { scope, entry, name: format!("{}Parser", entry.name) };
        parser.declaration(out);
        parser.unlent_methods(out);
        if Unlent::of(scope) != Unlent::RunsActions {
            parser.lent_methods(out);
        }
        tree_methods::for_any_parser(out, scope, &parser.name, entry.index);
        parser.push_alias(out);
    }
}

struct Parser<'a> {
    scope: &'a Scope<'a>,
    entry: &'a Entry<'a>,
    name: String,
}

/// How the methods of one `impl` block reach the hooks and the context.
struct Access {
    receiver: &'static str,
    /// The lifetimes that each method declares, and its bounds.
    lifetimes: Vec<String>,
    bounds: Vec<String>,
    /// The type that implements `Hooks`, as the start of a path.
    hooks: String,
    /// A statement that must come first.
    setup: Option<&'static str>,
    /// The arguments of `__Values::new`.
    arguments: String,
}

impl Parser<'_> {
    fn declaration(&self, out: &mut Code) {
        let Self { scope, entry, name } = self;
        out.gap();
        scope.docs.paragraphs(out, &entry.rule.docs);
        scope.docs.paragraphs(out, &scope.input.document.docs);
        let rule = code_span(&entry.rule.name.text);
        doc(out, &format!("The parser of {rule}. It costs nothing to make one."));
        out.line("#[derive(Clone, Copy, Debug, Default)]");
        lints::allow_names(out, lints::DOCUMENTED, &[name], &[]);
        out.line(&format!("pub struct {name}<S = ()>(S);"));
        if let Some(alias) = &entry.alias {
            out.gap();
            lints::allow(out, lints::ALIAS);
            out.line(&format!("pub use self::{name} as {alias}Parser;"));
        }
    }

    fn push_alias(&self, out: &mut Code) {
        let Self { scope, entry, name } = self;
        let borrow = if Unlent::of(scope) == Unlent::RunsActions { "'input" } else { "'__p" };
        let hooks = format!("<{HOOKS} as {}>", scope.generics.hooks_trait());
        let arguments = ["'input".to_owned(), scope.values_type(borrow), self.value_type(&hooks)];
        out.gap();
        doc(out, &format!("The type that [`{name}::push`] returns."));
        lints::allow_names(out, lints::ALIAS, &[name], &[]);
        out.list(&format!("pub type {} = __rt::Push<", push_type(scope, entry)), &arguments, ">;");
    }

    /// Writes the methods of a parser that has been lent nothing.
    fn unlent_methods(&self, out: &mut Code) {
        let (generics, unlent) = (&self.scope.generics, Unlent::of(self.scope));
        let mut access = Access {
            receiver: "&self",
            lifetimes: generics.lifetimes.clone(),
            bounds: generics.bounds_of(&generics.lifetimes),
            hooks: format!("<ast::Builder as {}>", generics.hooks_trait()),
            setup: None,
            arguments: String::new(),
        };
        let docs = match unlent {
            Unlent::RunsActions => "Makes a parser.",
            Unlent::BuildsAst => "Makes a parser that builds the types of [`ast`].",
            Unlent::Nothing => {
                "Makes a parser that runs no action. To get values, use [`Self::with`]."
            }
        };
        out.gap();
        lints::allow(out, lints::METHODS);
        out.block(&format!("impl {}", self.name), |out| {
            doc(out, docs);
            Function::new("pub const fn new")
                .attribute("#[inline]")
                .attribute("#[must_use]")
                .returns("Self")
                .define_as(out, "Self(())");
            match unlent {
                Unlent::RunsActions => {
                    self.parse_methods(out, &access);
                    self.push_method(out, &access);
                }
                Unlent::BuildsAst => {
                    access.setup = Some("let mut __hooks = ast::Builder::default();");
                    access.arguments = "&mut __hooks".to_owned();
                    self.parse_methods(out, &access);
                }
                Unlent::Nothing => {}
            }
        });
    }

    /// Writes the methods of a parser that has been lent hooks, a context, or both.
    fn lent_methods(&self, out: &mut Code) {
        let (scope, generics) = (self.scope, &self.scope.generics);
        let context = scope.semantics.context.as_ref();
        let mut with = Function::new("pub fn with").attribute("#[inline]").attribute("#[must_use]");
        let (mut variables, mut types) = (Vec::new(), Vec::new());
        for (name, ty) in scope.lent() {
            let variable = scope.imports.variable(name);
            with = with.parameter(&variable, &ty);
            variables.push(variable);
            types.push(ty);
        }
        let (state_type, state, fields) = match (&variables[..], &types[..]) {
            ([variable], [ty]) => (ty.clone(), variable.clone(), vec!["self.0"]),
            _ => (tuple(&types), tuple(&variables), vec!["self.0.0", "self.0.1"]),
        };

        // The `impl` declares what the parser's type names, and each method declares the rest.
        let is_in_context = |lifetime: &str| context.is_some_and(|ty| ty.has_lifetime(lifetime));
        let mut parameters = vec!["'__p".to_owned()];
        parameters.extend(generics.lifetimes_where(is_in_context));
        if generics.has_hooks {
            parameters.push(HOOKS.to_owned());
        }
        let reborrows: Vec<String> = fields.iter().map(|field| format!("&mut *{field}")).collect();
        let access = Access {
            receiver: "&mut self",
            lifetimes: generics.lifetimes_where(|lifetime| !is_in_context(lifetime)),
            bounds: generics.bounds(),
            hooks: HOOKS.to_owned(),
            setup: None,
            arguments: reborrows.join(", "),
        };

        out.gap();
        lints::allow(out, lints::METHODS);
        out.block(&format!("impl{} {}<{state_type}>", angled(&parameters), self.name), |out| {
            doc(out, "Makes a parser whose actions and hooks work on what it is lent here.");
            with.returns("Self").define_as(out, &format!("Self({state})"));
            self.parse_methods(out, &access);
            if scope.has_classes() {
                let Access { lifetimes, bounds, arguments, .. } = &access;
                let lent = Lent { lifetimes, bounds, arguments };
                tree_methods::with_actions(out, scope, self.entry.index, &lent);
            }
            self.push_method(
                out,
                &Access { receiver: "self", arguments: fields.join(", "), ..access },
            );
        });
    }

    fn value_type(&self, hooks: &str) -> String {
        self.scope.spell_for(&self.scope.semantics.rule_types[self.entry.id], hooks)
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

    /// Writes `parse`, `parse_prefix`, `recover`, `parse_tokens` and `recover_tokens`.
    fn parse_methods(&self, out: &mut Code, access: &Access) {
        let (scope, index, take_value) = (self.scope, self.entry.index, self.take_value());
        let value_type = self.value_type(&access.hooks);
        let parsed = format!("__rt::Result<{value_type}, __rt::ParseError<Error>>");
        let recovered = format!("__rt::Recovered<{value_type}, Error>");
        let method = |head| Function::new(head).receiver(access.receiver).bounds(&access.bounds);
        let make_values = |out: &mut Code, binding: &str| {
            if let Some(setup) = access.setup {
                out.line(setup);
            }
            out.line(&format!("{binding} = __Values::new({});", access.arguments));
        };

        if scope.semantics.external.is_none() {
            let text = scope.imports.variable("text");
            let of_text = |head| {
                let method = method(head).attribute("#[inline]").generics(&access.lifetimes);
                method.parameter(&text, "&'input str")
            };
            out.gap();
            out.lines(PARSE_DOCS);
            of_text("pub fn parse").returns(&parsed).define(out, |out| {
                make_values(out, "let mut __values");
                out.line(&format!("__rt::parse({index}, {text}, &mut __values)?;"));
                out.line(&format!("__rt::Ok({})", self.pop_value().as_deref().unwrap_or("()")));
            });
            out.gap();
            out.lines(PARSE_PREFIX_DOCS);
            let with_rest =
                format!("__rt::Result<({value_type}, &'input str), __rt::ParseError<Error>>");
            of_text("pub fn parse_prefix").returns(&with_rest).define(out, |out| {
                make_values(out, "let __values");
                out.line(&format!("__rt::parse_prefix({index}, {text}, __values, {take_value})"));
            });
            out.gap();
            out.lines(RECOVER_DOCS);
            of_text("pub fn recover").returns(&recovered).define(out, |out| {
                make_values(out, "let __values");
                out.line(&format!("__rt::recover({index}, {text}, __values, {take_value})"));
            });
        }

        let tokens = scope.imports.variable("tokens");
        let item = format!("__rt::IntoToken<{}, Error, __Form>", scope.token_type());
        let tokens_type = format!("impl ::core::iter::IntoIterator<Item: {item}>");
        let generics = [&access.lifetimes[..], &["__Form".to_owned()]].concat();
        let of_tokens = |head| method(head).generics(&generics).parameter(&tokens, &tokens_type);
        out.gap();
        out.lines(PARSE_TOKENS_DOCS);
        of_tokens("pub fn parse_tokens").returns(&parsed).define(out, |out| {
            make_values(out, "let __values");
            out.line(&format!("let __parser = __rt::push({index}, __values, {take_value});"));
            out.line(&format!("__rt::parse_tokens(__parser, {tokens})"));
        });
        out.gap();
        out.lines(RECOVER_TOKENS_DOCS);
        of_tokens("pub fn recover_tokens").returns(&recovered).define(out, |out| {
            make_values(out, "let __values");
            out.line(&format!("__rt::recover_tokens({index}, {tokens}, __values, {take_value})"));
        });
    }

    fn push_method(&self, out: &mut Code, access: &Access) {
        let (index, take_value) = (self.entry.index, self.take_value());
        out.gap();
        doc(out, "Makes a parser that is handed one token at a time.");
        Function::new("pub fn push")
            .attribute("#[inline]")
            .attribute("#[must_use]")
            .generics(&access.lifetimes)
            .receiver(access.receiver)
            .returns(&push_type(self.scope, self.entry))
            .bounds(&access.bounds)
            .define(out, |out| {
                out.line(&format!("let __values = __Values::new({});", access.arguments));
                out.line(&format!("__rt::push({index}, __values, {take_value})"));
            });
    }
}
