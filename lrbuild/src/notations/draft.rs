//! The surface tree while a reader fills it, with its rules and tokens indexed by name.

use super::start::likelier_start;
use crate::base::{Map, Set};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::source::Loc;
use crate::syntax::tree::{
    Alternative, Arrow, Docs, Document, Expr, ExprKind, Marks, Notation, Part, Pattern, Rule, Text,
    Token,
};

/// The name of the empty rule for an action amid symbols starts with this, as in Bison.
pub const MID_RULE_ACTION: &str = "$@";

pub struct Draft {
    pub document: Document,
    /// What stands before the name of each token in the code of a lexer.
    pub token_prefix: String,
    /// The index of each rule in the document, by its name.
    rules: Map<String, usize>,
    /// The index of each token in the document, by its name.
    tokens: Map<String, usize>,
    /// The texts that have been given to tokens.
    literals: Set<String>,
    /// How many alternatives have been read.
    ranks: u32,
    /// How many actions amid symbols have been read.
    actions: usize,
}

pub fn named(name: Text) -> Expr {
    Expr { kind: ExprKind::Name(name.text, Vec::new()), loc: name.loc }
}

impl Draft {
    pub fn new(notation: Notation) -> Self {
        Self {
            document: Document { notation, ..Document::default() },
            token_prefix: String::new(),
            rules: Map::default(),
            tokens: Map::default(),
            literals: Set::default(),
            ranks: 0,
            actions: 0,
        }
    }

    pub fn find_token(&self, name: &str) -> Option<&Token> {
        self.tokens.get(name).map(|&at| &self.document.tokens[at])
    }

    /// The token of this name, which is declared if it is new.
    pub fn token(&mut self, name: &Text) -> &mut Token {
        let tokens = &mut self.document.tokens;
        let at = *self.tokens.entry(name.text.clone()).or_insert_with(|| {
            tokens.push(Token::new(Some(name.clone()), None, name.loc));
            tokens.len() - 1
        });
        &mut tokens[at]
    }

    /// Gives a token its text, unless another has that already.
    pub fn set_literal(&mut self, name: &Text, text: &str) {
        if self.token(name).pattern.is_none()
            && !text.is_empty()
            && self.literals.insert(text.to_owned())
        {
            let literal = Text { text: text.to_owned(), loc: name.loc };
            self.token(name).pattern = Some(Pattern::Literal(literal));
        }
    }

    /// The index of the rule of this name, which may come in several pieces.
    pub fn rule(&mut self, name: &Text, docs: Docs) -> usize {
        let rules = &mut self.document.rules;
        let at = *self.rules.entry(name.text.clone()).or_insert_with(|| {
            rules.push(Rule::new(name.clone()));
            rules.len() - 1
        });
        rules[at].docs.extend(docs);
        at
    }

    /// Adds an alternative to the rule with this index. Messages point to `loc` if it is empty.
    pub fn alternative(&mut self, rule: usize, symbols: Vec<Expr>, prec: Option<Expr>, loc: Loc) {
        let ends = symbols.first().zip(symbols.last());
        self.ranks += 1;
        self.document.rules[rule].alternatives.push(Alternative {
            loc: ends.map_or(loc, |(first, last)| first.loc.to(last.loc)),
            rank: self.ranks,
            docs: Docs::new(),
            prec,
            marks: Marks::default(),
            parts: symbols.into_iter().map(|expr| Part { binding: None, expr }).collect(),
            condition: None,
            arrow: Arrow::None,
        });
    }

    /// The empty rule that an action amid symbols is. It ranks before the alternative around it.
    pub fn mid_rule_action(&mut self, loc: Loc) -> Expr {
        self.actions += 1;
        let name = Text { text: format!("{}{}", MID_RULE_ACTION, self.actions), loc };
        let rule = self.rule(&name, Docs::new());
        self.alternative(rule, Vec::new(), None, loc);
        named(name)
    }

    /// Declares the name of the end of the input, which a rule uses.
    pub fn end_of_input(&mut self, name: &Text, diagnostics: &mut Diagnostics) {
        self.token(name);
        let warning = Diagnostic::warning("the end of the input in a rule is not supported")
            .at(name.loc, format!("`{}` is read as an ordinary token", name.text));
        diagnostics.push(warning.help("leave it out: an entry point matches the whole input"));
    }

    /// Checks that no rule has a token's name, and that each `%prec` names a token.
    pub fn check_names(&self, diagnostics: &mut Diagnostics) {
        for rule in &self.document.rules {
            let Text { text: name, loc } = &rule.name;
            let token = self.find_token(name);
            if token.is_some() || name == "error" {
                let message = format!("`{name}` is a token, and cannot be a rule");
                let mut error = Diagnostic::error(message).at(*loc, "");
                if let Some(token) = token {
                    error = error.at(token.loc, "the token");
                }
                diagnostics.push(error);
            }
        }
        let members = self.document.precedence.iter().flat_map(|level| &level.members);
        let mut known: Set<String> = members.map(Expr::to_string).collect();
        let alternatives = self.document.rules.iter().flat_map(|rule| &rule.alternatives);
        for prec in alternatives.filter_map(|alternative| alternative.prec.as_ref()) {
            let ExprKind::Name(name, _) = &prec.kind else { continue };
            if self.rules.contains_key(name) {
                let error = Diagnostic::error(format!("`%prec` takes a token; `{name}` is a rule"));
                diagnostics.push(error.at(prec.loc, ""));
            } else if known.insert(name.clone()) {
                let warning = Diagnostic::warning(format!("`{name}` has no precedence"));
                diagnostics.push(warning.at(prec.loc, "so this alternative has none"));
            }
        }
    }

    /// With no `starts`, the first rule is the entry point. `declaration` gives the line that
    /// makes a rule the entry point in this notation.
    pub fn set_entries(
        &mut self,
        starts: &[Text],
        declaration: impl Fn(&str) -> String,
        diagnostics: &mut Diagnostics,
    ) {
        let rules = &mut self.document.rules;
        for Text { text: name, loc } in starts {
            if let Some(&at) = self.rules.get(name) {
                rules[at].is_entry = true;
                continue;
            }
            let mut error = Diagnostic::error(format!("the start symbol `{name}` is not a rule"));
            if diagnostics.may_suggest(self.rules.len()) {
                error = error.suggest(name, self.rules.keys().map(String::as_str));
            }
            diagnostics.push(error.at(*loc, ""));
        }
        if !starts.is_empty() || rules.is_empty() {
            return;
        }
        rules[0].is_entry = true;
        if let Some(likelier) = likelier_start(rules, &self.rules) {
            let (first, likelier) = (&rules[0].name, &rules[likelier].name);
            let message =
                format!("the entry point is `{}`, since it is the first rule", first.text);
            let warning = Diagnostic::warning(message)
                .at(first.loc, "")
                .at(likelier.loc, "this rule reaches more of the grammar")
                .help(format!("to start there, add `{}`", declaration(&likelier.text)));
            diagnostics.push(warning);
        }
    }

    /// Lets the grammar parse plain text.
    pub fn skip_white_space(&mut self, loc: Loc) {
        // A literal beats a regex only if that matches no more.
        let has_blank = self.literals.iter().any(|text| text.starts_with(char::is_whitespace));
        self.skip(if has_blank { r"\s" } else { r"\s+" }.to_owned(), loc);
    }

    pub fn skip(&mut self, regex: String, loc: Loc) {
        let pattern = Pattern::Regex(Text { text: regex, loc });
        self.document.tokens.push(Token { is_skip: true, ..Token::new(None, Some(pattern), loc) });
    }
}
