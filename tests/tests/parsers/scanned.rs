//! `#[scan]`.

lrbuild_runtime::include_parser!(scanned);

use lrbuild_runtime::Scan;
use scanned::AllParser;

fn raw_string(rest: &str, matched: usize) -> Scan {
    let closer = format!("\"{}", &rest[1..matched - 1]);
    rest[matched..]
        .find(&closer)
        .map_or(Scan::Unterminated, |at| Scan::Length(matched + at + closer.len()))
}

/// With no line that ends it, this is no here-document. `<<BAD` gets an answer that makes no sense.
fn here_document(rest: &str, matched: usize) -> Option<usize> {
    let marker = &rest[2..matched];
    if marker == "BAD\n" {
        Some(usize::MAX)
    } else {
        Some(matched + rest[matched..].find(marker)? + marker.len())
    }
}

#[test]
fn a_scanner_extends_or_refuses_a_match() {
    let parse = |text| AllParser::new().parse(text);
    assert_eq!(parse(r###"r r##"a"# b"## x"###).unwrap(), ["r", r###"r##"a"# b"##"###, "x"]);
    assert_eq!(parse("<<END\n< ?\nEND\nx").unwrap(), ["<<END\n< ?\nEND\n", "x"]);
    assert_eq!(parse("<<END\nx").unwrap(), ["<", "<", "END", "x"]);
    assert_eq!(parse("x r#\"a\"\nb").unwrap_err().to_string(), "1:3: unterminated RAW `r#\"a\"`");
    assert_eq!(parse("x <<BAD\n").unwrap_err().span().start, 2);
}
