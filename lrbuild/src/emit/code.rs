//! A buffer that lays Rust out while it is written.
//!
//! Text is only ever appended. Nothing parses or patches it afterwards, so the offset at which a
//! piece is written is its offset in the finished module.

/// Lists and signatures are broken to fit this many columns.
pub const WIDTH: usize = 100;

/// The most bytes that a module may have. The buffer takes no more lines once it is past that.
pub const MOST_BYTES: usize = 256 << 20;

const INDENT: &str = "    ";

#[derive(Default)]
pub struct Code {
    text: String,
    /// The white space that starts each line of the current block.
    indent: String,
    /// Whether nothing has been written in the current block yet.
    is_block_empty: bool,
    /// The comment that ends each line, inside `remarked`.
    remark: String,
}

impl Code {
    /// Writes one line. A line break inside `text` is kept, and what follows it is not indented.
    pub fn line(&mut self, text: &str) {
        if self.text.len() <= MOST_BYTES {
            self.text.push_str(&self.indent);
            self.text.push_str(text);
            self.text.push_str(&self.remark);
            self.text.push('\n');
        }
        self.is_block_empty = false;
    }

    /// Writes each line of `text`, indented further by whatever white space it starts with.
    pub fn lines(&mut self, text: &str) {
        for line in text.lines() {
            if line.is_empty() { self.gap() } else { self.line(line) }
        }
    }

    /// Leaves one empty line before the next item, unless that is the first of its block.
    pub fn gap(&mut self) {
        if !self.is_block_empty && !self.text.is_empty() && !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }

    /// Writes `head { … }`.
    pub fn block(&mut self, head: &str, body: impl FnOnce(&mut Self)) {
        self.open(head, " {");
        body(self);
        self.close("}");
    }

    /// Writes the line `open`, then `body` one level deeper, and then the line `close`.
    pub fn between(&mut self, open: &str, close: &str, body: impl FnOnce(&mut Self)) {
        self.open(open, "");
        body(self);
        self.close(close);
    }

    /// Writes `body` one level deeper.
    pub fn indented(&mut self, body: impl FnOnce(&mut Self)) {
        self.indent();
        body(self);
        self.dedent();
    }

    fn open(&mut self, head: &str, brace: &str) {
        self.line(&format!("{head}{brace}"));
        self.indent();
    }

    fn close(&mut self, line: &str) {
        self.dedent();
        self.line(line);
    }

    fn indent(&mut self) {
        self.indent.push_str(INDENT);
        self.is_block_empty = true;
    }

    fn dedent(&mut self) {
        self.indent.truncate(self.indent.len() - INDENT.len());
    }

    /// Writes `body` with the comment `// remark` at the end of each line, if there is a remark.
    pub fn remarked(&mut self, remark: Option<&str>, body: impl FnOnce(&mut Self)) {
        self.remark = remark.map(|remark| format!(" // {remark}")).unwrap_or_default();
        body(self);
        self.remark.clear();
    }

    /// Whether `length` bytes fit on a line of the current block.
    pub fn fits(&self, length: usize) -> bool {
        self.indent.len() + length <= WIDTH
    }

    /// Writes `open a, b close` on one line if that fits, and else each item on a line of its own.
    pub fn list(&mut self, open: &str, items: &[String], close: &str) {
        if !self.try_one_line(open, items, close) {
            self.between(open.trim_end(), close.trim_start(), |out| {
                for item in items {
                    out.line(&format!("{item},"));
                }
            });
        }
    }

    /// Writes a list as `list` does, but with as many items on each line as fit.
    pub fn filled_list(&mut self, open: &str, items: &[String], close: &str) {
        if !self.try_one_line(open, items, close) {
            self.between(open.trim_end(), close.trim_start(), |out| {
                let last = out.fill(items, ",", "");
                out.line(&format!("{last},"));
            });
        }
    }

    /// Writes the pattern `a | b | c` but for its last line, which the caller gets to finish.
    #[must_use]
    pub fn alternatives(&mut self, patterns: &[String]) -> String {
        self.fill(patterns, "", "| ")
    }

