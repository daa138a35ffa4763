//! The type `…Parser` of each entry point, and the `impl` blocks that hold its methods.

use super::code::{Code, angled, one_or_tuple};
use super::docs::{code_span, doc};
use super::entry::{Access, Entry, Unlent, entries, push_parameters, state_type};
use super::function::{Function, bounded_block};
use super::scope::{HOOKS, Scope};
use super::value_methods::ValueMethods;
use super::{lints, other_lexer, tree_methods};
use crate::base::Collect;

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

impl Parser<'_> {
    fn methods<'m>(&'m self, access: &'m Access) -> ValueMethods<'m> {
        ValueMethods { scope: self.scope, entry: self.entry, access }
    }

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
            vec!["'input".to_owned(), scope.values_type(borrow), entry.value_type(scope, &hooks)];
        arguments.extend(other_lexer::push_arguments(scope));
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
            generics: generics.lifetimes.clone(),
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
                    self.methods(&access).parsing(out);
                    self.methods(&access).push(out);
                }
                Unlent::BuildsAst => {
                    access.setup = Some("let mut __hooks = ast::Builder::default();");
                    access.arguments = "&mut __hooks".to_owned();
                    self.methods(&access).parsing(out);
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
        let fields: Vec<String> = (0..lent.len()).map(place).collect_vec();
        let handed_on: Vec<String> =
            lent.iter().zip(&fields).map(|(it, at)| it.handed_on(at)).collect_vec();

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
            generics: generics.declared_where(|it| !is_in_state(it)),
            bounds,
            hooks: HOOKS.to_owned(),
            setup: None,
            arguments: handed_on.join(", "),
        };

        out.gap();
        lints::allow(out, lints::METHODS);
        let head = format!("impl{} {}<{}>", angled(&parameters), self.name, state_type(scope));
        bounded_block(out, &head, &written_bounds, |out| {
            doc(out, "Makes a parser that lends these arguments to its actions and hooks.");
            with.returns("Self").define_as(out, &format!("Self({})", one_or_tuple(&state)));
            self.methods(&access).parsing(out);
            if scope.has_classes() {
                tree_methods::with_actions(out, scope, self.entry.index, &access);
            }
            let by_value = Access { receiver: "self", arguments: fields.join(", "), ..access };
            self.methods(&by_value).push(out);
        });
    }
}
