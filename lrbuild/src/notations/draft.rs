//! A document while a reader fills it.

use crate::base::{Map, Set};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::source::Loc;
use crate::syntax::tree::{
    Alternative, Arrow, Docs, Document, Expr, ExprKind, Notation, Part, Pattern, Rule, Text, Token,
};

pub struct Draft {
    pub document: Document,
    rules: Map<String, usize>,
    tokens: Map<String, usize>,
    literals: Set<String>,
    ranks: u32,
    actions: usize,
}

pub fn named(name: Text) -> Expr {
    Expr { kind: ExprKind::Name(name.text, Vec::new()), loc: name.loc }
}

impl Draft {
    pub fn new(notation: Notation) -> Self {
        Self {
            document: Document { notation, ..Document::default() },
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

    /// `loc` serves if there is no symbol.
    pub fn alternative(&mut self, rule: usize, symbols: Vec<Expr>, prec: Option<Expr>, loc: Loc) {
        let ends = symbols.first().zip(symbols.last());
        self.ranks += 1;
        self.document.rules[rule].alternatives.push(Alternative {
            loc: ends.map_or(loc, |(first, last)| first.loc.to(last.loc)),
            rank: self.ranks,
            docs: Docs::new(),
            prec,
            parts: symbols.into_iter().map(|expr| Part { binding: None, expr }).collect(),
            arrow: Arrow::None,
        });
    }

    /// The empty rule that an action amid symbols is. It ranks before the alternative around it.
    pub fn mid_rule_action(&mut self, loc: Loc) -> Expr {
        self.actions += 1;
        let name = Text { text: format!("{}{}", Rule::MID_RULE_ACTION, self.actions), loc };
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
                let error = Diagnostic::error(format!("`{name}` is a token, and cannot be a rule"));
                let label = |error: Diagnostic, token: &Token| error.at(token.loc, "the token");
                diagnostics.push(token.into_iter().fold(error.at(*loc, ""), label));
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

    /// With no `starts`, the first rule is the entry point.
    pub fn set_entries(&mut self, starts: &[Text], diagnostics: &mut Diagnostics) {
        let rules = &mut self.document.rules;
        for Text { text: name, loc } in starts {
            match self.rules.get(name) {
                Some(&at) => rules[at].is_entry = true,
                None => {
                    let may_suggest = diagnostics.may_suggest(self.rules.len());
                    let known = self.rules.keys().map(String::as_str).take_while(|_| may_suggest);
                    let error =
                        Diagnostic::error(format!("the start symbol `{name}` is not a rule"));
                    diagnostics.push(error.at(*loc, "").suggest(name, known));
                }
            }
        }
        if let Some(first) = rules.first_mut().filter(|_| starts.is_empty()) {
            first.is_entry = true;
        }
    }

    /// Lets the grammar parse plain text.
    pub fn skip_white_space(&mut self, loc: Loc) {
        // A literal beats a regex only if that matches no more.
        let has_blank = self.literals.iter().any(|text| text.starts_with(char::is_whitespace));
        let regex = Text { text: if has_blank { r"\s" } else { r"\s+" }.to_owned(), loc };
        let skip = Token { is_skip: true, ..Token::new(None, Some(Pattern::Regex(regex)), loc) };
        self.document.tokens.push(skip);
    }
}