    fn try_one_line(&mut self, open: &str, items: &[String], close: &str) -> bool {
        let length: usize = items.iter().map(|item| item.len() + ", ".len()).sum();
        let fits = items.is_empty() || self.fits(open.len() + length - ", ".len() + close.len());
        if fits {
            self.line(&format!("{open}{}{close}", items.join(", ")));
        }
        fits
    }

    /// Writes full lines of `items`, and returns the last line unwritten. Between two items stand
    /// `after`, then a space or a line break, and then `before`.
    fn fill(&mut self, items: &[String], after: &str, before: &str) -> String {
        let mut line = String::new();
        for item in items {
            if !line.is_empty() {
                line.push_str(after);
                if self.fits(line.len() + 1 + before.len() + item.len() + after.len()) {
                    line.push(' ');
                } else {
                    self.line(&line);
                    line.clear();
                }
                line.push_str(before);
            }
            line.push_str(item);
        }
        line
    }

    /// The text, or `None` if it has outgrown `MOST_BYTES`.
    pub fn finish(self) -> Option<String> {
        (self.text.len() <= MOST_BYTES).then_some(self.text)
    }
}

/// `text` as a string literal.
///
/// All beyond printable ASCII is escaped. What `{:?}` escapes depends on the version of Rust, and a
/// module must have the same bytes wherever it is generated.
pub fn string_literal(text: &str) -> String {
    let mut literal = String::from('"');
    for c in text.chars() {
        match c {
            '"' => literal.push_str("\\\""),
            '\\' => literal.push_str("\\\\"),
            '\n' => literal.push_str("\\n"),
            '\r' => literal.push_str("\\r"),
            '\t' => literal.push_str("\\t"),
            ' '..='~' => literal.push(c),
            _ => literal.push_str(&format!("\\u{{{:x}}}", u32::from(c))),
        }
    }
    literal + "\""
}

/// `text` with a space for each character that would end a line comment, or that rustc refuses in
/// one because it turns the direction of the text.
pub fn comment_text(text: &str) -> String {
    let tame = |c| match c {
        '\0'..='\x08' | '\n'..='\x1F' | '\x7F'..='\u{9F}' => ' ',
        '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => ' ',
        _ => c,
    };
    text.chars().map(tame).collect()
}

/// The only one of `parts`, or else their tuple.
pub fn one_or_tuple(parts: &[String]) -> String {
    if let [only] = parts { only.clone() } else { tuple(parts) }
}

/// `(a, b)`, or `(a,)` for one field.
pub fn tuple(fields: &[String]) -> String {
    format!("({}{})", fields.join(", "), if fields.len() == 1 { "," } else { "" })
}

/// `<a, b>`, or nothing for no arguments.
pub fn angled(arguments: &[String]) -> String {
    if arguments.is_empty() { String::new() } else { format!("<{}>", arguments.join(", ")) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_break_only_where_they_must() {
        let items = ["a".repeat(45), "b".repeat(45), "c".repeat(45)];
        let [a, b, c] = &items;
        let mut out = Code::default();
        out.block("mod m", |out| {
            out.gap();
            out.list("f(", &items[..1], ");");
            out.gap();
            out.list("S { ", &items, " }");
            out.filled_list("[", &items, "]");
            let last = out.alternatives(&items);
            out.line(&last);
        });
        let expected = format!(
            "mod m {{\n    f({a});\n\n    S {{\n        {a},\n        {b},\n        {c},\n    }}\n    \
             [\n        {a},\n        {b},\n        {c},\n    ]\n    {a} | {b}\n    | {c}\n}}\n"
        );
        assert_eq!(out.finish().unwrap(), expected);
    }

    #[test]
    fn a_literal_is_ascii_and_reads_back() {
        let text = "a\"\\\n\0é\u{94d}\u{20C2}";
        let literal = string_literal(text);
        assert_eq!(literal, r#""a\"\\\n\u{0}\u{e9}\u{94d}\u{20c2}""#);
        assert_eq!(syn::parse_str::<syn::LitStr>(&literal).unwrap().value(), text);
    }
}
