//! Start conditions → modes.
//!
//! `BEGIN` replaces the present start condition, which `#[pop]` and `#[push]` together do too. But
//! the input may not end in a mode that a skip has pushed, and so a `BEGIN` that only goes back
//! becomes a plain `#[pop]` wherever that is the same.

use super::groups::Group;
use super::model::{Change, Lexer, MAIN, Outcome, free_name};
use super::regexes::single_characters;
use crate::base::{Map, Set};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::syntax::tree::{Text, Token};

pub struct Modes {
    /// The name of each start condition as a mode.
    pub names: Vec<Text>,
    /// The conditions that can be in force while flex has others on its stack.
    stacked: Set<usize>,
    /// The conditions that are entered from one other and left only for that one, with that one.
    /// They are pushed and popped, as a mode for comments is.
    detours: Map<usize, usize>,
}

impl Modes {
    pub fn new(lexer: &Lexer, groups: &[Group<'_>]) -> Self {
        let mut taken = Set::default();
        let mut names = Vec::new();
        for (at, condition) in lexer.conditions.iter().enumerate() {
            let wanted = if at == MAIN { "main" } else { &condition.name.text };
            names.push(Text { text: free_name(wanted, &mut taken), loc: condition.name.loc });
        }
        let mut entries = vec![Set::default(); names.len()];
        let mut exits = entries.clone();
        let (mut pending, mut use_stack) = (Vec::new(), Set::default());
        for group in groups {
            match group.change() {
                Change::Begin(target) => {
                    entries[target].insert(group.condition);
                    exits[group.condition].insert(target);
                }
                Change::Push(target) => pending.push(target),
                Change::Pop => _ = use_stack.insert(group.condition),
                Change::None => {}
            }
        }
        use_stack.extend(&pending);
        let mut detours = Map::default();
        for at in (MAIN + 1..names.len()).filter(|at| !use_stack.contains(at)) {
            if entries[at].len() == 1 && entries[at] == exits[at] {
                detours.extend(entries[at].iter().map(|&origin| (at, origin)));
            }
        }
        let mut stacked = Set::default();
        while let Some(condition) = pending.pop() {
            if stacked.insert(condition) {
                pending.extend(&exits[condition]);
            }
        }
        Self { names, stacked, detours }
    }

    /// Whether a rule of `group` leaves its mode, and which mode it then enters.
    fn steps(&self, group: &Group<'_>) -> (bool, Option<usize>) {
        let condition = group.condition;
        let is_stacked = self.stacked.contains(&condition);
        let can_leave = condition != MAIN || is_stacked;
        match group.change() {
            Change::None => (false, None),
            Change::Begin(_) if self.detours.contains_key(&condition) => (true, None),
            Change::Begin(target) if self.detours.contains_key(&target) => (false, Some(target)),
            // Where flex has nothing on its stack, `main` is right below the present mode.
            Change::Begin(MAIN) if !is_stacked => (true, None),
            Change::Begin(target) => (can_leave, Some(target)),
            Change::Push(target) => (false, Some(target)),
            Change::Pop => (can_leave, None),
        }
    }

    /// Puts `token` into the mode of `group`, and lets it change the mode as that does.
    pub fn place(&self, token: &mut Token, group: &Group<'_>) {
        token.mode = (group.condition != MAIN).then(|| self.names[group.condition].text.clone());
        let (pop, push) = self.steps(group);
        token.attributes.pop = pop;
        token.attributes.push = push.map(|at| Text { loc: token.loc, ..self.names[at].clone() });
    }

    /// Warns of what follows from entering a mode by a skip, unless that mode is a plain comment.
    pub fn warn_of_differences(&self, groups: &[Group<'_>], diagnostics: &mut Diagnostics) {
        let gives_token = |group: &&Group<'_>| matches!(group.rules[0].outcome, Outcome::Token(_));
        let staying = groups.iter().filter(gives_token).filter(|it| it.change() == Change::None);
        let with_tokens: Set<usize> = staying.map(|group| group.condition).collect();
        let mut entered = Set::default();
        for group in groups.iter().filter(|group| group.rules[0].outcome == Outcome::Skip) {
            if let (_, Some(target)) = self.steps(group)
                && entered.insert(target)
                && with_tokens.contains(&target)
            {
                let message = format!(
                    "the input cannot end in `{}` after this rule",
                    self.names[target].text
                );
                let why = "a mode that a skip enters is taken for a comment, which must be closed";
                diagnostics.push(Diagnostic::warning(message).at(group.rules[0].loc, why));
            }
        }
        // Lexers often read a string in pieces, and return it at its closing quote.
        for group in groups.iter().filter(|it| entered.contains(&it.condition)) {
            let rule = group.rules[0];
            if let Outcome::Token(name) = &rule.outcome
                && !with_tokens.contains(&group.condition)
                && single_characters(&rule.pattern.hir).is_some()
            {
                let warning =
                    Diagnostic::warning(format!("the text of `{name}` is only its last piece"))
                        .at(rule.loc, "what this start condition has read before is skipped");
                diagnostics.push(warning.help("for the whole text, match it with one pattern"));
            }
        }
    }
}
