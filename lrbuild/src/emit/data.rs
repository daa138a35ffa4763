//! The tables, as statics.
//!
//! The structs that point to them are constants, so that the engine is compiled with their sizes
//! and addresses known.

use std::fmt::{Display, Write};

use lrbuild_runtime::__private::{Pattern, Shape};

use super::code::{Code, string_literal};
use super::input::Input;
use crate::tables::{KeywordTable, ParseTables};

const LINE: usize = 100;

/// `[a, b, c]`, over as many lines as it takes.
fn list<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    let mut text = String::from("[");
    let mut line_end = 0;
    for item in items {
        let item = format!(" {item},");
        if text.len() + item.len() > line_end {
            text.push_str("\n       ");
            line_end = text.len() + LINE - 8;
        }
        text.push_str(&item);
    }
    text + if line_end == 0 { "]" } else { "\n    ]" }
}

/// As `list`. Formatting through `Display` would take most of an unoptimised build's time.
fn numbers<T: Copy + Into<u32>>(numbers: &[T]) -> String {
    let mut text = Vec::with_capacity(4 * numbers.len());
    let (mut at, mut line_end) = (0, 0);
    text.push(b'[');
    while at < numbers.len() {
        if text.len() >= line_end {
            text.extend_from_slice(b"\n       ");
            line_end = text.len() + LINE - 16;
        }
        let (mut number, mut digits, mut first) = (numbers[at].into(), [b','; 12], 11);
        while number > 0 || first == 11 {
            first -= 1;
            digits[first] = b'0' + (number % 10) as u8;
            number /= 10;
        }
        digits[first - 1] = b' ';
        text.extend_from_slice(&digits[first - 1..]);
        at += 1;
    }
    String::from_utf8(text).unwrap_or_default() + if numbers.is_empty() { "]" } else { "\n    ]" }
}

#[derive(Default)]
struct Data(String);

impl Data {
    fn array(&mut self, name: &str, ty: &str, len: usize, items: &str) {
        let _ = writeln!(self.0, "    static {name}: [{ty}; {len}] = {items};");
    }

    fn numbers<T: Copy + Into<u32>>(&mut self, name: &str, values: &[T]) {
        self.array(name, std::any::type_name::<T>(), values.len(), &numbers(values));
    }

    /// Records of `N` numbers. As one flat array they cost rustc far less than a call for each.
    fn records<const N: usize>(
        &mut self,
        name: &str,
        ty: &str,
        records: impl Iterator<Item = [u32; N]>,
    ) {
        let flat: Vec<u32> = records.flatten().collect();
        self.array(
            name,
            ty,
            flat.len() / N,
            &format!("__rt::records!({ty}, {N}, {})", numbers(&flat)),
        );
    }

    /// `fields` are separated by `; `.
    fn constant(&mut self, name: &str, ty: &str, fields: &str) {
        let fields = fields.replace("; ", ",\n        ");
        let _ = writeln!(
            self.0,
            "    pub const {name}: {ty}<'static> = {ty} {{\n        {fields},\n    }};\n"
        );
    }

    fn parse_tables(&mut self, name: &str, tables: &ParseTables) {
        self.numbers(&format!("{name}_CELLS"), &tables.cells);
        let mut layout = "Layout::Dense".to_owned();
        if let Some(packed) = &tables.packed {
            self.records(
                &format!("{name}_ROWS"),
                "Row",
                packed.rows.iter().map(|row| [row.actions, row.gotos, row.default]),
            );
            self.numbers(&format!("{name}_COLUMNS"), &packed.columns);
            self.numbers(&format!("{name}_GOTOS"), &packed.gotos);
            layout = format!(
                "Layout::Packed {{ rows: &{name}_ROWS, columns: &{name}_COLUMNS, gotos: &{name}_GOTOS }}"
            );
        }
        let (starts, invalid) = (&tables.starts, tables.invalid);
        self.constant(name, "Tables", &format!("cells: &{name}_CELLS; layout: {layout}; productions: &PRODUCTIONS; starts: &{starts:?}; invalid: {invalid}"));
    }

    fn keywords(&mut self, name: &str, table: &KeywordTable) {
        self.numbers(&format!("{name}_NUDGES"), &table.nudges);
        self.numbers(&format!("{name}_SLOTS"), &table.slots);
        self.array(
            &format!("{name}_ALL"),
            "Keyword<'static>",
            table.all.len(),
            &list(table.all.iter().map(|arguments| format!("Keyword::new{arguments:?}"))),
        );
        self.constant(
            name,
            "Keywords",
            &format!(
                "multiplier: {:#x}; nudges: &{name}_NUDGES; slots: &{name}_SLOTS; all: &{name}_ALL",
                table.multiplier
            ),
        );
    }

