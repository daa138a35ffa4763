//! What to say of a regex that is written as for another tool: grep, flex, PCRE or JavaScript.

use regex_syntax::ast::{self, AssertionKind, Ast, ClassSetItem, ErrorKind, Span};

use crate::base::Collect;
use crate::diagnostic::{Diagnostic, Fix, TextEdit};
use crate::source::Loc;
use crate::syntax::tree::Text;

const USE_SCAN: &str = "a token cannot look at the text around it; `#[scan]` and `#[soft]` can";

/// Escapes of other dialects, and how each is written here.
const ESCAPES: [(&str, &str); 6] = [
    (r"\0", r"\x00"),
    (r"\e", r"\x1B"),
    (r"\h", r"[ \t]"),
    (r"\H", r"[^ \t]"),
    (r"\N", r"[^\n]"),
    (r"\R", r"(\r\n|[\r\n])"),
];

fn place(span: &Span, regex: &Text) -> Loc {
    let start = regex.loc.start as usize;
    Loc::new(regex.loc.file, start + span.start.offset, start + span.end.offset)
}

fn spelling<'r>(span: &Span, regex: &'r Text) -> &'r str {
    &regex.text[span.start.offset..span.end.offset]
}

fn replacing(span: &Span, regex: &Text, new: &str, message: String) -> Fix {
    Fix::new(message, [TextEdit::replace(place(span, regex), new)])
}

/// The error for a regex that `regex-syntax` refuses.
pub fn invalid(error: &regex_syntax::Error, regex: &Text) -> Diagnostic {
    let at = |why: String, loc| Diagnostic::error(format!("invalid regex: {why}")).at(loc, "");
    match error {
        regex_syntax::Error::Parse(error) => {
            let (kind, span) = (error.kind(), error.span());
            with_help(at(kind.to_string(), place(span, regex)), kind, span, regex)
        }
        regex_syntax::Error::Translate(error) => {
            at(error.kind().to_string(), place(error.span(), regex))
        }
        other => at(other.to_string(), regex.loc),
    }
}

fn with_help(error: Diagnostic, kind: &ErrorKind, span: &Span, regex: &Text) -> Diagnostic {
    let written = spelling(span, regex);
    let from = &regex.text[span.start.offset..];
    let is_octal = from.starts_with(r"\0") && from[2..].starts_with(|c: char| c.is_ascii_digit());
    if let Some((_, new)) = ESCAPES.iter().find(|(old, _)| *old == written && !is_octal) {
        return error.help(format!("write `{new}` for `{written}`"));
    }
    let plain = |c: char| format!("a plain `{c}` is written `\\{c}`, or as a literal, `\"{c}\"`");
    let help = match kind {
        ErrorKind::UnsupportedBackreference if is_octal => {
            r"there are no octal escapes: write `\x1B` for `\033`".to_owned()
        }
        ErrorKind::UnsupportedLookAround | ErrorKind::UnsupportedBackreference => {
            USE_SCAN.to_owned()
        }
        ErrorKind::RepetitionCountDecimalEmpty if from.starts_with(',') => {
            "write `{0,n}` for `{,n}`".to_owned()
        }
        ErrorKind::RepetitionCountDecimalEmpty | ErrorKind::RepetitionCountUnclosed => plain('{'),
        ErrorKind::RepetitionMissing => plain(from.chars().next().unwrap_or('*')),
        ErrorKind::GroupUnclosed => plain('('),
        ErrorKind::GroupUnopened => plain(')'),
        ErrorKind::ClassUnclosed => {
            r"a plain `[` is written `\[`, within a class too; any character is `(?s:.)`".to_owned()
        }
        ErrorKind::ClassRangeInvalid | ErrorKind::ClassRangeLiteral => {
            r"a plain `-` in a class is written `\-`".to_owned()
        }
        ErrorKind::ClassEscapeInvalid if matches!(written, r"\<" | r"\>") => {
            return error.fix(bare(span, regex));
        }
        ErrorKind::ClassEscapeInvalid if written == r"\b" => {
            r"a backspace is written `\x08`".to_owned()
        }
        ErrorKind::EscapeUnexpectedEof => {
            r##"a plain `\` is written `\\`; a regex with a `"` in it is written `r#"…"#`"##
                .to_owned()
        }
        ErrorKind::EscapeUnrecognized if written == r"\Q" => {
            "escape each character, or write a literal, `\"…\"`".to_owned()
        }
        ErrorKind::EscapeUnrecognized if !written.is_ascii() => {
            return error.fix(bare(span, regex));
        }
        ErrorKind::FlagUnrecognized if written == ">" => {
            "the lexer never backtracks, so a plain group will do".to_owned()
        }
        _ => return error,
    };
    error.help(help)
}

