//! The index is checked against the reader and lowering, on the repository's own grammars. So
//! syntax that names a symbol in a new place fails here until the index knows it.

use std::path::Path;

use super::{Namespace, Role, index};
use crate::base::Set;
use crate::diagnostic::Diagnostics;
use crate::lsp::project::files_under;
use crate::settings::Limits;
use crate::syntax::load::{Root, load};
use crate::{lexer, pipeline};

/// The numbers of tokens, rules and productions, if the text is a sound grammar.
fn sizes(text: &str) -> Result<[usize; 3], Diagnostics> {
    let (limits, mut diagnostics) = (Limits::default(), Diagnostics::default());
    let root =
        Root { path: Path::new("none/g.lr"), bytes: Some(text.as_bytes()), base: Path::new("") };
    let document = load(&root, &limits, &mut diagnostics).document;
    let Some(lowered) = pipeline::sound_grammar(&document, &limits, &mut diagnostics) else {
        return Err(diagnostics);
    };
    if text.contains("fragment") {
        lexer::check_patterns(&lowered.lexicon, &limits, &mut diagnostics);
    }
    let grammar = lowered.grammar;
    let sizes = [grammar.tokens.len(), grammar.rules.len(), grammar.productions.len()];
    if diagnostics.has_errors() { Err(diagnostics) } else { Ok(sizes) }
}

/// `text` with a new name for all that it declares.
fn renamed(text: &str) -> String {
    let mentions = index(text).mentions;
    let declared = mentions.iter().filter(|it| matches!(it.role, Role::Declares | Role::Ranks));
    let declared: Set<(Namespace, &str)> =
        declared.map(|it| (it.namespace, it.name.as_str())).collect();
    let mut text = text.to_owned();
    for mention in mentions.iter().rev() {
        let is_fixed = mention.namespace == Namespace::Literal
            || mention.namespace == Namespace::Mode && mention.name == "main";
        if !is_fixed && declared.contains(&(mention.namespace, &mention.name)) {
            text.insert(mention.range.end, 'é');
        }
    }
    text
}

#[test]
fn a_grammar_stays_the_same_when_every_name_in_it_is_changed() {
    let check = || {
        let repository = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
        let folders = ["tests/grammars", "examples/src", "languages/src", "lrbuild/tests/lr/good"];
        let mut checked = 0;
        for path in folders.iter().flat_map(|it| files_under(&repository.join(it), "lr", true)) {
            let text = std::fs::read_to_string(&path).unwrap_or_default().replace("\r\n", "\n");
            if let Ok(before) = sizes(&text) {
                let after = sizes(&renamed(&text));
                assert!(matches!(after, Ok(after) if after == before), "{path:?}: {after:?}");
                checked += 1;
            }
        }
        assert!(checked > 30, "{checked}");
    };
    pipeline::on_large_stack(check).unwrap();
}
