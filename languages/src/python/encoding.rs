//! Reads a file in the encoding that it declares, after section 2.1.4 of the language reference.

use encoding_rs::Encoding;
use lrbuild_runtime::Span;

use super::syntax::parser::{ModuleParser, SyntaxKind};
use crate::SyntaxError;

const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// Python's names of encodings that the Encoding Standard spells otherwise.
const ALIASES: &[(&str, &str)] = &[
    ("u8", "utf-8"),
    ("cp874", "windows-874"),
    ("cp932", "shift_jis"),
    ("cp936", "gbk"),
    ("cp949", "euc-kr"),
    ("cp950", "big5"),
    ("eucjp", "euc-jp"),
    ("euckr", "euc-kr"),
    ("iso2022-jp", "iso-2022-jp"),
    ("latin9", "iso-8859-15"),
    ("mac-cyrillic", "x-mac-cyrillic"),
    ("mac-roman", "macintosh"),
    ("macroman", "macintosh"),
    ("shiftjis", "shift_jis"),
];

pub fn decode(bytes: &[u8]) -> Result<String, SyntaxError> {
    let refusal = |message: String| SyntaxError::new(Span::new(0, 0), message);
    let body = bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(bytes);
    if body.contains(&0) {
        return Err(refusal("the file has a NUL byte; if it is UTF-16, save it as UTF-8".into()));
    }
    let Some(declared) = declaration(body) else { return utf8(bytes) };
    let name = declared.to_ascii_lowercase().replace('_', "-");
    // Emacs adds a suffix for the line ends, as in `latin-1-unix`.
    let is = |known: &str| name == known || name.starts_with(&format!("{known}-"));
    if is("utf-8") {
        return utf8(bytes);
    }
    if body.len() < bytes.len() {
        return Err(refusal(format!("the file declares `{declared}`, but starts as UTF-8")));
    }
    let text = if ["latin-1", "iso-8859-1", "iso-latin-1", "latin"].into_iter().any(is) {
        Some(body.iter().copied().map(char::from).collect())
    } else if ["ascii", "us-ascii"].contains(&name.as_str()) {
        str::from_utf8(body).ok().filter(|text| text.is_ascii()).map(str::to_owned)
    } else {
        let encoding =
            named(&name).ok_or_else(|| refusal(format!("unknown encoding `{declared}`")))?;
        in_encoding(body, encoding, &name)
    };
    text.ok_or_else(|| refusal(format!("the file is not in `{declared}`, which it declares")))
}

fn named(name: &str) -> Option<&'static Encoding> {
    let alias = ALIASES.iter().find(|alias| alias.0 == name).map(|alias| alias.1);
    let encoding = Encoding::for_label(alias.unwrap_or(name).as_bytes());
    // A declaration that could be read as ASCII is not in UTF-16.
    encoding.filter(|encoding| encoding.output_encoding() == *encoding)
}

fn in_encoding(bytes: &[u8], encoding: &'static Encoding, name: &str) -> Option<String> {
    let is_windows = name.starts_with("cp125") || name.starts_with("windows-");
    // The Encoding Standard takes the other names of Latin-1 for Windows-1252.
    if encoding == encoding_rs::WINDOWS_1252 && !is_windows {
        return Some(bytes.iter().copied().map(char::from).collect());
    }
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
    // It also fills the gaps of Windows's code pages with controls, where Python refuses them.
    let has_gap = is_windows && text.contains(|c| ('\u{80}'..='\u{9F}').contains(&c));
    (!has_gap).then(|| text.into_owned())
}

/// The encoding that a comment names on the first line, or on the second if the first has no code.
fn declaration(bytes: &[u8]) -> Option<String> {
    let mut rest = bytes;
    for _ in 0..2 {
        let end = rest.iter().position(|byte| b"\r\n".contains(byte)).unwrap_or(rest.len());
        let line = String::from_utf8_lossy(rest[..end].trim_ascii_start());
        if !line.is_empty() && !line.starts_with('#') {
            return None;
        }
        if let Some(name) = line.split("coding").skip(1).find_map(name_after_coding) {
            return Some(name.to_owned());
        }
        rest = rest[end..].strip_prefix(b"\r\n").or(rest.get(end + 1..))?;
    }
    None
}

fn name_after_coding(text: &str) -> Option<&str> {
    let text = text.strip_prefix([':', '='])?.trim_start_matches([' ', '\t']);
    let name = text.split(|c: char| !c.is_ascii_alphanumeric() && !"-_.".contains(c)).next()?;
    (!name.is_empty()).then_some(name)
}

/// Python never decodes a comment, so only there may a byte be other than UTF-8.
fn utf8(bytes: &[u8]) -> Result<String, SyntaxError> {
    if let Ok(text) = str::from_utf8(bytes) {
        return Ok(text.to_owned());
    }
    let refusal = |span| SyntaxError::new(span, "this is not UTF-8, and no encoding is declared");
    let decoded = lrbuild_runtime::decode(bytes).map_err(|_| refusal(Span::new(0, 0)))?;
    let mut strays = decoded.guessed.iter().peekable();
    for token in ModuleParser::new().tokens(&decoded.text) {
        while let Some(&stray) = strays.next_if(|stray| stray.start < token.span.end) {
            if token.kind != SyntaxKind::COMMENT {
                return Err(refusal(stray));
            }
        }
    }
    Ok(decoded.text)
}
