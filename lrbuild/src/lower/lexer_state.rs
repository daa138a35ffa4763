//! Resolves what makes lexing depend on earlier input: `#[after]`, `#![indentation]` and
//! `#[classify]`. It runs after `names`, since these may name literals that only rules declare.
//!
//! After this pass, and no error, a token has the same condition and the same `#[classify]` function
//! in all its modes, and with `#![indentation]` each mode has a pattern for line ends.

use super::model::lexicon::{Condition, ConditionId, Indentation, Pattern, TokenInfo, Yield};
use super::names::Names;
use super::tokens::Tokens;
use crate::base::text::quoted;
use crate::base::{Collect, Map, Set};
use crate::diagnostic::{Diagnostic, Diagnostics, Fix, TextEdit};
use crate::grammar::TokenId;
use crate::source::Loc;
use crate::syntax::tree::{self, After, Document, Expr, ExprKind, Text};

const LINE_END: &str = r"\r\n|\r|\n";

/// The runtime numbers conditions with 16 bits, and has a table as long as the tokens for each.
const MOST_CONDITIONS: usize = 1000;

/// Adds the tokens of `#![indentation]` that are not declared, with no place. That is then one
/// error of `resolve`, and not one for each rule that uses them.
pub fn assume_layout_tokens(document: &Document, tokens: &mut Tokens) {
    let Some(rule) = &document.options.indentation else { return };
    for name in [&rule.newline, &rule.indent, &rule.dedent] {
        tokens
            .find_or_add(None, TokenInfo { name: Some(name.text.clone()), ..TokenInfo::default() });
    }
}

/// Runs the pass.
pub fn resolve(
    document: &Document,
    names: &Names<'_>,
    tokens: &mut Tokens,
    diagnostics: &mut Diagnostics,
) {
    let mut pass = Pass { document, names, tokens, diagnostics, conditions: Map::default() };
    if let Some(rule) = &document.options.indentation {
        pass.indentation(rule);
    }
    let mut firsts: Map<TokenId, &tree::Token> = Map::default();
    for declaration in &document.tokens {
        if declaration.is_skip {
            pass.refuse_on_skip(declaration);
        } else if let Some(token) = pass.declared_by(declaration) {
            let first = *firsts.entry(token).or_insert(declaration);
            pass.token(token, declaration, first);
        }
    }
    pass.check_classes();
}

struct Pass<'a> {
    document: &'a Document,
    names: &'a Names<'a>,
    tokens: &'a mut Tokens,
    diagnostics: &'a mut Diagnostics,
    /// The condition of the attribute at each place. The tokens of one item share it.
    conditions: Map<Loc, ConditionId>,
}

