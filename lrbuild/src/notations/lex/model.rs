//! A lexer as lex has it: the longest match wins, and then the first rule.

use regex_syntax::hir::{Hir, HirKind};

use crate::base::Set;
use crate::diagnostic::Diagnostic;
use crate::notations::scanner::Result;
use crate::source::Loc;
use crate::syntax::tree::Text;

/// The start condition in which a lexer begins, and its index.
pub const INITIAL: &str = "INITIAL";
pub const MAIN: usize = 0;

/// The most start conditions, and the most rules if each counts once for each that it is active in.
const MOST_CONDITIONS: usize = 500;
const MOST_RULES: usize = 20_000;

pub struct Lexer {
    pub conditions: Vec<Condition>,
    pub fragments: Vec<Fragment>,
    pub rules: Vec<Rule>,
    /// The rules so far, as `MOST_RULES` counts them.
    size: usize,
}

pub struct Condition {
    pub name: Text,
    /// Whether only the rules that name it are active in it.
    pub is_exclusive: bool,
}

/// A definition that some pattern uses.
pub struct Fragment {
    pub name: Text,
    pub regex: String,
    /// The indices of the fragments that it names.
    pub uses: Vec<usize>,
}

#[derive(Clone)]
pub struct Rule {
    pub loc: Loc,
    /// The start conditions in which it is active.
    pub conditions: Vec<usize>,
    pub pattern: Pattern,
    pub outcome: Outcome,
    pub change: Change,
    /// Whether the file does not have it in this form, so that it may well never match.
    pub is_implied: bool,
}

/// A pattern that does not match the empty text.
#[derive(Clone)]
pub struct Pattern {
    /// It is in the syntax of `.lr`, and so may name fragments.
    pub regex: String,
    pub uses: Vec<usize>,
    /// What it matches, with case ignored if `ignores_case`.
    pub hir: Hir,
    pub ignores_case: bool,
    /// Its text, if it has just one but for case.
    pub literal: Option<String>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Outcome {
    /// The grammar's token of this name.
    Token(String),
    Skip,
    /// Text that no rule of the grammar takes.
    Error,
}

/// What a rule does to the stack of start conditions.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Change {
    None,
    /// The condition replaces the present one.
    Begin(usize),
    Push(usize),
    Pop,
}

impl Rule {
    /// Its change where `condition` is in force. To begin that one changes nothing.
    pub fn change_in(&self, condition: usize) -> Change {
        if self.change == Change::Begin(condition) { Change::None } else { self.change }
    }
}

impl Pattern {
    /// The pattern `regex`, which names no fragment and means `hir`.
    pub fn new(regex: String, hir: Hir) -> Self {
        let literal = match hir.kind() {
            HirKind::Literal(bytes) => String::from_utf8(bytes.0.to_vec()).ok(),
            _ => None,
        };
        Self { regex, uses: Vec::new(), hir, ignores_case: false, literal }
    }
}

impl Lexer {
    pub fn new(start: Loc) -> Self {
        let initial =
            Condition { name: Text { text: INITIAL.into(), loc: start }, is_exclusive: false };
        Self { conditions: vec![initial], fragments: Vec::new(), rules: Vec::new(), size: 0 }
    }

    pub fn add_condition(&mut self, name: Text, is_exclusive: bool) -> Result<()> {
        if self.conditions.len() == MOST_CONDITIONS {
            let message =
                format!("a lexer cannot have more than {MOST_CONDITIONS} start conditions");
            return Err(Diagnostic::error(message).at(name.loc, ""));
        }
        if self.find_condition(&name.text).is_none() {
            self.conditions.push(Condition { name, is_exclusive });
        }
        Ok(())
    }

    pub fn find_condition(&self, name: &str) -> Option<usize> {
        self.conditions.iter().position(|condition| condition.name.text == name)
    }

    pub fn condition(&self, name: &str, loc: Loc) -> Result<usize> {
        self.find_condition(name).ok_or_else(|| {
            let error = Diagnostic::error(format!("there is no start condition `{name}`"));
            error.at(loc, "").suggest(name, self.conditions.iter().map(|it| it.name.text.as_str()))
        })
    }

    /// The conditions of a rule that names none.
    pub fn inclusive_conditions(&self) -> Vec<usize> {
        (0..self.conditions.len()).filter(|&at| !self.conditions[at].is_exclusive).collect()
    }

    pub fn add_rule(&mut self, mut rule: Rule) -> Result<()> {
        rule.conditions.sort_unstable();
        rule.conditions.dedup();
        self.size += rule.conditions.len();
        if self.size > MOST_RULES {
            let error = Diagnostic::error(format!("the lexer has more than {MOST_RULES} rules"));
            return Err(error.at(rule.loc, "").note("a rule counts once in each start condition"));
        }
        self.rules.push(rule);
        Ok(())
    }
}

/// An identifier like `name`, which is not `taken` yet and is from now on.
pub fn free_name(name: &str, taken: &mut Set<String>) -> String {
    let mut free = name.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    if !free.starts_with(|c: char| c.is_ascii_alphabetic()) {
        free.insert(0, 'x');
    }
    while !taken.insert(free.clone()) {
        free.push('_');
    }
    free
}
