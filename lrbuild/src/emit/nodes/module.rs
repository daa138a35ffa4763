//! Writes the module `nodes`.
//!
//! Its types have the names of the grammar's rules, which may be any. So it names all else by a
//! path, and its structs have braces, which keeps their names from being patterns.

use super::views::{Enum, Item, Method, Struct, Views};
use crate::base::{Collect, PushAll, Set, sorted};
use crate::emit::code::{Code, string_literal};
use crate::emit::docs::{code_span, doc};
use crate::emit::function::Function;
use crate::emit::lints;
use crate::emit::scope::Scope;
use crate::lower::forms::FormId;
use crate::syntax::tree::Part;

const LIFETIMES: &str = "<'tree, 'input>";
const NODE: &str = "__Node<'tree, 'input>";
const DERIVES: &str = "#[derive(Clone, Copy, Debug, PartialEq, Eq)]";

/// The docs of a view quote at most this many of its alternatives.
const MOST_QUOTED: usize = 8;

fn views<'a>(scope: &Scope<'a>) -> Option<Views<'a>> {
    let (document, lowered) = (scope.input.document, scope.input.lowered);
    document.options.nodes.then(|| Views::new(document, lowered))
}

pub fn write(out: &mut Code, scope: &Scope<'_>) {
    let Some(views) = views(scope) else { return };
    let (mut types, mut methods): (Vec<&str>, Vec<&str>) = Default::default();
    types.push_all(views.aliases.iter().map(|(_, name, _)| name.as_str()));
    for view in &views.enums {
        types.push_all(
            view.variants.iter().map(|(name, _)| name).chain([&view.name]).map(String::as_str),
        );
    }
    for view in views.structs.iter() {
        types.push(&view.name);
        methods.push_all(view.methods.iter().map(|method| method.name.as_str()));
    }
    let writer = Writer { scope, views: &views };
    out.gap();
    doc(out, "Typed views of the nodes of a lossless tree. A view is only a node, and is `Copy`.");
    doc(out, "");
    doc(out, "The text may be broken, so each part is an `Option`, or an iterator for a list.");
    lints::allow_names(out, lints::METHODS, &types, &methods);
    out.block("pub mod nodes", |out| {
        out.line("use super::__rt;");
        out.gap();
        out.line(&format!("type {NODE} = __rt::Node<'tree, 'input, super::SyntaxKind>;"));
        views.enums.iter().for_each(|view| writer.write_enum(out, view));
        views.structs.iter().for_each(|view| writer.write_struct(out, view));
        for (rule, name, family) in &views.aliases {
            let rule = &scope.input.document.rules[*rule];
            out.gap();
            let ours = format!("The view of the rule {}.", code_span(&rule.name.text));
            scope.docs.write(out, &rule.docs, &ours);
            out.line(&format!("pub type {name}{LIFETIMES} = {}{LIFETIMES};", views.types[*family]));
        }
    });
}

/// Names each type and method, for `used.rs`.
pub fn mention(out: &mut Code, scope: &Scope<'_>) {
    let Some(views) = views(scope) else { return };
    let mut mention = |ty: &str, methods: &[Method<'_>]| {
        let names = ["cast", "node"].into_iter().chain(methods.iter().map(|it| it.name.as_str()));
        let paths: Vec<String> = names.map(|name| format!("nodes::{ty}::{name}")).collect_vec();
        out.filled_list("_ = (", &paths, ");");
    };
    views.enums.iter().for_each(|view| mention(&view.name, &[]));
    views.structs.iter().for_each(|view| mention(&view.name, &view.methods));
    for (_, name, _) in &views.aliases {
        out.line(&format!("_ = __any::<nodes::{name}<'_, '_>>;"));
    }
}

struct Writer<'a> {
    scope: &'a Scope<'a>,
    views: &'a Views<'a>,
}

