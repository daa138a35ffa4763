//! The tables, as the constants of the module `__data`, and the methods that hand them out.
//!
//! What a table holds is described in the runtime alone. Here each type only says in which form it
//! is written. Its fields are taken apart by a pattern, so the compiler finds any that is missed.

use lrbuild_runtime::__private::{
    After, Chains, Classes, Completion, Completions, Conditions, Fields, Forks, Form, Indentation,
    Keyword, Keywords, Layout, LexerState, LexerTable, Lookaheads, Mistakes, NamedRule, Nesting,
    ParseTable, Pattern, Phrases, Production, Row, Scanner, Shape, Shapes, Starts, Step, TokenInfo,
    Vocabulary,
};

use super::code::Code;
use super::function::{Function, INLINE_WHEN_OPTIMISED};
use super::literal::{Literal, Printer, numbers};
use crate::base::Collect;
use crate::tables::Tables;

/// Something to be done with each table.
trait Visitor {
    /// `method` is the method of the runtime's `Language` that gives `table`. The table's constant
    /// has that name in capitals. If `is_optional`, the method gives an `Option`.
    fn visit<T: Literal>(&mut self, method: &str, table: &T, is_optional: bool);

    fn visit_some<T: Literal>(&mut self, method: &str, table: &Option<T>, is_optional: bool) {
        if let Some(table) = table {
            self.visit(method, table, is_optional);
        }
    }
}

fn for_each_table(tables: &Tables<'_>, visitor: &mut impl Visitor) {
    visitor.visit("tables", &tables.parse, false);
    visitor.visit_some("full_tables", &tables.full, false);
    visitor.visit_some("chains", &tables.chains, true);
    visitor.visit_some("forks", &tables.forks, true);
    visitor.visit_some("nesting", &tables.nesting, false);
    visitor.visit("vocabulary", &tables.vocabulary, false);
    visitor.visit_some("phrases", &tables.phrases, true);
    visitor.visit_some("lookaheads", &tables.lookaheads, true);
    visitor.visit_some("mistakes", &tables.mistakes, true);
    visitor.visit("shapes", &tables.shapes, false);
    visitor.visit("starts", &tables.starts, false);
    visitor.visit("endings", &tables.completions, false);
    visitor.visit_some("conditions", &tables.conditions, true);
    visitor.visit_some("indentation", &tables.indentation, true);
    visitor.visit_some("classes", &tables.classes, true);
    visitor.visit("lexer", &tables.lexer, false);
}

/// Writes the body of `mod __data`.
pub fn define(out: &mut Code, tables: &Tables<'_>) {
    out.line("#![allow(long_running_const_eval)]");
    out.line("use super::__rt::*;");
    out.gap();
    let printer = &mut Printer::new(out);
    for_each_table(tables, printer);
    // This one is reached through `SyntaxKind`, since a tree does not know its language.
    printer.constant("FIELDS", &tables.fields);
}

impl Visitor for Printer<'_> {
    fn visit<T: Literal>(&mut self, method: &str, table: &T, _: bool) {
        self.constant(&method.to_ascii_uppercase(), table);
    }
}

/// Writes the methods of `Language` that give the tables.
pub fn accessors(out: &mut Code, tables: &Tables<'_>) {
    for_each_table(tables, out);
}

impl Visitor for Code {
    fn visit<T: Literal>(&mut self, method: &str, _: &T, is_optional: bool) {
        accessor(self, method, T::TYPE, is_optional);
    }
}

fn accessor(out: &mut Code, method: &str, table_type: &str, is_optional: bool) {
    let mut ty = format!("&{}", table_type.replace("'static", "'_"));
    let mut value = format!("&__data::{}", method.to_ascii_uppercase());
    if is_optional {
        (ty, value) = (format!("Option<{ty}>"), format!("Some({value})"));
    }
    let head = format!("fn {method}");
    // Inlined in a debug build, a table would have the engine compiled again at each edit.
    let function = Function::new(&head).attribute(INLINE_WHEN_OPTIMISED).receiver("&self");
    function.returns(&ty).define_as(out, &value);
    out.gap();
}

