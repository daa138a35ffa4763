//! Files that come from a provider other than the disk.

use std::io;
use std::path::{Path, PathBuf};

use crate::diagnostic::Diagnostics;
use crate::pipeline::sound_grammar;
use crate::settings::Limits;
use crate::syntax::files::FileProvider;
use crate::syntax::load::{Loaded, Root, load_from};

struct Unsaved<'a>(&'a [(&'a str, &'a str)]);

impl FileProvider for Unsaved<'_> {
    fn read(&self, path: &Path, _: u64) -> io::Result<Vec<u8>> {
        let found = self.0.iter().find(|(name, _)| Path::new(name) == path);
        found.map(|(_, text)| text.as_bytes().to_vec()).ok_or(io::ErrorKind::NotFound.into())
    }

    fn identity(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }
}

/// Loads the first of `files` and checks its names.
fn check(files: &[(&str, &str)]) -> (Loaded, Vec<String>) {
    let (limits, mut diagnostics) = (Limits::default(), Diagnostics::default());
    let root = Root { path: Path::new(files[0].0), bytes: None, base: Path::new("") };
    let loaded = load_from(&Unsaved(files), &root, &limits, &mut diagnostics);
    sound_grammar(&loaded.document, &limits, &mut diagnostics);
    (loaded, diagnostics.list.into_iter().map(|diagnostic| diagnostic.message).collect())
}

#[test]
fn each_import_is_read_once_and_in_its_place() {
    let (loaded, said) = check(&[
        ("a.lr", "pub A { B C }\r\nimport \"b.lr\";\r\nC { \"c\" }"),
        ("b.lr", "import \"a.lr\"; B { \"b\" }"),
    ]);
    assert_eq!(said, [""; 0]);
    let rules = loaded.document.rules.iter();
    let ranked: Vec<_> = rules.map(|it| (&*it.name.text, it.alternatives[0].rank)).collect();
    assert_eq!(ranked, [("A", 1), ("B", 2), ("C", 3)]);
}

#[test]
fn a_fault_in_one_file_hides_nothing_in_another() {
    let (_, said) = check(&[("a.lr", "import \"b.lr\"; pub A { B Lost }"), ("b.lr", "B { \"b\"")]);
    assert_eq!(said, ["this `{` is never closed", "there is no rule or token `Lost`"]);
}

#[test]
fn a_missing_file_may_declare_anything() {
    for import in ["import \"b.lr\";", "import b.lr;", "inport \"b.lr\";"] {
        let (_, said) = check(&[("a.lr", &format!("{import} pub A {{ B }}"))]);
        assert_eq!(said.len(), 1, "{said:?}");
    }
}
