//! The types of an action's bindings and of its result, also while the action is half typed.

use super::file::File;
use super::grammar::GrammarFiles;
use super::salvage::salvage;
use crate::base::Index;
use crate::diagnostic::Diagnostics;
use crate::lower::semantics::{Declared, Parameter};
use crate::lower::types::Type;
use crate::lsp::index::Alternative;

/// The types that an action works with.
pub struct Signature {
    pub bindings: Vec<Parameter>,
    pub result: Type,
    /// The context, the parameters and the generics of the grammar.
    pub declared: Declared,
    pub has_ast: bool,
}

/// The types of an alternative of `file`, whatever is wrong with its action. For a rule with
/// parameters they are those of its first use.
pub fn signature(
    grammar: &GrammarFiles,
    file: &File,
    alternative: &Alternative,
) -> Option<Signature> {
    let (text, symbols) = (file.text.as_str(), &alternative.symbols);
    let mended = format!("{} => {{}} {}", &text[..symbols.end], &text[alternative.range.end..]);
    let changed = Some((file.path.as_path(), mended.as_str()));
    let (mut loaded, files) = grammar.load_with(changed, &mut Diagnostics::default());
    let semantics = salvage(&mut loaded.document, &grammar.package.options.limits)?.semantics;
    let action = semantics.actions.iter().find(|action| {
        files[action.loc.file.index()].path == file.path
            && action.loc.start as usize == symbols.start
    })?;
    let (bindings, result) = (action.parameters.clone(), action.ty.clone());
    Some(Signature {
        bindings,
        result,
        declared: semantics.declared.clone(),
        has_ast: loaded.document.options.ast.is_some(),
    })
}
