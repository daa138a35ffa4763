//! Builds the grammars in `grammars/`, and seeded random ones.

#[path = "generator/mod.rs"]
mod generator;

use std::fmt::Write;
use std::path::{Path, PathBuf};

use generator::labelled::Labelled;

const GRAMMARS: usize = 24;
const FORKING: usize = 16;
const LABELLED: usize = 12;
const LEXERS: usize = 16;
const CONDITIONAL_LEXERS: usize = 10;

fn main() -> lrbuild::Result<()> {
    lrbuild::build()?;
    lrbuild::Config::new().folder("limited").max_fork_steps(1_000).build()?;
    let out = PathBuf::from(std::env::var_os("OUT_DIR").unwrap());
    let grammars = sound(&out, "grammar", GRAMMARS, |seed| generator::Grammar::new(seed).text());
    // A grammar has forks if it builds with the mark, and not without.
    let forking = sound(&out, "forking", FORKING, |seed| {
        let text = generator::Grammar::forking(seed).text();
        let unmarked = text.replace("#![fork]", "");
        if builds(&out, &format!("unmarked_{seed}"), &unmarked) {
            "no grammar".into()
        } else {
            text
        }
    });
    let lexers =
        sound(&out, "lexer", LEXERS, |seed| generator::lexer_text(&generator::patterns(seed)));
    std::fs::write(
        out.join("random.rs"),
        format!("grammars! {{ {grammars} }} forking! {{ {forking} }} lexers! {{ {lexers} }}"),
    )
    .unwrap();
    let conditional = sound(&out, "conditional", CONDITIONAL_LEXERS, generator::conditions::text);
    std::fs::write(out.join("conditions.rs"), format!("lexers! {{ {conditional} }}")).unwrap();
    std::fs::write(out.join("labelled.rs"), labelled(&out)).unwrap();
    println!("cargo::rerun-if-changed=generator");
    Ok(())
}

/// Builds the grammars with labels, and lists them as `name = seed { hooks }`.
fn labelled(out: &Path) -> String {
    let mut list = String::new();
    for entry in
        sound(out, "labelled", LABELLED, |seed| Labelled::new(seed).text()).split_terminator(',')
    {
        let seed = entry.rsplit(' ').next().unwrap().parse().unwrap();
        write!(list, "{entry} {{ {} }}", Labelled::new(seed).hooks()).unwrap();
    }
    format!("labelled! {{ {list} }}")
}

/// Builds the first `count` texts that have no error, and lists them as `name = seed,`.
fn sound(out: &Path, kind: &str, count: usize, text: impl Fn(u64) -> String) -> String {
    let is_sound = |seed: &u64| builds(out, &format!("{kind}_{seed}"), &text(*seed));
    (0..).filter(is_sound).take(count).fold(String::new(), |mut list, seed| {
        write!(list, "{kind}_{seed} = {seed},").unwrap();
        list
    })
}

fn builds(out: &Path, name: &str, text: &str) -> bool {
    let folder = out.join("sources").join(name);
    let path = folder.join(format!("{name}.lr"));
    // Writing it again would make Cargo run this script for ever.
    if std::fs::read_to_string(&path).ok().as_deref() != Some(text) {
        std::fs::create_dir_all(&folder).and_then(|()| std::fs::write(&path, text)).unwrap();
    }
    lrbuild::Config::new().folder(folder).warnings_as_errors(true).build().is_ok()
}
