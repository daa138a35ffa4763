//! The type `__Language`, through which the runtime reaches the tables and the lexer.

use super::code::Code;
use super::docs::doc;
use super::function::Function;
use super::scope::Scope;
use super::{lexer, lints};

/// Each method of the runtime's `Language` that gives a table, with the table's type. The constant
/// in `__data` has the method's name in capitals.
const TABLES: [(&str, &str); 6] = [
    ("tables", "Tables"),
    ("full_tables", "Tables"),
    ("lexer", "LexerTables"),
    ("vocabulary", "Vocabulary"),
    ("shapes", "Shapes"),
    ("endings", "Endings"),
];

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
            for (name, ty) in TABLES {
                Function::new(&format!("fn {name}"))
                    .attribute("#[inline(always)]")
                    .receiver("&self")
                    .returns(&format!("&{ty}<'_>"))
                    .define_as(out, &format!("&__data::{}", name.to_ascii_uppercase()));
                out.gap();
            }
            lexer::dispatch(out, scope.input);
        });
        lexer::modes(out, scope.input);
    });
}

/// Writes the user's `#[scan]` functions as one array, which the lexer's tables point to.
fn scanners(out: &mut Code, scope: &Scope<'_>) {
    let paths = &scope.input.tables.lexer.scanners;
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