impl Pass<'_> {
    fn declared_by(&self, declaration: &tree::Token) -> Option<TokenId> {
        match (&declaration.name, &declaration.pattern) {
            (Some(name), _) => self.tokens.by_name.get(&name.text).copied(),
            (_, Some(tree::Pattern::Literal(it))) => {
                self.tokens.by_name.get(&quoted(&it.text)).copied()
            }
            _ => None,
        }
    }

    /// The token that an attribute names. If there is none, that has been reported.
    fn symbol(&mut self, symbol: &Expr) -> Option<TokenId> {
        let damage = &self.document.damage;
        match &symbol.kind {
            ExprKind::Literal(text) => {
                let token = self.tokens.literal(text);
                // A literal is a token only while a rule uses it, so this must not stop a grammar
                // that is half written, or one that imports the tokens of a larger one.
                let is_quiet = damage.may_declare_literals() || symbol.loc.is_imported();
                if token.is_none() && !is_quiet {
                    let warning = Diagnostic::advisory(format!("{symbol} is not a token"));
                    let why = "no rule uses this literal, and no `token` declares it";
                    self.diagnostics.push(warning.at(symbol.loc, why));
                }
                token
            }
            ExprKind::Name(name, _) => {
                let token = self.tokens.by_name.get(name).copied();
                if token.is_none() && !damage.may_declare(name) {
                    self.diagnostics.push(self.no_token(name, symbol.loc));
                }
                token
            }
            _ => None,
        }
    }

    fn no_token(&self, name: &str, loc: Loc) -> Diagnostic {
        let error = Diagnostic::error(format!("there is no token `{name}`"));
        if self.names.rules.contains_key(name) {
            error.at(loc, "this is a rule, and the lexer knows only tokens")
        } else if self.tokens.lexicon.trivia.iter().any(|it| it.name.as_deref() == Some(name)) {
            error.at(loc, "this is a skip, which the lexer passes over")
        } else {
            let known = self.tokens.by_name.keys().map(String::as_str);
            let may_suggest = self.diagnostics.may_suggest(self.tokens.by_name.len());
            let error = error.at(loc, "not declared");
            if may_suggest { error.suggest(name, known) } else { error }
        }
    }

    fn refuse_on_skip(&mut self, skip: &tree::Token) {
        for attribute in &skip.attributes.written {
            let why = match attribute.text.as_str() {
                "after" => "put it on the token that is to beat this skip",
                "classify" => "the parser never sees it",
                _ => continue,
            };
            let message = format!("a skip cannot have `#[{}]`", attribute.text);
            self.diagnostics.push(Diagnostic::error(message).at(attribute.loc, why));
        }
    }

    /// Takes the attributes of a token from its `first` declaration, and checks that a later one agrees.
    fn token(&mut self, token: TokenId, declaration: &tree::Token, first: &tree::Token) {
        let attributes = &declaration.attributes;
        let after = attributes.after.as_ref().and_then(|after| self.condition(after));
        let lexicon = &mut self.tokens.lexicon;
        let info = &mut lexicon.tokens[token];
        if first.loc == declaration.loc {
            (info.after, info.classify) = (after, attributes.classify.clone());
        }
        let condition = |id: Option<ConditionId>| id.map(|id| &lexicon.conditions[id]);
        let path = |path: &Option<Text>| path.as_ref().map(|path| path.text.clone());
        for (attribute, agrees) in [
            ("after", condition(info.after) == condition(after)),
            ("classify", path(&info.classify) == path(&attributes.classify)),
        ] {
            if !agrees {
                let name = &self.tokens.all[token].name;
                let message = format!("the declarations of `{name}` differ in `#[{attribute}]`");
                let error = Diagnostic::error(message).at(declaration.loc, "").at(first.loc, "");
                let help = "write the same attribute in each mode, or give the tokens two names";
                self.diagnostics.push(error.help(help));
            }
        }
        if let (Some(path), true) = (&attributes.classify, attributes.soft) {
            let error = Diagnostic::error("a token cannot have both `#[soft]` and `#[classify]`");
            let why = "the lexer would ask the parser about a kind that this may yet change";
            self.diagnostics.push(error.at(path.loc, why));
        }
    }

    fn condition(&mut self, after: &After) -> Option<ConditionId> {
        if let Some(&known) = self.conditions.get(&after.loc) {
            return Some(known);
        }
        if self.conditions.len() == MOST_CONDITIONS {
            let message = format!("a grammar cannot have more than {MOST_CONDITIONS} `#[after]`s");
            self.diagnostics.push(Diagnostic::error(message).at(after.loc, ""));
            return None;
        }
        let tokens = after.tokens.iter().filter_map(|symbol| self.symbol(symbol)).collect();
        let condition = Condition { tokens, is_negated: after.is_negated };
        let id = self.tokens.lexicon.conditions.push(condition);
        self.conditions.insert(after.loc, id);
        Some(id)
    }

    fn indentation(&mut self, rule: &tree::Indentation) {
        if self.document.extern_type.is_some() {
            let error = Diagnostic::error("`#![indentation]` cannot be used with `extern`")
                .at(rule.loc, "this is for the grammar's own lexer")
                .help("let your lexer supply the three tokens, and remove this");
            return self.diagnostics.push(error);
        }
        let Some([newline, indent, dedent]) = self.layout_tokens(rule) else { return };
        let mut brackets = Vec::new();
        let mut roles = Map::from_iter([(newline, None), (indent, None), (dedent, None)]);
        for pair in &rule.brackets {
            let tokens = [self.symbol(&pair[0]), self.symbol(&pair[1])];
            let [Some(opener), Some(closer)] = tokens else { continue };
            brackets.push([opener, closer]);
            for (side, token) in [opener, closer].into_iter().enumerate() {
                let why = match *roles.entry(token).or_insert(Some(side)) {
                    None => "it is one of the three tokens of the layout",
                    Some(other) if other != side => "it would both open and close",
                    Some(_) => continue,
                };
                let error = Diagnostic::error(format!("`{}` cannot be a bracket", pair[side]));
                self.diagnostics.push(error.at(pair[side].loc, why));
            }
        }
        let lexicon = &mut self.tokens.lexicon;
        let titles = ["a line end", "an indented block", "the end of the block"];
        for (token, title) in [newline, indent, dedent].into_iter().zip(titles) {
            lexicon.tokens[token].title.get_or_insert_with(|| title.to_owned());
        }
        for mode in lexicon.modes.ids() {
            let regex = Text { text: LINE_END.to_owned(), loc: rule.loc };
            let plain = Pattern::plain(regex, Yield::Token(newline), mode);
            lexicon.patterns.push(Pattern { is_line_end: true, ..plain });
        }
        lexicon.indentation =
            Some(Indentation { newline, indent, dedent, brackets, loc: rule.loc });
    }

    /// The three tokens of `rule`, if they are declared, distinct, and have no patterns.
    fn layout_tokens(&mut self, rule: &tree::Indentation) -> Option<[TokenId; 3]> {
        let names = [&rule.newline, &rule.indent, &rule.dedent];
        let (mut found, mut missing) = (Vec::new(), Vec::new());
        for (index, name) in names.into_iter().enumerate() {
            let text = &name.text;
            if let Some(first) = names[..index].iter().find(|first| first.text == *text) {
                let error = Diagnostic::error(format!("`{text}` has two parts in the layout"));
                self.diagnostics.push(error.at(name.loc, "").at(first.loc, ""));
                continue;
            }
            let (token, lexicon) = (self.tokens.by_name[text], &self.tokens.lexicon);
            let pattern = lexicon.patterns.iter().find(|it| it.token() == Some(token));
            match (pattern, lexicon.tokens[token].loc) {
                (_, None) if self.document.damage.may_declare(text) => {}
                (_, None) => missing.push(name),
                (Some(pattern), Some(declared)) => {
                    let edit = TextEdit::replace(self.whole_declaration(declared), text);
                    let error = Diagnostic::error(format!("`{text}` cannot have a pattern"))
                        .at(pattern.loc(), "")
                        .at(name.loc, "the lexer makes this token itself");
                    self.diagnostics.push(error.fix(Fix::new("remove the pattern", [edit])));
                }
                (None, Some(_)) => found.push(token),
            }
        }
        if let Some(first) = missing.first() {
            let list: Vec<&str> = missing.iter().map(|name| name.text.as_str()).collect_vec();
            let item = format!("token {};", list.join(", "));
            let edit = TextEdit::insert_after(rule.loc, format!("\n{item}"));
            let fix = Fix::new(format!("declare `{item}`"), [edit]);
            let error = Diagnostic::error(format!("there is no token `{}`", first.text));
            self.diagnostics.push(error.at(first.loc, "not declared").fix(fix));
        }
        found.try_into().ok()
    }

    /// The place of the declaration whose name stands at `name`.
    fn whole_declaration(&self, name: Loc) -> Loc {
        let mut declarations = self.document.tokens.iter();
        declarations.find(|it| it.name.iter().any(|it| it.loc == name)).map_or(name, |it| it.loc)
    }

    /// Refuses what cannot work together with `#[classify]`.
    fn check_classes(&mut self) {
        let (document, lexicon) = (self.document, &self.tokens.lexicon);
        let Some(path) = lexicon.tokens.iter().find_map(|token| token.classify.as_ref()) else {
            return;
        };
        if document.context_type.is_none() && !document.damage.may_declare("Context") {
            let error = Diagnostic::error("`#[classify]` needs a context")
                .at(path.loc, "this is called with the context and the token's text")
                .help("declare what the actions record names in, as in `type Context = Scopes;`");
            self.diagnostics.push(error);
        }
        if self.tokens.error.is_some()
            && let Some(loc) = document.first_use("error")
        {
            let error = Diagnostic::error("`#[classify]` cannot be used with `error` alternatives")
                .at(loc, "this would throw away symbols whose actions have changed the context")
                .at(path.loc, "and this goes by the context")
                .help("remove the alternative; `recover` and `tree` repair the input without it");
            self.diagnostics.push(error);
        }
        for (token, info) in lexicon.tokens.entries() {
            if let (Some(path), true) = (&info.classify, lexicon.is_layout(token)) {
                let error = Diagnostic::error("a token of the layout cannot have `#[classify]`");
                self.diagnostics.push(error.at(path.loc, ""));
            }
        }
        self.warn_of_unlexed_predecessors();
    }

    /// `#[after]` sees a token before it is classified, so it never sees one with no pattern.
    fn warn_of_unlexed_predecessors(&mut self) {
        let lexicon = &self.tokens.lexicon;
        let lexed: Set<TokenId> = lexicon.patterns.iter().filter_map(Pattern::token).collect();
        let mut seen = Set::default();
        let all = self.document.tokens.iter().filter_map(|token| token.attributes.after.as_ref());
        for symbol in all.filter(|after| seen.insert(after.loc)).flat_map(|after| &after.tokens) {
            if let ExprKind::Name(name, _) = &symbol.kind
                && let Some(&token) = self.tokens.by_name.get(name)
                && !lexed.contains(&token)
                && !lexicon.is_layout(token)
            {
                let warning = Diagnostic::advisory(format!("`#[after]` never sees `{name}`"))
                    .at(symbol.loc, "it goes by the kind that a token has before `#[classify]`");
                self.diagnostics.push(warning);
            }
        }
    }
}
