//! Numbers the tokens, the kinds of trivia and the modes.
//!
//! After `Tokens::declare`, each declaration has its token and its pattern, and no name or literal
//! is declared twice in a mode. The literals that only rules mention are added later, by `names`,
//! since an unused rule reserves none.

use super::model::lexicon::{Lexicon, ModeId, Pattern, TokenInfo, TriviaId, Yield};
use crate::base::text::quoted;
use crate::base::{Collect, IndexVec, Map};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{Token, TokenId};
use crate::source::Loc;
use crate::syntax::tree::{self, Document, Text};

/// These two limits keep declaring a literal quick: it is compared with each literal, of any mode,
/// that differs from it at most in case.
const MOST_MODES: usize = 1000;
const MOST_ALIKE: usize = 2 * MOST_MODES;

/// The tokens while they are being collected.
#[derive(Default)]
pub struct Tokens {
    pub all: IndexVec<TokenId, Token>,
    pub lexicon: Lexicon,
    /// The token `error`, once a rule has used it.
    pub error: Option<TokenId>,
    /// Whether a rule has used that token as `@error`.
    pub catches_errors: bool,
    /// A literal with no name is listed by its text in quotes.
    pub by_name: Map<String, TokenId>,
    /// The literals, by their text with its ASCII letters in lower case.
    literals: Map<String, Vec<Literal>>,
    /// Which names each mode declares.
    declared: Map<(ModeId, String), Loc>,
    modes: Map<String, ModeId>,
    trivia: Map<Option<String>, TriviaId>,
    /// Whether the grammar has `#![ignore_case]`.
    ignore_case: bool,
    is_extern: bool,
}

struct Literal {
    text: Text,
    ignore_case: bool,
    /// A literal with `#[after]` may share its text with another token.
    is_conditional: bool,
    mode: ModeId,
    token: TokenId,
}

impl Literal {
    fn matches(&self, text: &str) -> bool {
        self.ignore_case || self.text.text == text
    }
}

impl Tokens {
    pub fn declare(document: &Document, diagnostics: &mut Diagnostics) -> Self {
        let mut tokens = Self {
            ignore_case: document.options.ignore_case,
            is_extern: document.extern_type.is_some(),
            ..Self::default()
        };
        tokens.lexicon.fragments = document.fragments.clone();
        tokens.lexicon.damage = document.damage.clone();
        tokens.add("$".to_owned(), None, TokenInfo::default());
        tokens.add_mode("main");
        for Text { text: name, loc } in &document.modes {
            tokens.add_mode(name);
            if tokens.modes.len() > MOST_MODES {
                let message = format!("a grammar cannot have more than {MOST_MODES} modes");
                diagnostics.push(Diagnostic::error(message).at(*loc, ""));
                return tokens;
            }
        }
        for declaration in &document.tokens {
            // A mode that could not be read is taken to be there, and empty.
            if let Some(Text { text: name, .. }) = &declaration.attributes.push
                && document.damage.may_declare(name)
            {
                tokens.add_mode(name);
            }
            if !diagnostics.is_full() {
                diagnostics.keep(tokens.declare_one(declaration));
            }
        }
        tokens
    }

    fn add(&mut self, name: String, literal: Option<String>, info: TokenInfo) -> TokenId {
        self.lexicon.tokens.push(info);
        self.all.push(Token { name, literal, precedence: None })
    }

    fn add_mode(&mut self, name: &str) {
        let modes = &mut self.lexicon.modes;
        self.modes.entry(name.to_owned()).or_insert_with(|| modes.push(name.to_owned()));
    }

    fn mode(&self, name: &str) -> Option<ModeId> {
        self.modes.get(name).copied()
    }

    fn declare_one(&mut self, declaration: &tree::Token) -> Result<(), Diagnostic> {
        let tree::Token { name, loc, attributes, .. } = declaration;
        let mode = declaration.mode.as_ref().and_then(|m| self.mode(m)).unwrap_or(ModeId::MAIN);
        if let Some(name) = name
            && let Some(first) = self.declared.insert((mode, name.text.clone()), name.loc)
        {
            return Err(Diagnostic::duplicate(&format!("`{}`", name.text), name.loc, first));
        }
        let info = TokenInfo {
            name: name.as_ref().map(|name| name.text.clone()),
            docs: declaration.docs.clone(),
            title: attributes.title.clone(),
            loc: Some(name.as_ref().map_or(*loc, |name| name.loc)),
            external: declaration.external.clone(),
            ..TokenInfo::default()
        };
        let is_conditional = attributes.after.is_some() && !declaration.is_skip;
        let literal = match &declaration.pattern {
            Some(tree::Pattern::Literal(literal)) => Some(literal),
            _ => None,
        };
        let ignore_case = attributes.ignore_case || (self.ignore_case && literal.is_some());
        let yields = if declaration.is_skip {
            let known = self.trivia.entry(info.name.clone());
            let trivia = *known.or_insert_with(|| self.lexicon.trivia.push(info.clone()));
            if name.is_some() {
                fill_in(&mut self.lexicon.trivia[trivia], info);
            }
            Yield::Trivia(trivia)
        } else {
            let token = self.find_or_add(literal, info);
            if let Some(text) = literal {
                let text = text.clone();
                self.add_literal(Literal { text, ignore_case, is_conditional, mode, token })?;
            }
            Yield::Token(token)
        };
        if self.is_extern && declaration.external.is_none() {
            return Err(Diagnostic::error("this grammar's tokens come from another lexer")
                .at(*loc, "declare it in the `extern` block, or remove that"));
        }
        let push = attributes.push.as_ref().map(|name| self.pushed_mode(name)).transpose()?;
        let tree::TokenAttributes { priority, soft, pop, .. } = *attributes;
        if declaration.is_skip && soft {
            return Err(
                Diagnostic::error("a skip cannot be `soft`").at(*loc, "the parser never sees it")
            );
        }
        let scan = attributes.scan.clone();
        match &declaration.pattern {
            // An extern literal's text only names its token.
            Some(source) if !self.is_extern => {
                self.lexicon.patterns.push(Pattern {
                    source: source.clone(),
                    yields,
                    mode,
                    ignore_case,
                    priority,
                    soft,
                    pop,
                    push,
                    scan,
                    is_conditional,
                    is_line_end: false,
                    attributes: attributes.written.clone(),
                    insert_at: attributes.insert_at,
                });
            }
            _ if soft || pop || push.is_some() || scan.is_some() || is_conditional => {
                let error =
                    Diagnostic::error("this token has an attribute for the lexer, but no pattern");
                return Err(error.at(*loc, ""));
            }
            _ => {}
        }
        Ok(())
    }