/// The fix that takes the backslash from the escape at `span`.
fn bare(span: &Span, regex: &Text) -> Fix {
    let character = spelling(span, regex).trim_start_matches('\\');
    replacing(span, regex, character, format!("write `{character}` bare"))
}

/// The error for a regex with an anchor or a word boundary.
pub fn assertion(ast: &Ast, regex: &Text) -> Diagnostic {
    let error = Diagnostic::error("a pattern cannot have an anchor or a word boundary");
    let assertions = Parts::of(ast).assertions;
    let is_angle = |it: &&ast::Assertion| {
        matches!(
            it.kind,
            AssertionKind::WordBoundaryStartAngle | AssertionKind::WordBoundaryEndAngle
        )
    };
    if let Some(first) = assertions.iter().find(is_angle) {
        let mut fix = bare(&first.span, regex);
        let all = assertions.iter().filter(is_angle);
        fix.edits = all.flat_map(|it| bare(&it.span, regex).edits).collect_vec();
        let why = format!("`{}` is the edge of a word", spelling(&first.span, regex));
        return error.at(place(&first.span, regex), why).fix(fix);
    }
    error
        .at(regex.loc, "")
        .help(USE_SCAN)
        .note(r"the longest match already ends words; a plain `^` or `$` is written `\^` or `\$`")
}

/// The warnings for what is valid, but hardly means what it was written for.
pub fn warnings(ast: &Ast, regex: &Text) -> Vec<Diagnostic> {
    const POSIX: &str = "alnum alpha blank cntrl digit graph lower print punct space upper xdigit";
    let Parts { classes, ranges, .. } = Parts::of(ast);
    let mut warnings = Vec::new();
    let mut warn = |span: &Span, message: String, new: &str| {
        let fix = replacing(span, regex, new, format!("write `{new}`"));
        warnings.push(Diagnostic::advisory(message).at(place(span, regex), "").fix(fix));
    };
    for span in &classes {
        let written = spelling(span, regex);
        if let Some(name) = written.strip_prefix("[:").and_then(|it| it.strip_suffix(":]"))
            && POSIX.split(' ').any(|known| known == name)
        {
            let message = format!("`{written}` matches only `:` and the letters of `{name}`");
            warn(span, message, &format!("[{written}]"));
        }
    }
    for span in &ranges {
        match spelling(span, regex) {
            "A-z" => {
                warn(span, "`A-z` also matches `[`, `\\`, `]`, `^` and `_`".to_owned(), "A-Za-z")
            }
            written @ ("+-/" | "+-=" | "+-<" | "+->" | "+-_" | "+-^" | "+-|") => {
                let message = format!("`{written}` is a range, which also matches `,` and `.`");
                warn(span, message, &written.replace('-', r"\-"));
            }
            _ => {}
        }
    }
    warnings
}

/// The parts of a regex that habits show in.
#[derive(Default)]
struct Parts {
    assertions: Vec<ast::Assertion>,
    /// The outermost classes in brackets.
    classes: Vec<Span>,
    ranges: Vec<Span>,
}

impl Parts {
    fn of(ast: &Ast) -> Self {
        let Ok(parts) = ast::visit(ast, Self::default());
        parts
    }
}

impl ast::Visitor for Parts {
    type Output = Self;
    type Err = std::convert::Infallible;

    fn finish(self) -> Result<Self, Self::Err> {
        Ok(self)
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Self::Err> {
        match ast {
            Ast::Assertion(assertion) => self.assertions.push((**assertion).clone()),
            Ast::ClassBracketed(class) => self.classes.push(class.span),
            _ => {}
        }
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), Self::Err> {
        if let ClassSetItem::Range(range) = item {
            self.ranges.push(range.span);
        }
        Ok(())
    }
}