/// The expression of the field `field` of the constant `name`.
fn part(value: &impl Literal, printer: &mut Printer<'_>, name: &str, field: &str) -> String {
    value.expression(printer, &part_name(name, field))
}

fn part_name(name: &str, field: &str) -> String {
    if name.is_empty() { String::new() } else { format!("{name}_{field}").to_ascii_uppercase() }
}

fn labelled(field: &str, value: String) -> String {
    format!("{field}: {value}")
}

/// `open a, b close`: on one line inside an array, and else with a line for each part.
fn joined(open: &str, parts: &[String], close: &str, name: &str) -> String {
    if name.is_empty() {
        return format!("{open}{}{close}", parts.join(", "));
    }
    format!(
        "{}\n        {},\n    {}",
        open.trim_end(),
        parts.join(",\n        "),
        close.trim_start()
    )
}

/// The struct literal of `$value`, which has just these fields.
macro_rules! struct_literal {
    ($value:expr, $printer:expr, $name:expr, $ty:ident { $($field:ident),* }) => {{
        let $ty { $($field),* } = $value;
        let parts = [$(labelled(stringify!($field), part($field, $printer, $name, stringify!($field)))),*];
        joined(concat!(stringify!($ty), " { "), &parts, " }", $name)
    }};
}

/// These types are written as struct literals.
macro_rules! structs {
    ($($ty:ident { $($field:ident),* })*) => {$(
        impl Literal for $ty<'_> {
            const TYPE: &'static str = concat!(stringify!($ty), "<'static>");

            fn expression(&self, printer: &mut Printer<'_>, name: &str) -> String {
                struct_literal!(self, printer, name, $ty { $($field),* })
            }
        }
    )*};
}

structs! {
    ParseTable { cells, layout, productions, starts, invalid }
    Vocabulary { tokens, error, titles }
    TokenInfo { name, title, sample, is_literal, can_invent }
    NamedRule { text, first, states }
    Shapes { productions, nested, root, trivia }
    Completions { all, tokens }
    LexerTable {
        classes, class_count, next, states, starts, accepted, patterns, keywords, scanners,
        has_soft, backs_up_far
    }
}

/// These types are written as a call of `new` with their fields.
macro_rules! constructed {
    ($($ty:ident($($field:ident),*))*) => {$(
        impl Literal for $ty<'_> {
            const TYPE: &'static str = concat!(stringify!($ty), "<'static>");

            fn expression(&self, printer: &mut Printer<'_>, name: &str) -> String {
                let $ty { $($field),* } = self;
                let parts = [$(part($field, printer, name, stringify!($field))),*];
                joined(concat!(stringify!($ty), "::new("), &parts, ")", name)
            }
        }
    )*};
}

constructed! {
    Chains(stride, of_state, of_rule, of_token, ends, is_unit)
    Nesting(levels)
    Fields(names, stamps, forms, steps)
    Starts(kinds, ends, edges, states, vertices, mistaken)
    Phrases(states, choices, texts)
    Lookaheads(cells, starts, words)
    Mistakes(of_production, messages)
    Conditions(of_token, all)
    Classes(asked, members)
    Forks(actions, priorities, rule_names, max_steps)
}

/// These types are a few numbers each, and their arrays are written as flat lists of those.
macro_rules! records {
    ($($ty:ident),*) => {$(
        impl Literal for $ty {
            const TYPE: &'static str = stringify!($ty);

            fn expression(&self, _: &mut Printer<'_>, _: &str) -> String {
                format!("{}::new({:?})", Self::TYPE, self.numbers())
            }

            fn array(items: &[Self], _: &mut Printer<'_>) -> String {
                let flat: Vec<u32> = items.iter().flat_map(Self::numbers).collect_vec();
                format!("records!({}, {}, {})", Self::TYPE, flat.len() / items.len(), numbers(&flat))
            }
        }
    )*};
}

