//! Messages on a stream of bytes.
//!
//! `lsp-server` has a reader too, but it ends at the first malformed message, and it allocates
//! whatever length a header claims.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

const LONGEST_MESSAGE: u64 = 64 << 20;
const LONGEST_HEADER: u64 = 4096;

/// A message, or the answer that says why there is none.
pub type Incoming = Result<Message, Value>;

/// Reads the next message. Gives `None` at the end of the stream.
pub fn read(input: &mut impl BufRead) -> io::Result<Option<Incoming>> {
    let mut length = None;
    let length = loop {
        let mut line = Vec::new();
        if input.by_ref().take(LONGEST_HEADER).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        // After a message of a wrong length, its rest stands before the next header.
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        match (line.rsplit_once("content-length:"), length) {
            (Some((_, number)), _) => length = number.trim().parse::<u64>().ok(),
            (None, Some(length)) if line.trim().is_empty() => break length,
            (None, _) => {}
        }
    };
    let mut body = input.take(length);
    if length > LONGEST_MESSAGE {
        io::copy(&mut body, &mut io::sink())?;
        let why = format!("a message cannot be longer than {LONGEST_MESSAGE} bytes");
        return Ok(Some(Err(refusal(&Value::Null, ErrorCode::InvalidRequest, &why))));
    }
    let mut bytes = Vec::new();
    body.read_to_end(&mut bytes)?;
    Ok((bytes.len() as u64 == length).then(|| parse(&bytes)))
}

/// An editor's text may hold bytes that are not UTF-8, or half of a surrogate pair. To drop such a
/// message would lose an edit, so each becomes U+FFFD.
fn parse(bytes: &[u8]) -> Incoming {
    let text = String::from_utf8_lossy(bytes);
    let value: Value = serde_json::from_str(&text)
        .or_else(|_| serde_json::from_str(&without_lone_surrogates(&text)))
        .map_err(|error| refusal(&Value::Null, ErrorCode::ParseError, &error.to_string()))?;
    let id = value.get("id").filter(|id| id.is_number() || id.is_string()).cloned();
    let is_answer =
        value.get("method").is_none() && (value.get("result").or(value.get("error"))).is_some();
    match serde_json::from_value(value) {
        Ok(Message::Notification(_)) | Err(_) if id.is_some() && !is_answer => Err(refusal(
            &id.unwrap_or_default(),
            ErrorCode::InvalidRequest,
            "this is not a request",
        )),
        Ok(message) => Ok(message),
        // An answer is never answered, so one that cannot be read is passed on as no news.
        Err(_) if is_answer => Ok(lsp_server::Notification::new("$/ignored".into(), ()).into()),
        Err(_) => Err(refusal(&Value::Null, ErrorCode::InvalidRequest, "this is not a message")),
    }
}

fn refusal(id: &Value, code: ErrorCode, message: &str) -> Value {
    json!({ "id": id, "error": { "code": code as i32, "message": message } })
}

fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::new(), json);
    while let Some(at) = rest.find('\\') {
        mended.push_str(&rest[..at]);
        rest = &rest[at..];
        let (kept, length) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => (&rest[..12], 12),
            (Some(0xD800..=0xDFFF), _) => ("\u{FFFD}", 6),
            _ if rest.starts_with("\\\\") => ("\\\\", 2),
            _ => ("\\", 1),
        };
        mended.push_str(kept);
        rest = &rest[length..];
    }
    mended + rest
}

/// Writes a message, which is an object without the key `jsonrpc`.
pub fn write(output: &mut impl Write, mut message: Value) -> io::Result<()> {
    message["jsonrpc"] = "2.0".into();
    let text = message.to_string();
    write!(output, "Content-Length: {}\r\n\r\n{text}", text.len())?;
    output.flush()
}
