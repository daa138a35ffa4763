//! C11 after preprocessing, with the GNU extensions that real code needs. `#[classify]` tells the
//! names of types from other names, by the scopes that the actions keep.
//!
//! ```
//! use languages::c::Scopes;
//! use languages::c::parser::{TranslationUnitParser, ast};
//!
//! let text = "typedef int T; void f(void) { T * a; { int T, b; T * b; } }";
//! let (mut builder, mut scopes) = (ast::Builder::default(), Scopes::default());
//! let unit = TranslationUnitParser::with(&mut builder, &mut scopes).parse(text).unwrap();
//! assert_eq!(unit.declarations.len(), 2);
//! assert_eq!((scopes.is_type("T"), scopes.is_type("a")), (Some(true), None));
//! ```

mod scopes;

use lrbuild_runtime::{ParseError, Tree};

use crate::{Language, MAX_DEPTH, SyntaxError};
use parser::ast::{self, Declarator, Suffix};
use parser::{SyntaxKind, TranslationUnitParser};
pub use scopes::Scopes;

lrbuild_runtime::include_parser!(
    /// The generated parser.
    pub parser, "c/c"
);

/// C11, as `gcc -E` leaves it.
pub struct C;

impl Language for C {
    type Kind = SyntaxKind;

    fn check(text: &str) -> Result<(), SyntaxError> {
        let mut builder = ast::Builder::with_max_depth(MAX_DEPTH);
        TranslationUnitParser::with(&mut builder, &mut Scopes::default()).parse(text)?;
        Ok(())
    }

    fn tree(text: &str) -> (Tree<'_, SyntaxKind>, Vec<ParseError>) {
        let mut builder = ast::Builder::with_max_depth(MAX_DEPTH);
        TranslationUnitParser::with(&mut builder, &mut Scopes::default()).tree(text)
    }
}

fn kind_of_name(scopes: &Scopes<'_>, name: &str) -> Option<SyntaxKind> {
    match (scopes.is_type(name), name) {
        (Some(true), _) => Some(SyntaxKind::TYPE_NAME),
        (None, "asm") => Some(SyntaxKind::ASM_WORD),
        (None, "typeof") => Some(SyntaxKind::TYPEOF_WORD),
        _ => None,
    }
}

fn kind_of_digraph(_: &Scopes<'_>, digraph: &str) -> Option<SyntaxKind> {
    match digraph {
        "<:" => Some(SyntaxKind::L_BRACKET),
        ":>" => Some(SyntaxKind::R_BRACKET),
        "<%" => Some(SyntaxKind::L_BRACE),
        "%>" => Some(SyntaxKind::R_BRACE),
        _ => None,
    }
}

impl ast::Specifier<'_> {
    fn is_typedef(&self) -> bool {
        matches!(self, Self::Storage { word: "typedef", .. })
    }
}

impl ast::Declaration<'_> {
    /// Refuses a body after a declarator such as `x` or `(*f)(void)`.
    fn with_function_declarator(self) -> Result<Self, &'static str> {
        if let Self::Function { declarator, .. } | Self::OldStyleFunction { declarator, .. } = &self
            && !declarator.is_function()
        {
            return Err("only a function can have a body");
        }
        Ok(self)
    }
}

impl<'input> Declarator<'input> {
    /// The name that it declares.
    #[must_use]
    pub fn name(&self) -> &'input str {
        match self.layers().last() {
            Some(Self::Name { name, .. }) => name,
            _ => unreachable!("only a name has no declarator within it"),
        }
    }

    /// This declarator and those within it, from the outside in.
    fn layers(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |layer| match layer {
            Self::Name { .. } => None,
            Self::OldStyle { inner, .. }
            | Self::Pointer { inner, .. }
            | Self::Parenthesized { inner, .. }
            | Self::Suffixed { inner, .. } => Some(inner),
        })
    }

    /// The layer nearest to the name, which says what that is: `(*f(int a))(int b)` declares a
    /// function of `a`.
    fn derivation(&self) -> Option<&Self> {
        self.layers()
            .filter(|it| !matches!(it, Self::Name { .. } | Self::Parenthesized { .. }))
            .last()
    }

    fn is_function(&self) -> bool {
        match self.derivation() {
            Some(Self::Suffixed { suffix, .. }) => {
                matches!(suffix, Suffix::Prototype { .. } | Suffix::NoPrototype { .. })
            }
            other => matches!(other, Some(Self::OldStyle { .. })),
        }
    }

    fn names_in_parameters(&self) -> &[&'input str] {
        match self.derivation() {
            Some(Self::Suffixed { suffix: Suffix::Prototype { names, .. }, .. }) => names,
            _ => &[],
        }
    }
}
