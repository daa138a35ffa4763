//! `#[classify]`.

lrbuild_runtime::include_parser!(g, "classify");
use g::{SyntaxKind, UnitParser};

/// The declared names, each with whether it is a type's, and a log of the actions.
#[derive(Debug, Default, PartialEq)]
pub struct Scopes {
    names: Vec<(String, bool)>,
    starts: Vec<usize>,
    log: Vec<String>,
}

impl Scopes {
    fn declare(&mut self, name: &str, is_type: bool) -> Result<(), String> {
        self.log.push(format!("{} {name}", if is_type { "type" } else { "variable" }));
        if name == "bad" {
            return Err("a bad name".to_owned());
        }
        self.names.push((name.to_owned(), is_type));
        Ok(())
    }

    fn mention(&mut self, name: &str) {
        self.log.push(format!("use {name}"));
    }

    fn enter(&mut self) {
        self.log.push("enter".to_owned());
        self.starts.push(self.names.len());
    }

    fn leave(&mut self) {
        self.log.push("leave".to_owned());
        self.names.truncate(self.starts.pop().unwrap());
    }

    fn is_type(&self, name: &str) -> bool {
        self.names.iter().rfind(|known| known.0 == name).is_some_and(|known| known.1)
    }
}

fn kind_of_name(scopes: &Scopes, name: &str) -> Option<SyntaxKind> {
    scopes.is_type(name).then_some(SyntaxKind::TYPE_NAME)
}

#[test]
fn a_name_that_the_end_of_a_scope_frees_is_a_type_again() {
    let text = "typedef int T; for (int T; T) if (x); T y; { int T; T * a; } T z;";
    UnitParser::with(&mut Scopes::default()).parse(text).unwrap();
    let (tree, errors) = UnitParser::with(&mut Scopes::default()).tree(text);
    assert!(errors.is_empty(), "{errors:?}");
    let types = tree.root().descendants().filter(|node| node.kind() == SyntaxKind::TYPE_NAME);
    assert_eq!(types.count(), 4);
}
