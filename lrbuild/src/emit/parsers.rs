//! The type `…Parser` of each entry point, with its methods.

use lrbuild_runtime::__private::Language;

use super::code::{Code, angled, one_or_tuple, tuple};
use super::docs::{code_span, doc};
use super::function::{Function, bounded_block};
use super::generics::phantom;
use super::names::{entry_rules, identifier};
use super::scope::{HOOKS, Scope};
use super::tree_methods::{self, Lent};
use super::{items, lints};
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
    /// Everything, as the grammar has no hooks, no context and no `parameters`.
    RunsActions,
    /// It parses with `ast::Builder` as its hooks.
    BuildsAst,
    /// Nothing: actions need `with`.
    Nothing,
}

impl Unlent {
    pub fn of(scope: &Scope<'_>) -> Self {
        match (scope.generics.has_hooks, &scope.semantics.declared.context) {
            _ if scope.semantics.declared.parameters.is_some() => Self::Nothing,
            (false, None) => Self::RunsActions,
            (true, None) if scope.has_ast() => Self::BuildsAst,
            _ => Self::Nothing,
        }
    }
}

/// The parameters of the alias `…Push`.
fn push_parameters(scope: &Scope<'_>) -> Vec<String> {
    let mut parameters = scope.generics.parameters();
    if Unlent::of(scope) != Unlent::RunsActions {
        parameters.insert(0, "'__p".to_owned());
    }
    parameters
}

