//! The type `__Language`, through which the runtime reaches the tables and the lexer.

use super::code::Code;
use super::docs::doc;
use super::scope::Scope;
use super::{data, lexer, lints};
use crate::base::Collect;

const IMPL_KIND: &str = "\
impl Kind for SyntaxKind {
    #[inline]
    fn from_raw(raw: u32) -> Self {
        __KINDS.get(raw as usize).copied().unwrap_or(Self::ERROR)
    }

    #[inline]
    fn to_raw(self) -> u32 {
        self as u32
    }

    #[inline]
    fn __fields() -> &'static Fields<'static> {
        &__data::FIELDS
    }
}";

pub fn write(out: &mut Code, scope: &Scope<'_>) {
    scanners(out, scope);
    out.gap();
    doc(out, "The runtime reaches the tables and the lexer through this type.");
    out.line("#[doc(hidden)]");
    out.line("#[derive(Clone, Copy, Debug)]");
    lints::allow(out, lints::ALIAS);
    out.line("pub struct __Language;");
    out.gap();
    lints::allow(out, lints::LEXER);
    out.block("mod __language", |out| {
        out.line("use super::__rt::*;");
        out.line("use super::{__KINDS, __Language, __data, SyntaxKind};");
        out.gap();
        out.lines(IMPL_KIND);
        out.gap();
        out.block("impl Language for __Language", |out| {
            data::accessors(out, scope.input.tables);
            lexer::dispatch(out, scope.input);
        });
        lexer::modes(out, scope.input);
    });
}

/// Writes the user's `#[scan]` functions as one array, which the lexer's tables point to.
fn scanners(out: &mut Code, scope: &Scope<'_>) {
    let patterns = scope.input.lowered.lexicon.patterns.iter();
    let paths = patterns.filter_map(|pattern| pattern.scan.as_ref()).collect_vec();
    let head = format!("static __SCANNERS: [__rt::Scanner; {}] = [", paths.len());
    out.gap();
    if paths.is_empty() {
        return out.line(&format!("{head}];"));
    }
    lints::allow(out, lints::MACHINERY);
    out.between(&head, "];", |out| {
        for path in paths {
            let before = "|__rest, __matched| __rt::Scan::from(";
            scope.origins.copy(out, before, path, "(__rest, __matched)),");
        }
    });
}
