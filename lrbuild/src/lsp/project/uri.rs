//! `file:` URIs and the paths that they name.

use std::path::{Component, Path, PathBuf};

use gen_lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// The path of a `file:` URI. Any other URI has none.
pub fn to_path(uri: &Uri) -> Option<PathBuf> {
    let (scheme, rest) = uri.0.split_once(':')?;
    if !scheme.eq_ignore_ascii_case("file") {
        return None;
    }
    let (host, path) = match rest.strip_prefix("//") {
        Some(rest) => rest.split_at(rest.find('/')?),
        None => ("", rest),
    };
    let path = percent_decode_str(path).decode_utf8_lossy();
    match host {
        "" | "localhost" if cfg!(windows) => Some(path.trim_start_matches('/').into()),
        "" | "localhost" => Some(path.as_ref().into()),
        _ => cfg!(windows).then(|| format!("//{host}{path}").into()),
    }
}

pub fn from_path(path: &Path) -> Uri {
    let mut path = path.to_string_lossy().into_owned();
    if cfg!(windows) {
        path = path.replace(r"\\?\UNC\", r"\\").replace(r"\\?\", "").replace('\\', "/");
    }
    let slashes = match path.as_bytes() {
        [b'/', b'/', ..] if cfg!(windows) => "",
        [b'/', ..] => "//",
        _ => "///",
    };
    Uri(format!("file:{slashes}{}", utf8_percent_encode(&path, ESCAPED)))
}

/// The one path by which the server knows a document. A document that is no file, such as a new
/// tab, gets a relative path, which no file has.
pub fn key(uri: &Uri) -> PathBuf {
    match to_path(uri) {
        Some(path) if path.has_root() => identity(&path),
        _ => utf8_percent_encode(&uri.0, NON_ALPHANUMERIC).to_string().into(),
    }
}

/// A path that is the same for all paths to one file, also if the file is not saved yet.
pub fn identity(path: &Path) -> PathBuf {
    if !path.has_root() {
        return path.to_owned();
    }
    let parts: Vec<Component<'_>> = path.components().collect();
    let real = |count: usize| parts[..count].iter().collect::<PathBuf>().canonicalize().ok();
    let longest = (1..=parts.len()).rev().find_map(|count| Some((real(count)?, count)));
    let (mut path, count) = longest.unwrap_or_default();
    for part in &parts[count..] {
        if *part == Component::ParentDir {
            path.pop();
        } else {
            path.push(part);
        }
    }
    path
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_path_survives_its_uri() {
        let path = Path::new("/no such/é #1%.lr");
        assert_eq!(from_path(path).0, "file:///no%20such/%C3%A9%20%231%25.lr");
        assert_eq!(key(&from_path(path)), path);
        for uri in ["file:/none/a.lr", "FILE://localhost/none/b/../a.lr", "file:///none/%61.lr"] {
            assert_eq!(key(&uri.into()), Path::new("/none/a.lr"));
        }
        assert!(!key(&"untitled:/a.lr".into()).has_root());
    }
}
