//! The grammar whose conflicts are explained, and the names that its author knows its parts by.

use super::search::lost_input::Input;
use super::search::parse::Parse;
use crate::automaton::Automaton;
use crate::base::Collect;
use crate::base::text::{clipped, on_one_line};
use crate::grammar::{RuleId, TokenId};
use crate::lower::{Lowered, WrittenId};
use crate::settings::Limits;
use crate::source::{Loc, Sources};
use crate::syntax::tree::{Alternative, Document, Rule};

/// How many tokens of an example are shown on each side of the point of decision.
const REACH: usize = 16;
/// The name of a rule is cut after this many characters.
const LONGEST_NAME: usize = 40;
/// A list of tokens has at most this many entries.
pub const MOST_LISTED: usize = 4;

/// A written rule, and the index of an alternative in it.
pub type AlternativeId = (WrittenId, usize);

/// One grammar, in the forms that the earlier stages gave it.
pub struct Subject<'a> {
    pub document: &'a Document,
    pub sources: &'a Sources,
    pub lowered: &'a Lowered,
    pub automaton: &'a Automaton,
    pub limits: &'a Limits,
}

impl Subject<'_> {
    pub(super) fn token_name(&self, token: TokenId) -> &str {
        match token {
            TokenId::END => "the end of the input",
            _ => &self.lowered.grammar.tokens[token].name,
        }
    }

    /// The token as it is typed, if its text is fixed and visible, and otherwise its name.
    pub(super) fn token_text(&self, token: TokenId) -> &str {
        let is_visible =
            |text: &&str| !text.contains(|c: char| c.is_whitespace() || c.is_control());
        let token = &self.lowered.grammar.tokens[token];
        token.literal.as_deref().filter(is_visible).unwrap_or(&token.name)
    }

    /// Lists tokens as in `"a", "b" and "c"`.
    pub(super) fn token_list(&self, tokens: &[TokenId]) -> String {
        let mut names: Vec<String> =
            tokens.iter().map(|&t| self.token_name(t).into()).collect_vec();
        if names.len() > MOST_LISTED {
            names.truncate(MOST_LISTED - 1);
            names.push(format!("{} more", tokens.len() - names.len()));
        }
        let last = names.pop().unwrap_or_default();
        if names.is_empty() { last } else { format!("{} and {last}", names.join(", ")) }
    }

    /// The example as it would be typed, with `•` at the point of decision.
    pub(super) fn example(&self, parse: &Parse) -> String {
        let mut words: Vec<&str> = parse.tokens().iter().map(|&t| self.token_text(t)).collect_vec();
        let dot = parse.dot();
        words.insert(dot, "•");
        if words.len() > dot + REACH + 2 {
            words.splice(dot + REACH + 1.., ["…"]);
        }
        if dot > REACH + 1 {
            words.splice(..dot - REACH, ["…"]);
        }
        words.join(" ") + &self.entry_remark(parse.entry())
    }

    /// The whole input as it would be typed.
    pub(super) fn input(&self, input: &Input) -> String {
        let words: Vec<&str> =
            input.tokens.iter().map(|&token| self.token_text(token)).collect_vec();
        let text = if words.is_empty() { "(the empty input)".into() } else { words.join(" ") };
        text + &self.entry_remark(input.entry)
    }

    /// Says which entry point an input is for, if the grammar has several.
    fn entry_remark(&self, entry: usize) -> String {
        let grammar = &self.lowered.grammar;
        match grammar.entry_rules().nth(entry) {
            Some(rule) if grammar.entries > 1 => format!("   (as `{}`)", grammar.rules[rule].name),
            _ => String::new(),
        }
    }

    pub(super) fn rule_name(&self, rule: RuleId) -> String {
        self.rule_name_at(rule, self.lowered.rules[rule].loc)
    }

    /// A helper rule has no name, and is called by the text at `loc` that it stands for.
    pub(super) fn rule_name_at(&self, rule: RuleId, loc: Loc) -> String {
        let text = self.sources.text(loc);
        let name = match self.lowered.rules[rule].written {
            Some(_) if self.is_mid_rule_action(loc) => "{…}".into(),
            Some(_) => self.lowered.grammar.rules[rule].name.clone(),
            None => on_one_line(text),
        };
        clipped(&name, LONGEST_NAME).into_owned()
    }

    /// Whether `loc`, the name of a rule, is really a yacc action in the middle of an alternative.
    pub(super) fn is_mid_rule_action(&self, loc: Loc) -> bool {
        self.sources.text(loc).starts_with('{')
    }

    pub(super) fn written_rule(&self, rule: WrittenId) -> &Rule {
        &self.document.rules[rule.0 as usize]
    }

    pub(super) fn alternative(&self, (rule, position): AlternativeId) -> &Alternative {
        &self.written_rule(rule).alternatives[position]
    }

    /// Each token as the grammar spells it, which is how programs get a sentence.
    pub(super) fn spellings(&self, tokens: &[TokenId]) -> Vec<String> {
        tokens.iter().map(|&token| self.lowered.grammar.tokens[token].name.clone()).collect_vec()
    }
}
