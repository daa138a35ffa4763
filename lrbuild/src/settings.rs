//! What a user can choose: the algorithm and the limits.

use std::fmt;

use crate::diagnostic::Diagnostic;

/// How the automaton is built.
///
/// Keep the default, unless you study the others or must match another tool. See
/// [`Config::algorithm`](crate::Config::algorithm).
///
/// ```
/// assert_eq!(lrbuild::Algorithm::default().to_string(), "ielr");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// LR(0): reduces without looking ahead.
    Lr0,
    /// SLR(1): reduces on FOLLOW sets.
    Slr,
    /// LALR(1), as yacc builds it.
    Lalr,
    /// IELR(1): decides as canonical LR(1) does, with about as few states as LALR(1).
    #[default]
    Ielr,
    /// Canonical LR(1).
    Lr1,
}

impl Algorithm {
    pub(crate) const ALL: [Self; 5] = [Self::Lr0, Self::Slr, Self::Lalr, Self::Ielr, Self::Lr1];

    pub(crate) fn named(name: &str) -> Result<Self, String> {
        Self::ALL.into_iter().find(|algorithm| algorithm.name() == name).ok_or_else(|| {
            let name = name.escape_debug();
            format!("unknown algorithm `{name}`; the choices are ielr, lr1, lalr, slr and lr0")
        })
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Lr0 => "lr0",
            Self::Slr => "slr",
            Self::Lalr => "lalr",
            Self::Ielr => "ielr",
            Self::Lr1 => "lr1",
        }
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// The sizes past which a grammar is refused, so that no build runs away.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub file_bytes: usize,
    pub productions: usize,
    pub lexer_states: usize,
    pub states: usize,
    /// This one bounds the generated parser: the steps that it may take to settle one fork.
    pub fork_steps: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            file_bytes: 8 << 20,
            productions: 100_000,
            lexer_states: 20_000,
            states: 200_000,
            fork_steps: 4_000_000,
        }
    }
}

/// Says how to raise the limit that the manifest calls `key`.
pub fn raise_hint(diagnostic: Diagnostic, key: &str) -> Diagnostic {
    diagnostic.note(format!(
        "to raise the limit, set `{key}` in [package.metadata.lrbuild], or pass `--{key}` to the command"
    ))
}
