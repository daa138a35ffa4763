//! The code after the rules. Its `use` items go into the grammar, which has no place for the
//! others.
//!
//! A few small functions are copied into the actions that call them, so that the grammar builds by
//! itself. Anything more becomes a module of the user's crate.

use super::code::{Code, slice};
use crate::base::Set;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::notations::rust::checked;
use crate::notations::scanner::Result;
use crate::source::Loc;
use crate::syntax::tree::Text;

/// The most functions that are copied into actions, and the most bytes of copies beyond the first.
const MOST_COPIED: usize = 20;
const MOST_REPEATED: usize = 1000;

const GRMTOOLS: [&str; 3] = ["cfgrammar", "lrlex", "lrpar"];
const KINDS: [&str; 9] =
    ["fn", "struct", "enum", "type", "trait", "union", "static", "const", "mod"];

/// A module that the imported grammar needs.
pub struct Support {
    pub name: String,
    pub text: String,
}

#[derive(Default)]
pub struct Program {
    pub uses: Vec<Text>,
    items: Vec<Item>,
}

struct Item {
    code: Code,
    /// The index of its first word after its attributes.
    start: usize,
    /// The word that tells what it is, such as `fn`, and its name. An `impl` has neither.
    kind: &'static str,
    name: String,
    /// Whether it is a function that took the lexer, and now takes the input.
    takes_input: bool,
}

impl Program {
    pub fn read(written: &Text, diagnostics: &mut Diagnostics) -> Result<Self> {
        let mut program = Self::default();
        let mut end = 0;
        for mut code in split_items(Code::new(&written.text)) {
            let written = &next_item(written, &code, &mut end);
            code.check_size(written)?;
            let mut start = 0;
            while let Some(close) =
                code.after(start, "# [").and_then(|at| code.closer(at - 1, "[", "]"))
            {
                start = close + 1;
            }
            let keyword =
                code.after(start, "pub (…)").or(code.after(start, "pub")).unwrap_or(start);
            if code.get(keyword) == "use" {
                let root = code.after(keyword + 1, ": :").unwrap_or(keyword + 1);
                if !GRMTOOLS.contains(&code.get(root)) {
                    let words =
                        &code.words[if code.get(start + 1) == "use" { start } else { keyword }..];
                    let item = Code { words: words[1..].to_vec() };
                    program.uses.push(checked(format!("{}{item}", words[0].text), "…", written)?);
                }
                continue;
            }
            use_our_types(&mut code);
            let takes_input = take_input_for_lexer(&mut code);
            if ["NonStreamingLexer", "DefaultLexerTypes", "line_col", "span_lines_str", "tok_id"]
                .iter()
                .any(|it| code.has(it))
            {
                let warning =
                    Diagnostic::warning("this code needs more of grmtools' lexer than `span_str`");
                diagnostics.push(
                    warning
                        .at(written.loc, "")
                        .help("`Location::of(text, offset)` gives a line and a column"),
                );
            }
            // In `const fn`, the first of the kinds is the right one.
            let find = |kind: &&'static str| {
                Some((*kind, (keyword..keyword + 3).find(|&at| code.get(at) == *kind)?))
            };
            let named =
                if code.get(keyword) == "impl" { None } else { KINDS.iter().find_map(find) };
            let (kind, name) = named.map_or(("", ""), |(kind, at)| (kind, code.get(at + 1)));
            program.items.push(Item { name: name.to_owned(), code, start, kind, takes_input });
        }
        Ok(program)
    }

    /// Whether `action` calls a function that now takes the input for the lexer.
    pub fn takes_input(&self, action: &Code) -> bool {
        self.items.iter().any(|item| item.takes_input && action.has(&item.name))
    }

    /// The functions that each of `actions` needs, unless the items must have a module.
    pub fn copies<'a>(&self, actions: impl Iterator<Item = &'a Code>) -> Option<Vec<String>> {
        let is_private_function =
            |item: &Item| item.kind == "fn" && item.code.get(item.start) != "pub";
        if self.items.len() > MOST_COPIED || !self.items.iter().all(is_private_function) {
            return None;
        }
        let (mut copied, mut repeated) = (Set::default(), 0);
        let mut copies = Vec::new();
        for action in actions {
            let mut needed: Vec<usize> = Vec::new();
            let mut callers = vec![action];
            while let Some(caller) = callers.pop() {
                for (at, item) in self.items.iter().enumerate() {
                    if !needed.contains(&at) && caller.has(&item.name) {
                        needed.push(at);
                        callers.push(&item.code);
                    }
                }
            }
            let mut copy = String::new();
            for at in needed {
                let text = format!("    {}\n", self.items[at].code.indented(4));
                repeated += if copied.insert(at) { 0 } else { text.len() };
                copy += &text;
            }
            if repeated > MOST_REPEATED {
                return None;
            }
            copies.push(copy);
        }
        Some(copies)
    }

    /// The module of all items, and the `use` item for those that `is_used` takes, if there are
    /// any.
    pub fn module(&self, name: &str, is_used: impl Fn(&str) -> bool) -> (Support, Option<String>) {
        let mut text = "//! What the grammar's types and actions need.\n\n".to_owned();
        text += "#![allow(unused_imports)]\n\nuse lrbuild_runtime::{Span, Spanned};\n";
        text.extend(self.uses.iter().map(|item| format!("{}\n", item.text)));
        for Item { code, start, kind, .. } in &self.items {
            let mut code = code.clone();
            // The grammar is now another module, from which these must be seen.
            let is_inherent = code.get(*start) == "impl"
                && !code.words.iter().take_while(|it| it.text != "{").any(|it| it.text == "for");
            if is_inherent || *kind == "struct" {
                make_members_public(&mut code);
            }
            if !kind.is_empty() && code.get(*start) != "pub" {
                code.words[*start].text.insert_str(0, "pub ");
            }
            text += &format!("\n{}\n", code.to_string().trim());
        }
        let needed = self
            .items
            .iter()
            .filter(|item| item.kind == "trait" || !item.kind.is_empty() && is_used(&item.name));
        let names: Vec<&str> = needed.map(|item| item.name.as_str()).collect();
        let import =
            (!names.is_empty()).then(|| format!("use super::{name}::{{{}}};", names.join(", ")));
        (Support { name: name.to_owned(), text }, import)
    }
}

