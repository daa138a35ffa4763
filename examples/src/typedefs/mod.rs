//! C's typedef names: whether `T * x;` declares or multiplies depends on what `T` is in its scope.
//!
//! ```
//! use lrbuild_examples::typedefs::{Scopes, parser::UnitParser};
//!
//! let text = "T * a; typedef int T; T * b; { int T; T * c; } T * d;";
//! let value = UnitParser::with(&mut Scopes::default()).parse(text).unwrap();
//! assert_eq!(value, "T*a type(T) variable(b) {variable(T) T*c} variable(d)");
//!
//! // A tree needs the actions too, and the type is still known after the error.
//! let (_, errors) = UnitParser::with(&mut Scopes::default()).tree("typedef int T; T a T b; T c;");
//! assert_eq!(errors.len(), 1);
//! ```

use parser::SyntaxKind;

lrbuild_runtime::include_parser!(
    /// The generated parser.
    pub parser,
    "typedefs/declarations"
);

/// The names that are in scope, the newest last, each with whether it is a type's.
#[derive(Debug, Default)]
pub struct Scopes {
    names: Vec<(String, bool)>,
}

impl Scopes {
    fn declare(&mut self, name: &str, is_type: bool) -> String {
        self.names.push((name.to_owned(), is_type));
        format!("{}({name})", if is_type { "type" } else { "variable" })
    }
}

fn kind_of_name(scopes: &Scopes, name: &str) -> Option<SyntaxKind> {
    let (_, is_type) = scopes.names.iter().rfind(|(known, _)| known == name)?;
    is_type.then_some(SyntaxKind::TYPE_NAME)
}