impl Writer<'_> {
    fn write_enum(&self, out: &mut Code, view: &Enum) {
        let name = self.views.families.all[view.family].name;
        let rule = self.scope.input.document.rules.iter().find(|rule| rule.name.text == name);
        let ours = format!("A view of any {}.", code_span(name));
        out.gap();
        self.scope.docs.write(out, rule.map_or(&[], |rule| &rule.docs), &ours);
        out.line(DERIVES);
        out.block(&format!("pub enum {}{LIFETIMES}", view.name), |out| {
            for (variant, held) in &view.variants {
                let held = &self.views.structs[*held];
                self.docs(out, held);
                out.line(&format!("{variant}({}{LIFETIMES}),", held.name));
            }
        });
        out.gap();
        out.block(&format!("impl{LIFETIMES} {}{LIFETIMES}", view.name), |out| {
            let arms = view.variants.iter().map(|(variant, held)| {
                let held = &self.views.structs[*held];
                (&held.forms[..], format!("Self::{variant}({} {{ node }})", held.name))
            });
            cast(out, arms, &view.transparent);
            node_method(out, |out| {
                out.block("match self", |out| {
                    for (variant, _) in &view.variants {
                        out.line(&format!("Self::{variant}(view) => view.node,"));
                    }
                });
            });
        });
    }

    fn write_struct(&self, out: &mut Code, view: &Struct<'_>) {
        out.gap();
        self.docs(out, view);
        out.line(DERIVES);
        out.block(&format!("pub struct {}{LIFETIMES}", view.name), |out| {
            out.line(&format!("node: {NODE},"));
        });
        out.gap();
        out.block(&format!("impl{LIFETIMES} {}{LIFETIMES}", view.name), |out| {
            cast(out, [(&view.forms[..], "Self { node }".to_owned())], &view.transparent);
            node_method(out, |out| out.line("self.node"));
            view.methods.iter().for_each(|method| self.write_method(out, method));
        });
    }

    /// The user's docs of the first alternative or of its rule, and then the alternatives themselves.
    fn docs(&self, out: &mut Code, view: &Struct<'_>) {
        let (rules, forms) = (&self.scope.input.document.rules, &self.scope.input.lowered.forms);
        let mut seen = Set::default();
        let places = view.forms.iter().map(|&id| (forms.all[id].rule, forms.all[id].alternative));
        let places = places.filter(|&place| seen.insert(place)).collect_vec();
        let first = &forms.all[view.forms[0]];
        let rule = &rules[first.rule];
        let own = &rule.alternatives[first.alternative].docs;
        let users = if first.label.is_some() || rule.docs.is_empty() { own } else { &rule.docs };
        let quote = |&(rule, alternative): &(usize, usize)| {
            let parts = rules[rule].alternatives[alternative].parts.iter().map(spelled);
            let text = parts.collect_vec().join(" ");
            code_span(if text.is_empty() { "()" } else { &text })
        };
        let quoted: Vec<String> = places.iter().take(MOST_QUOTED).map(quote).collect_vec();
        let more = if places.len() > MOST_QUOTED { " and more" } else { "" };
        let name = code_span(&rule.name.text);
        self.scope.docs.write(
            out,
            users,
            &format!("A view of {name}: {}{more}.", quoted.join(" or ")),
        );
    }

    fn write_method(&self, out: &mut Code, method: &Method<'_>) {
        let (item, convert) = match method.item {
            Item::View(family) => {
                let name = &self.views.types[family];
                (format!("{name}{LIFETIMES}"), Some(format!("{name}::cast")))
            }
            Item::Node => (NODE.to_owned(), Some("__rt::written".to_owned())),
            Item::NodeOrError => (NODE.to_owned(), None),
        };
        let (docs, children) = match (method.binding, method.is_list) {
            (None, _) => (
                "Returns what the alternative holds, if it is one that only passes that on."
                    .to_owned(),
                format!(
                    "__rt::passed_by(self.node, &{:?})",
                    sorted(method.passing.iter().map(|it| it.0))
                ),
            ),
            (Some(name), false) => (
                format!("Returns the child that {} names, if the text has it.", code_span(name)),
                format!("self.node.field({})", string_literal(name)),
            ),
            (Some(name), true) => (
                format!("Returns the children that {} names.", code_span(name)),
                format!("self.node.fields({})", string_literal(name)),
            ),
        };
        let mut function = Function::new(&format!("pub fn {}", method.name)).attribute("#[inline]");
        let (result, adapter) = if method.is_list {
            let iterator = format!("::core::iter::DoubleEndedIterator<Item = {item}>");
            (format!("impl {iterator} + ::core::clone::Clone + use{LIFETIMES}"), "filter_map")
        } else {
            function = function.attribute("#[must_use]");
            (format!("__rt::Option<{item}>"), "and_then")
        };
        let converted = convert.map(|convert| format!(".{adapter}({convert})")).unwrap_or_default();
        out.gap();
        doc(out, &docs);
        function.receiver("self").returns(&result).define_as(out, &(children + &converted));
    }
}

fn spelled(part: &Part) -> String {
    let binding = part.binding.as_ref().map(|binding| format!("{}:", binding.name.text));
    format!("{}{}", binding.unwrap_or_default(), part.expr)
}

/// The pattern for the indices of `forms`.
fn pattern(out: &mut Code, forms: &[FormId]) -> String {
    let numbers = sorted(forms.iter().map(|form| form.0));
    out.alternatives(&numbers.iter().map(u32::to_string).collect_vec())
}

/// Writes `cast`. Each of `arms` has some forms, and the view of a `node` of those.
fn cast<'a>(
    out: &mut Code,
    arms: impl IntoIterator<Item = (&'a [FormId], String)>,
    transparent: &[FormId],
) {
    doc(out, "Returns the view of `node`, if that is a node of this type.");
    if !transparent.is_empty() {
        doc(out, "For an alternative with no label, it is the view of what that holds.");
    }
    let function = Function::new("pub fn cast").attribute("#[inline]").attribute("#[must_use]");
    function.parameter("node", NODE).returns("__rt::Option<Self>").define(out, |out| {
        if !transparent.is_empty() {
            let numbers = sorted(transparent.iter().map(|form| form.0));
            let numbers: Vec<String> = numbers.iter().map(u32::to_string).collect_vec();
            out.filled_list("let node = __rt::innermost(node, &[", &numbers, "]);");
        }
        out.block("match __rt::form(node)?", |out| {
            for (forms, view) in arms {
                let pattern = pattern(out, forms);
                out.line(&format!("{pattern} => __rt::Some({view}),"));
            }
            out.line("_ => __rt::None,");
        });
    });
}

fn node_method(out: &mut Code, body: impl FnOnce(&mut Code)) {
    out.gap();
    doc(out, "Returns the node that this is a view of.");
    let function = Function::new("pub fn node").attribute("#[inline]").attribute("#[must_use]");
    function.receiver("self").returns(NODE).define(out, body);
}