/// The type that a parser from `with` holds. With `parameters` it names all generics, so that one
/// `impl` block can state all their bounds.
pub fn state_type(scope: &Scope<'_>) -> String {
    let mut types: Vec<String> = scope.lent().iter().map(|it| it.spelled("'__p ")).collect();
    if scope.semantics.declared.parameters.is_some() {
        let mut named = vec![phantom("'__p")];
        named.extend(scope.generics.declared().iter().map(|generic| phantom(generic)));
        types.push(format!("::core::marker::PhantomData<fn() -> {}>", tuple(&named)));
    }
    one_or_tuple(&types)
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
    /// `pub`, or what the entry point has in its place.
    fn visibility(&self) -> String {
        format!("pub{}", self.entry.rule.restriction.as_ref().map_or("", |it| &it.text))
    }

    fn declaration(&self, out: &mut Code) {
        let Self { scope, entry, name } = self;
        out.gap();
        scope.docs.paragraphs(out, &entry.rule.docs);
        scope.docs.paragraphs(out, &scope.input.document.docs);
        let rule = code_span(&entry.rule.name.text);
        doc(out, &format!("The parser of {rule}. It costs nothing to make one."));
        out.line("#[derive(Clone, Copy, Debug, Default)]");
        lints::allow_names(out, lints::DOCUMENTED, &[name], &[]);
        out.line(&format!("{} struct {name}<S = ()>(S);", self.visibility()));
        if let Some(alias) = &entry.alias {
            out.gap();
            lints::allow(out, lints::ALIAS);
            out.line(&format!("{} use self::{name} as {alias}Parser;", self.visibility()));
        }
    }

    fn push_alias(&self, out: &mut Code) {
        let Self { scope, entry, name } = self;
        let borrow = if Unlent::of(scope) == Unlent::RunsActions { "'input" } else { "'__p" };
        let hooks = format!("<{HOOKS} as {}>", scope.generics.hooks_trait());
        let mut arguments =
            vec!["'input".to_owned(), scope.values_type(borrow), self.value_type(&hooks)];
        arguments.extend(items::push_arguments(scope));
        let head =
            scope.generics.alias_head(&format!("{}Push", entry.name), &push_parameters(scope));
        out.gap();
        doc(out, &format!("The type that [`{name}::push`] returns."));
        lints::allow_names(out, lints::ALIAS, &[name], &[]);
        out.list(&format!("{} type {head} = __rt::Push<", self.visibility()), &arguments, ">;");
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

    /// Writes the methods of a parser that has been given hooks, a context or parameters.
    fn lent_methods(&self, out: &mut Code) {
        let (scope, generics) = (self.scope, &self.scope.generics);
        let context = scope.semantics.declared.context.as_ref();
        let mut with = Function::new("pub fn with").attribute("#[inline]").attribute("#[must_use]");
        let (lent, has_parameters) = (scope.lent(), scope.semantics.declared.parameters.is_some());
        let mut state = Vec::new();
        for it in &lent {
            let variable = scope.imports.variable(&it.name);
            with = with.parameter(&variable, &it.spelled("'__p "));
            state.push(variable);
        }
        if has_parameters {
            state.push("::core::marker::PhantomData".to_owned());
        }
        let place =
            |at| if state.len() == 1 { "self.0".to_owned() } else { format!("self.0.{at}") };
        let fields: Vec<String> = (0..lent.len()).map(place).collect();
        let handed_on: Vec<String> =
            lent.iter().zip(&fields).map(|(it, at)| it.handed_on(at)).collect();

        // The `impl` declares what the parser's type names, and each method declares the rest.
        let is_in_state = |it: &str| has_parameters || context.is_some_and(|ty| ty.names(it));
        let mut parameters = vec!["'__p".to_owned()];
        parameters.extend(generics.declared_where(is_in_state));
        if generics.has_hooks {
            parameters.push(HOOKS.to_owned());
        }
        let written_bounds = generics.written_bounds_of(&parameters);
        let mut bounds = generics.bounds();
        bounds.retain(|bound| !written_bounds.contains(bound));
        let access = Access {
            receiver: "&mut self",
            lifetimes: generics.declared_where(|it| !is_in_state(it)),
            bounds,
            hooks: HOOKS.to_owned(),
            setup: None,
            arguments: handed_on.join(", "),
        };

        out.gap();
        lints::allow(out, lints::METHODS);
        let head = format!("impl{} {}<{}>", angled(&parameters), self.name, state_type(scope));
        bounded_block(out, &head, &written_bounds, |out| {
            doc(out, "Makes a parser whose actions and hooks work on what it is lent here.");
            with.returns("Self").define_as(out, &format!("Self({})", one_or_tuple(&state)));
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
        let errors = items::error_arguments(scope);
        let parsed = format!("__rt::Result<{value_type}, __rt::ParseError<{errors}>>");
        let recovered = format!("__rt::Recovered<{value_type}, {errors}>");
        let popped = format!("__rt::Ok({})", self.pop_value().as_deref().unwrap_or("()"));
        let method = |head| Function::new(head).receiver(access.receiver).bounds(&access.bounds);
        let make_values = |out: &mut Code, binding: &str| {
            if let Some(setup) = access.setup {
                out.line(setup);
            }
            out.line(&format!("{binding} = __Values::new({});", access.arguments));
        };

        if scope.semantics.declared.external.is_none() {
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
                out.line(&popped);
            });
            out.gap();
            out.lines(PARSE_PREFIX_DOCS);
            let with_rest =
                format!("__rt::Result<({value_type}, &'input str), __rt::ParseError<{errors}>>");
            of_text("pub fn parse_prefix").returns(&with_rest).define(out, |out| {
                make_values(out, "let __values");
                out.line(&format!("__rt::parse_prefix({index}, {text}, __values, {take_value})"));
            });
            out.gap();
            out.lines(if scope.catches_errors() { CATCH_DOCS } else { RECOVER_DOCS });
            let recover = if scope.catches_errors() { "catch" } else { "recover" };
            of_text("pub fn recover").returns(&recovered).define(out, |out| {
                make_values(out, "let __values");
                out.line(&format!("__rt::{recover}({index}, {text}, __values, {take_value})"));
            });
        }

        let tokens = scope.imports.variable("tokens");
        let (tokens_type, keep) = (items::argument_type(scope), items::keep(scope));
        let in_offsets = items::in_offsets(scope, &tokens);
        let generics = [&access.lifetimes[..], &[items::FORM.to_owned()]].concat();
        let of_tokens = |head| method(head).generics(&generics).parameter(&tokens, &tokens_type);
        out.gap();
        out.lines(PARSE_TOKENS_DOCS);
        of_tokens("pub fn parse_tokens").returns(&parsed).define(out, |out| {
            // Forks hold tokens back and `#[classify]` looks at them twice, as only a push parser can.
            if scope.has_classes() || scope.input.tables.forks().is_some() {
                make_values(out, "let __values");
                out.line(&format!("let __parser = {};", self.make_push()));
                out.line(&format!("__rt::parse_tokens(__parser, {in_offsets})"));
            } else {
                make_values(out, "let mut __values");
                out.line(&format!(
                    "__rt::pull_tokens({index}, {in_offsets}, &mut __values, {keep})?;"
                ));
                out.line(&popped);
            }
        });
        out.gap();
        out.lines(if scope.catches_errors() { CATCH_DOCS } else { RECOVER_TOKENS_DOCS });
        let mut bounds = access.bounds.clone();
        bounds.extend(items::bound_of_recovery(scope));
        let arguments = format!("{index}, {in_offsets}, __values, {take_value}");
        of_tokens("pub fn recover_tokens").bounds(&bounds).returns(&recovered).define(out, |out| {
            make_values(out, "let __values");
            out.line(&if scope.catches_errors() {
                format!("__rt::catch_tokens({arguments}, {keep})")
            } else if items::are_kept(scope) {
                format!("__rt::recover_keeping({arguments})")
            } else {
                format!("__rt::recover_tokens({arguments})")
            });
        });
    }

    /// The expression that makes a push parser of `__values`.
    fn make_push(&self) -> String {
        let arguments = format!("{}, __values, {}", self.entry.index, self.take_value());
        if items::push_arguments(self.scope).is_empty() {
            format!("__rt::push({arguments})")
        } else {
            format!("__rt::push_keeping({arguments}, {})", items::keep(self.scope))
        }
    }

    fn push_method(&self, out: &mut Code, access: &Access) {
        out.gap();
        doc(out, "Makes a parser that is handed one token at a time.");
        Function::new("pub fn push")
            .attribute("#[inline]")
            .attribute("#[must_use]")
            .generics(&access.lifetimes)
            .receiver(access.receiver)
            .returns(&format!("{}Push{}", self.entry.name, angled(&push_parameters(self.scope))))
            .bounds(&access.bounds)
            .define(out, |out| {
                out.line(&format!("let __values = __Values::new({});", access.arguments));
                out.line(&self.make_push());
            });
    }
}
