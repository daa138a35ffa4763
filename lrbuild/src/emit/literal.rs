//! Writes the runtime's values as Rust.
//!
//! A table is a constant, so that the engine is compiled with its sizes and addresses known. Its
//! long arrays are statics, so that the program holds each of them once.

use super::code::{Code, WIDTH, string_literal};
use crate::base::{Buffer, Map};

/// An array with more items than this becomes a static.
const LONGEST_INLINE: usize = 8;

/// What the lines of an array start with, inside the module of the tables.
const ITEM_INDENT: &str = "\n        ";

pub struct Printer<'a> {
    out: &'a mut Code,
    /// The name of each static, by the address of its array. Two tables may share an array.
    statics: Map<usize, String>,
    /// How many constants of each type have been numbered.
    numbered: Map<&'static str, usize>,
}

/// A value that can be written as an expression.
pub trait Literal: Sized {
    /// The name of its type, for the arrays that hold it.
    const TYPE: &'static str;

    /// `name` is for a static that the value needs. If that is empty, there must be none.
    fn expression(&self, printer: &mut Printer<'_>, name: &str) -> String;

    fn array(items: &[Self], printer: &mut Printer<'_>) -> String {
        filled(&expressions(items, printer))
    }
}

impl<'a> Printer<'a> {
    pub fn new(out: &'a mut Code) -> Self {
        Self { out, statics: Map::default(), numbered: Map::default() }
    }

    /// Writes `pub const NAME: Type = value;`, after the statics that it needs.
    pub fn constant<T: Literal>(&mut self, name: &str, value: &T) {
        let expression = value.expression(self, name);
        self.define(name, T::TYPE, &expression);
    }

    pub fn define(&mut self, name: &str, ty: &str, expression: &str) {
        self.out.line(&format!("pub const {name}: {ty} = {expression};"));
        self.out.gap();
    }

    fn define_static(&mut self, name: &str, item_type: &str, len: usize, array: &str) {
        self.out.line(&format!("static {name}: [{item_type}; {len}] = {array};"));
    }

    /// `PREFIX_0`, and at the next call `PREFIX_1`.
    pub fn next_name(&mut self, prefix: &'static str) -> String {
        let count = self.numbered.entry(prefix).or_default();
        *count += 1;
        format!("{prefix}_{}", *count - 1)
    }
}

/// `[a, b, c]`, with as many items on each line as fit.
pub fn filled(items: &[String]) -> String {
    let (mut text, mut line_end) = (String::from("["), 0);
    for item in items {
        if text.len() + item.len() + ", ".len() > line_end {
            text.push_str(ITEM_INDENT);
            line_end = text.len() + WIDTH - ITEM_INDENT.len();
        } else {
            text.push(' ');
        }
        text.push_str(item);
        text.push(',');
    }
    text + if line_end == 0 { "]" } else { "\n    ]" }
}

/// As `filled`, for numbers of at most 32 bits. Formatting through `Display` would take most of an unoptimised build's time.
pub fn numbers<T: Copy + Into<i64>>(numbers: &[T]) -> String {
    number_list(numbers, false)
}

/// If `has_runs`, a negative number counts repeats of the one before it, and stands close to that.
fn number_list<T: Copy + Into<i64>>(numbers: &[T], has_runs: bool) -> String {
    // A number takes at most 13 bytes, with its sign and separators, and a line holds at least five.
    let mut text = Buffer::new(0, (numbers.len() + 5) * (13 + ITEM_INDENT.len() / 5 + 1));
    let (mut at, mut line_end) = (0, 0);
    text.push(b'[');
    while at < numbers.len() {
        let mut number: i64 = numbers[at].into();
        let is_count = has_runs && number < 0;
        if text.len() >= line_end && !is_count {
            for &byte in &ITEM_INDENT.as_bytes()[..ITEM_INDENT.len() - 1] {
                text.push(byte);
            }
            line_end = text.len() + WIDTH - 2 * ITEM_INDENT.len();
        }
        if !is_count {
            text.push(b' ');
        }
        if number < 0 {
            text.push(b'-');
            number = -number;
        }
        push_digits(&mut text, number as u32);
        text.push(b',');
        at += 1;
    }
    let end = if numbers.is_empty() { "]" } else { "\n    ]" };
    [str::from_utf8(text.as_slice()).unwrap_or_default(), end].concat()
}

fn push_digits(text: &mut Buffer<u8>, number: u32) {
    if number >= 10 {
        push_digits(text, number / 10);
    }
    text.push(b'0' + (number % 10) as u8);
}

/// The encoding that the runtime's `expand_runs` reads.
fn runs(numbers: &[u16]) -> Vec<i32> {
    let (mut runs, mut at) = (Vec::new(), 0);
    while at < numbers.len() {
        let (number, start) = (numbers[at], at);
        while at < numbers.len() && numbers[at] == number {
            at += 1;
        }
        runs.push(i32::from(number));
        match at - start {
            1 => {}
            2 => runs.push(i32::from(number)),
            length => runs.push(1 - length as i32),
        }
    }
    runs
}

macro_rules! numbers_are_literals {
    ($($ty:ident),*) => {$(
        impl Literal for $ty {
            const TYPE: &'static str = stringify!($ty);

            fn expression(&self, _: &mut Printer<'_>, _: &str) -> String {
                self.to_string()
            }

            fn array(items: &[Self], _: &mut Printer<'_>) -> String {
                numbers(items)
            }
        }
    )*};
}

numbers_are_literals!(u8, i8, u32, i32);

macro_rules! displayed_are_literals {
    ($($ty:ident),*) => {$(
        impl Literal for $ty {
            const TYPE: &'static str = stringify!($ty);

            fn expression(&self, _: &mut Printer<'_>, _: &str) -> String {
                self.to_string()
            }
        }
    )*};
}

displayed_are_literals!(bool, u64, usize);

/// The lexer's arrays are of this type. They are mostly runs, and are written as such if that halves them.
impl Literal for u16 {
    const TYPE: &'static str = "u16";