/// An item ends with a `;` outside brackets, or with a block that no `;` follows.
fn split_items(code: Code) -> Vec<Code> {
    let (mut items, mut item, mut depth) = (Vec::new(), Code::default(), 0usize);
    let mut words = code.words.into_iter().peekable();
    while let Some(word) = words.next() {
        match word.text.as_str() {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth = depth.saturating_sub(1),
            _ => {}
        }
        let is_closed = word.text == "}" && words.peek().is_none_or(|next| next.text != ";");
        let ends = depth == 0 && (word.text == ";" || is_closed) || words.peek().is_none();
        item.words.push(word);
        if ends {
            items.push(std::mem::take(&mut item));
        }
    }
    items
}

/// The text of `item`, which follows the first `end` bytes of `program`. It moves `end` past that.
fn next_item(program: &Text, item: &Code, end: &mut usize) -> Text {
    let (start, whole) = (*end, item.to_string());
    *end += whole.len();
    if program.text.get(start..*end) != Some(&whole) {
        return Text { text: whole, loc: program.loc };
    }
    let text = whole.trim_start().to_owned();
    let last = program.loc.start as usize + *end;
    Text { loc: Loc::new(program.loc.file, last - text.len(), last), text }
}

/// Makes the parameter for the lexer a `&str`, and tells whether there was one.
fn take_input_for_lexer(code: &mut Code) -> bool {
    let Some(lexer) = code.words.iter().position(|it| it.text.ends_with("NonStreamingLexer"))
    else {
        return false;
    };
    let is_colon =
        |&at: &usize| code.get(at) == ":" && code.before(at) != ":" && code.get(at + 1) != ":";
    let Some(colon) = (1..lexer).rfind(is_colon).filter(|&at| code.get(at + 1) == "&") else {
        return false;
    };
    let mut depth = 0;
    let is_end = |&at: &usize| {
        depth += i32::from(matches!(code.get(at), "(" | "<"))
            - i32::from(matches!(code.get(at), ")" | ">"));
        depth < 0 || depth == 0 && code.get(at) == ","
    };
    let Some(end) = (colon..code.words.len()).find(is_end) else { return false };
    // The input's lifetime is the last in the lexer's own brackets.
    let arguments = lexer..code.closer(lexer + 1, "<", ">").unwrap_or(lexer);
    let lifetime = arguments.map(|at| code.get(at)).rfind(|word| word.starts_with('\''));
    let ty = lifetime.map_or("&str".to_owned(), |lifetime| format!("&{lifetime} str"));
    let name = code.before(colon).to_owned();
    code.replace(colon + 1..end, &ty);
    code.replace_all(|code, at| {
        if code.get(at) != name {
            return None;
        }
        let open = code.after(at + 1, ". span_str (")? - 1;
        slice(code, open, &name)
    });
    true
}

/// Writes our types for grmtools' spans and lexemes.
fn use_our_types(code: &mut Code) {
    code.use_our_span();
    if !code.has("DefaultLexeme") {
        return;
    }
    code.replace_all(|code, at| {
        if let Some(end) = code.after(at, ". span ( )") {
            return Some((end, ".span".to_owned()));
        }
        let end = code.after(at, "lrlex : : DefaultLexeme").or(code.after(at, "DefaultLexeme"))?;
        let end = if code.get(end) == "<" { code.closer(end, "<", ">")? + 1 } else { end };
        Some((end, "Spanned<&str>".to_owned()))
    });
}

/// Puts `pub` before the fields of a struct, or before the functions of an `impl`.
fn make_members_public(code: &mut Code) {
    let mut depth = 0usize;
    for at in 0..code.words.len() {
        let is_first = depth == 1 && matches!(code.before(at), "{" | "}" | "," | "]");
        let is_field = code.get(at + 1) == ":" && code.get(at + 2) != ":";
        match code.get(at) {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth = depth.saturating_sub(1),
            word if is_first && (word == "fn" || is_field) => {
                code.words[at].text.insert_str(0, "pub ");
            }
            _ => {}
        }
    }
}