    fn pushed_mode(&self, name: &Text) -> Result<ModeId, Diagnostic> {
        self.mode(&name.text).ok_or_else(|| {
            let error = Diagnostic::error(format!("there is no mode `{}`", name.text));
            error.at(name.loc, "").suggest(&name.text, self.lexicon.modes.iter().map(|m| &**m))
        })
    }

    /// One name, or one unnamed literal, is one token in however many modes.
    pub fn find_or_add(&mut self, literal: Option<&Text>, info: TokenInfo) -> TokenId {
        let literal = literal.map(|literal| literal.text.clone());
        let name = info.name.clone().or(literal.as_deref().map(quoted)).unwrap_or_default();
        if let Some(&token) = self.by_name.get(&name) {
            // A token has a fixed text only if all its modes agree on it.
            if self.all[token].literal != literal {
                self.all[token].literal = None;
            }
            fill_in(&mut self.lexicon.tokens[token], info);
            return token;
        }
        let token = self.add(name.clone(), literal, info);
        self.by_name.insert(name, token);
        token
    }

    fn add_literal(&mut self, new: Literal) -> Result<(), Diagnostic> {
        let alike = self.literals.entry(new.text.text.to_ascii_lowercase()).or_default();
        let clashes = |old: &&Literal| {
            let may_share = old.token != new.token && (old.is_conditional || new.is_conditional);
            let has_same_text = old.matches(&new.text.text) || new.matches(&old.text.text);
            old.mode == new.mode && has_same_text && !may_share
        };
        if let Some(old) = alike.iter().find(clashes) {
            let what = format!("the literal {}", quoted(&new.text.text));
            let error = Diagnostic::duplicate(&what, new.text.loc, old.text.loc);
            return Err(error.note("one text is one token, and has one name"));
        }
        if alike.len() == MOST_ALIKE {
            let message = format!("more than {MOST_ALIKE} literals differ only in case or mode");
            return Err(Diagnostic::error(message).at(new.text.loc, "`#[ignore_case]` may serve"));
        }
        alike.push(new);
        Ok(())
    }

    /// The tokens that `text` may stand for in a rule. A token of the mode `main` hides the others,
    /// and there a token with no `#[after]` hides those with one.
    fn candidates(&self, text: &str) -> Vec<TokenId> {
        let all = self.literals.get(&text.to_ascii_lowercase()).map_or(&[][..], Vec::as_slice);
        let matching = || all.iter().filter(|literal| literal.matches(text));
        let in_main = matching().filter(|literal| literal.mode == ModeId::MAIN);
        let mut tokens: Vec<TokenId> = match in_main.min_by_key(|literal| literal.is_conditional) {
            Some(main) => vec![main.token],
            None => matching().map(|literal| literal.token).collect_vec(),
        };
        tokens.dedup();
        tokens
    }

    /// The token that the literal `text` in a rule stands for.
    pub fn literal(&self, text: &str) -> Option<TokenId> {
        self.candidates(text).first().copied()
    }

    /// Makes sure that there is a token for a literal in a rule.
    pub fn require_literal(&mut self, text: &str, loc: Loc) -> Result<(), Diagnostic> {
        let spelled = quoted(text);
        match self.candidates(text).as_slice() {
            [_] => Ok(()),
            [] if self.is_extern => {
                Err(Diagnostic::error(format!("{spelled} is not in the `extern` block"))
                    .at(loc, "")
                    .help(format!("say which token it is: `{spelled} = Token::Variant;`")))
            }
            [] => {
                let pattern = tree::Pattern::Literal(Text { text: text.to_owned(), loc });
                self.declare_one(&tree::Token::new(None, Some(pattern), loc))
            }
            several => {
                let names: Vec<&str> =
                    several.iter().map(|&token| &*self.all[token].name).collect_vec();
                Err(Diagnostic::error(format!("{spelled} is a token of several modes"))
                    .at(loc, format!("write one of: {}", names.join(", "))))
            }
        }
    }

    /// Makes sure that there is a token for `error`.
    pub fn require_error(&mut self) {
        if self.error.is_none() {
            self.error = Some(self.add("error".to_owned(), None, TokenInfo::default()));
        }
    }
}

/// Gives `known` what it lacks, from a declaration of the same token in another mode.
fn fill_in(known: &mut TokenInfo, other: TokenInfo) {
    if known.docs.is_empty() {
        known.docs = other.docs;
    }
    known.title = known.title.take().or(other.title);
}