    fn lexer(&mut self, input: &Input<'_>) {
        let lexer = &input.tables.lexer;
        let names: Vec<String> =
            (0..lexer.keywords.len()).map(|index| format!("KEYWORDS_{index}")).collect();
        names.iter().zip(&lexer.keywords).for_each(|(name, table)| self.keywords(name, table));
        self.numbers("CLASSES", &lexer.classes);
        self.numbers("NEXT", &lexer.next);
        self.records(
            "STATES",
            "LexerState",
            lexer.states.iter().map(|state| [state.accepts.0, state.accepts.1, state.goal]),
        );
        self.numbers("ACCEPTED", &lexer.accepted);
        self.array(
            "PATTERNS",
            "Pattern",
            lexer.patterns.len(),
            &list(lexer.patterns.iter().map(pattern)),
        );
        let fields = format!(
            "classes: &CLASSES; class_count: {}; next: &NEXT; states: &STATES; starts: &{:?}; accepted: &ACCEPTED; \
             patterns: &PATTERNS; keywords: &[{}]; scanners: &super::__SCANNERS; has_soft: {}; backs_up_far: {}",
            lexer.class_count,
            lexer.starts,
            names.join(", "),
            lexer.has_soft,
            lexer.backs_up_far,
        );
        self.constant("LEXER", "LexerTables", &fields);
    }

    fn vocabulary(&mut self, input: &Input<'_>) {
        let tables = input.tables;
        let words = tables.words.iter().map(|word| {
            let crate::tables::Word { name, title, sample, is_literal, can_invent } = word;
            let optional = |text: &Option<String>| text.as_ref().map_or("None".to_owned(), |text| format!("Some({})", string_literal(text)));
            let (name, title, sample) = (string_literal(name), optional(title), optional(sample));
            format!("Word {{ name: {name}, title: {title}, sample: {sample}, is_literal: {is_literal}, can_invent: {can_invent} }}")
        });
        self.array("WORDS", "Word<'static>", tables.words.len(), &list(words));
        let titles = tables.titles.iter().map(|title| {
            let states = title
                .states
                .as_ref()
                .map_or("None".to_owned(), |states| format!("Some(&{states:?})"));
            format!(
                "Title {{ text: {:?}, first: &{:?}, states: {states} }}",
                title.text, title.first
            )
        });
        self.array("TITLES", "Title<'static>", tables.titles.len(), &list(titles));
        let error = input.lowered.grammar.error.map(|token| token.0);
        self.constant(
            "VOCABULARY",
            "Vocabulary",
            &format!("tokens: &WORDS; error: {error:?}; titles: &TITLES"),
        );
    }
}

fn pattern(pattern: &Pattern) -> String {
    let Pattern { kind, is_literal, soft, pop, push, keywords, scanner } = *pattern;
    let plain = format!("Pattern::{}({kind})", if is_literal { "literal" } else { "regex" });
    if !soft && !pop && push.or(keywords).or(scanner).is_none() {
        return plain;
    }
    format!(
        "Pattern {{ soft: {soft}, pop: {pop}, push: {push:?}, keywords: {keywords:?}, scanner: {scanner:?}, ..{plain} }}"
    )
}

pub fn define(out: &mut Code, input: &Input<'_>) {
    let tables = input.tables;
    let mut data = Data::default();
    data.records(
        "PRODUCTIONS",
        "Production",
        tables.parse.productions.iter().map(|p| [p.rule, p.len, p.hooks]),
    );
    data.parse_tables("TABLES", &tables.parse);
    match &tables.full {
        Some(full) => data.parse_tables("FULL_TABLES", full),
        None => data.0.push_str("    pub const FULL_TABLES: Tables<'static> = TABLES;\n\n"),
    }
    data.lexer(input);
    data.vocabulary(input);
    let shapes = |shapes: &[Shape]| list(shapes.iter().map(|shape| format!("Shape::{shape:?}")));
    data.array("NODES", "Shape", tables.shapes.len(), &shapes(&tables.shapes));
    data.array("NESTED", "Shape", tables.nested_shapes.len(), &shapes(&tables.nested_shapes));
    let (root, trivia) = (tables.kinds.root, tables.kinds.other_trivia);
    data.constant(
        "SHAPES",
        "Shapes",
        &format!("productions: &NODES; nested: &NESTED; root: {root}; trivia: {trivia}"),
    );
    data.records(
        "WAYS",
        "Ending",
        tables.endings.iter().map(|e| [e.state, e.slots, e.rule, e.tokens.0, e.tokens.1]),
    );
    data.numbers("MISSING", &tables.ending_tokens);
    data.constant("ENDINGS", "Endings", "all: &WAYS; tokens: &MISSING");
    out.line("#![allow(long_running_const_eval)]");
    out.line("use super::__rt::{self, *};");
    out.gap();
    out.line(data.0.trim());
}