    fn expression(&self, _: &mut Printer<'_>, _: &str) -> String {
        self.to_string()
    }

    fn array(items: &[Self], _: &mut Printer<'_>) -> String {
        let runs = runs(items);
        if 2 * runs.len() < items.len() {
            format!("expand_runs(&{})", number_list(&runs, true))
        } else {
            numbers(items)
        }
    }
}

impl Literal for &str {
    const TYPE: &'static str = "&str";

    fn expression(&self, _: &mut Printer<'_>, _: &str) -> String {
        string_literal(self)
    }
}

impl<T: Literal> Literal for Option<T> {
    const TYPE: &'static str = "Option<_>";

    fn expression(&self, printer: &mut Printer<'_>, name: &str) -> String {
        self.as_ref()
            .map_or("None".to_owned(), |it| format!("Some({})", it.expression(printer, name)))
    }
}

impl<T: Literal, const N: usize> Literal for &[T; N] {
    const TYPE: &'static str = "&[_; _]";

    fn expression(&self, printer: &mut Printer<'_>, name: &str) -> String {
        self.as_slice().expression(printer, name)
    }
}

impl<T: Literal> Literal for &[T] {
    // The only arrays of arrays are those of cells.
    const TYPE: &'static str = "&[u32]";

    fn expression(&self, printer: &mut Printer<'_>, name: &str) -> String {
        if name.is_empty() || self.len() <= LONGEST_INLINE {
            return format!("&[{}]", expressions(self, printer).join(", "));
        }
        let address = self.as_ptr().addr();
        if !printer.statics.contains_key(&address) {
            let array = T::array(self, printer);
            printer.define_static(name, T::TYPE, self.len(), &array);
            printer.statics.insert(address, name.to_owned());
        }
        format!("&{}", printer.statics[&address])
    }
}

fn expressions<T: Literal>(items: &[T], printer: &mut Printer<'_>) -> Vec<String> {
    let mut expressions = Vec::with_capacity(items.len());
    for item in items {
        expressions.push(item.expression(printer, ""));
    }
    expressions
}

#[test]
fn runs_expand_to_what_they_were_made_of() {
    let numbers = [0, 0, 0, 0, 7, 5, 5, 9, 9, 9, 0];
    assert_eq!(runs(&numbers), [0, -3, 7, 5, 5, 9, -2, 0]);
    assert_eq!(lrbuild_runtime::__private::expand_runs(&runs(&numbers)), numbers);
}
