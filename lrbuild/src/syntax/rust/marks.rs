//! Finds what marks the value in the pattern of an extern token.

use super::lexeme::LexemeKind;
use super::scanner::scan;
use crate::base::PushAll;

/// A pattern in the two forms that generated code needs.
#[derive(Debug, PartialEq, Eq)]
pub struct Marked {
    /// It only tests a token, and moves nothing out of it.
    pub testing: String,
    /// It binds the `variables`.
    pub binding: String,
    /// The parts of the value, in order. There is none if nothing is marked.
    pub variables: Vec<String>,
}

/// Each `_` marks a part of the value. In a pattern with no `_`, each `name @` does.
pub fn marks(pattern: &str) -> Marked {
    let lexemes = scan(pattern, false).unwrap_or_default();
    let word = |at: usize| lexemes.get(at).map_or("", |lexeme| &pattern[lexeme.range.clone()]);
    let mut marked =
        Marked { testing: pattern.to_owned(), binding: pattern.to_owned(), variables: Vec::new() };
    // Each choice of `A(_) | B(_)` numbers its marks from where the first one started.
    let (mut count, mut first_of_choice, mut outer, mut wildcards) = (0, 0, Vec::new(), Vec::new());
    for (at, lexeme) in lexemes.iter().enumerate() {
        match lexeme.kind {
            LexemeKind::Open(..) => outer.push(std::mem::replace(&mut first_of_choice, count)),
            LexemeKind::Close => first_of_choice = outer.pop().unwrap_or(0),
            LexemeKind::Punct(b',') => first_of_choice = count,
            LexemeKind::Punct(b'|') => count = first_of_choice,
            _ if word(at) == "_" => {
                wildcards.push((lexeme.range.clone(), count));
                count += 1;
            }
            _ => {}
        }
    }
    let variable = |number: usize| format!("__value{number}");
    for (range, number) in wildcards.iter().rev() {
        marked.binding.replace_range(range.clone(), &variable(*number));
    }
    if let Some(last) = wildcards.iter().map(|(_, number)| *number).max() {
        marked.variables.push_all((0..=last).map(variable));
        return marked;
    }
    for at in (0..lexemes.len()).rev().filter(|&at| word(at + 1) == "@") {
        let first = if matches!(word(at.wrapping_sub(1)), "mut" | "ref") { at - 1 } else { at };
        let unused = format!("ref _{}", word(at).trim_start_matches("r#"));
        marked.testing.replace_range(lexemes[first].range.start..lexemes[at].range.end, &unused);
        marked.variables.retain(|name| name != word(at));
        marked.variables.insert(0, word(at).to_owned());
    }
    marked
}

#[cfg(test)]
mod tests {
    use super::marks;

    #[test]
    fn each_choice_binds_the_same_variables() {
        let marked = marks("T::P(A(_) | B(_), _) | T::Q(_, .., _)");
        assert_eq!(marked.binding.replace("__value", ""), "T::P(A(0) | B(0), 1) | T::Q(0, .., 1)");
        assert_eq!(marked.variables, ["__value0", "__value1"]);
    }

    #[test]
    fn a_binding_is_the_value_only_where_no_wildcard_is() {
        let digit = marks("d @ '0'..='9' | d @ 'a'");
        assert_eq!(digit.testing, "ref _d @ '0'..='9' | ref _d @ 'a'");
        assert_eq!(digit.variables, ["d"]);
        assert_eq!(marks("T::P(_, k @ 1..=5)").binding, "T::P(__value0, k @ 1..=5)");
    }
}
