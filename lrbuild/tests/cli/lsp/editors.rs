//! Real editors drive the server. Their scripts are in `editors/test`.

use std::path::Path;
use std::process::Command;

use crate::support::{Folder, fixture};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// The blocks of `docs/editors.md` in this language, of which there must be `N`.
fn set_ups<const N: usize>(language: &str) -> [String; N] {
    let (page, fence) = (fixture("../docs/editors.md"), format!("```{language}\n"));
    let blocks =
        page.split(&fence).skip(1).map(|rest| rest.split_once("```").unwrap().0.to_owned());
    blocks.collect::<Vec<_>>().try_into().unwrap()
}

/// Runs an editor in a folder with a grammar whose lines end in CRLF, and checks what it has saved.
fn drive(program: &str, arguments: &[&str]) {
    let grammar = "import \"wörter.lr\";\r\n// Größe\r\npub Sum {\r\n  Sum \"😀→\" Sum,\r\n  \"😀\" Nubmer,\r\n}\r\n";
    let ([neovim, older_neovim], [emacs]) = (set_ups("lua"), set_ups("elisp"));
    let folder = Folder::with("a b/sum.lr", grammar)
        .and("a b/wörter.lr", "/// Ziffern 😀\r\ntoken Number = r\"[0-9]+\";\r\n")
        .and("set-up.lua", neovim)
        .and("older-set-up.lua", older_neovim)
        .and("set-up.el", emacs);
    let commands = Path::new(env!("CARGO_BIN_EXE_lrbuild")).parent().unwrap();
    let path = format!("{}:{}", commands.display(), std::env::var("PATH").unwrap());
    let mut command = Command::new(program);
    command
        .args(arguments)
        .current_dir(folder.path(""))
        .env("PATH", path)
        .env("HOME", folder.path(""));
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));

    let saved = folder.read("a b/sum.lr");
    assert!(saved.contains("    Größe \"😀→\" Größe,\r\n    \"😀\" Number,\r\n"), "{saved:?}");
    assert!(!saved.replace("\r\n", "").contains(['\r', '\n']), "{saved:?}");
    assert_eq!(crate::support::run(&folder.path("a b"), &["check", "sum.lr"], "").status, 0);
}

#[test]
#[ignore = "needs Neovim"]
fn neovim_mends_a_grammar() {
    let script = format!("luafile {ROOT}/editors/test/neovim.lua");
    drive("nvim", &["--headless", "--clean", "-n", "-c", &script]);
}

#[test]
#[ignore = "needs Emacs with Eglot"]
fn emacs_mends_a_grammar() {
    drive("emacs", &["--batch", "-l", &format!("{ROOT}/editors/test/eglot.el")]);
}