records!(Production, Row, LexerState, Completion, Form, Step);

impl Literal for Layout<'_> {
    const TYPE: &'static str = "Layout<'static>";

    fn expression(&self, printer: &mut Printer<'_>, name: &str) -> String {
        let Layout::Packed { rows, columns, gotos } = self else {
            return "Layout::Dense".to_owned();
        };
        let rows = part(rows, printer, name, "rows");
        let columns = part(columns, printer, name, "columns");
        let gotos = part(gotos, printer, name, "gotos");
        format!("Layout::Packed {{ rows: {rows}, columns: {columns}, gotos: {gotos} }}")
    }
}

impl Literal for Shape {
    const TYPE: &'static str = "Shape";

    fn expression(&self, _: &mut Printer<'_>, _: &str) -> String {
        format!("Shape::{self:?}")
    }
}

impl Literal for Pattern {
    const TYPE: &'static str = "Pattern";

    fn expression(&self, _: &mut Printer<'_>, _: &str) -> String {
        let Self { kind, is_literal, soft, pop, push, keywords, scanner } = *self;
        let plain =
            format!("Pattern::{}({})", if is_literal { "literal" } else { "regex" }, kind.0);
        let flags = [("soft", soft), ("pop", pop)].into_iter().filter(|(_, is_set)| *is_set);
        let mut fields: Vec<String> =
            flags.map(|(field, _)| format!("{field}: true")).collect_vec();
        for (field, index) in [("push", push), ("keywords", keywords), ("scanner", scanner)] {
            fields.extend(index.map(|index| format!("{field}: Some({index})")));
        }
        if fields.is_empty() {
            plain
        } else {
            format!("Pattern {{ {}, ..{plain} }}", fields.join(", "))
        }
    }
}

impl Literal for Keyword<'_> {
    const TYPE: &'static str = "Keyword<'static>";

    fn expression(&self, printer: &mut Printer<'_>, _: &str) -> String {
        let Self { text, ignore_case, pattern, kind, .. } = self;
        format!(
            "Keyword::new({}, {ignore_case}, {pattern}, {})",
            text.expression(printer, ""),
            kind.0
        )
    }
}

/// Each table of keywords is a constant of its own, which the lexer as code names by its index.
impl Literal for Keywords<'_> {
    const TYPE: &'static str = "Keywords<'static>";

    fn expression(&self, printer: &mut Printer<'_>, _: &str) -> String {
        let name = printer.next_name("KEYWORDS");
        let value =
            struct_literal!(self, printer, &name, Keywords { multiplier, nudges, slots, all });
        printer.define(&name, Self::TYPE, &value);
        name
    }
}

/// The `#[scan]` functions are the user's Rust, which stands outside the module of the tables.
impl Literal for &[Scanner] {
    const TYPE: &'static str = "&[Scanner]";

    fn expression(&self, _: &mut Printer<'_>, _: &str) -> String {
        "&super::__SCANNERS".to_owned()
    }
}

impl Literal for After<'_> {
    const TYPE: &'static str = "After<'static>";

    fn expression(&self, printer: &mut Printer<'_>, _: &str) -> String {
        let Self { allowed, otherwise } = self;
        let otherwise = otherwise.map(|kind| kind.0);
        format!("After::new(&{}, {otherwise:?})", bool::array(allowed, printer))
    }
}

impl Literal for Indentation<'_> {
    const TYPE: &'static str = "Indentation<'static>";

    fn expression(&self, printer: &mut Printer<'_>, name: &str) -> String {
        let Self { newline, indent, dedent, brackets, starts_trivia, skips_spaces } = self;
        let tokens = format!("{:?}", [newline.0, indent.0, dedent.0]);
        let brackets = part(brackets, printer, name, "brackets");
        let starts_trivia = part(starts_trivia, printer, name, "starts_trivia");
        joined(
            "Indentation::new(",
            &[tokens, brackets, starts_trivia, skips_spaces.to_string()],
            ")",
            name,
        )
    }
}
