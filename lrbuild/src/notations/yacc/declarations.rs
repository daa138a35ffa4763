//! Reads the declarations of a yacc file, which stand before the rules or among them.

use super::lexemes::Kind;
use super::reader::Reader;
use crate::diagnostic::Diagnostic;
use crate::grammar::Associativity;
use crate::notations::draft::named;
use crate::notations::scanner::Result;
use crate::settings::Algorithm;
use crate::source::Loc;
use crate::syntax::tree::{Expect, Level, Text};

/// These bear on the grammar or its automaton.
const MEANINGFUL: &str = "binary default-prec define expect expect-rr glr-parser left \
    no-default-prec nonassoc nondeterministic-parser nterm precedence right start term token";

/// These only shape the code that Bison, or Berkeley yacc, writes.
const IGNORED: &str = "code debug defines destructor error-verbose file-prefix \
    fixed-output-files header ident initial-action language lex-param locations name-prefix \
    no-lines output param parse-param printer pure-parser require skeleton token-table type union \
    verbose yacc";

pub fn is_declaration(directive: &str) -> bool {
    all().any(|known| known == directive)
}

fn all() -> impl Iterator<Item = &'static str> {
    MEANINGFUL.split(' ').chain(IGNORED.split(' '))
}

impl Reader<'_> {
    pub(super) fn declaration(&mut self) -> Result<()> {
        let Kind::Directive(directive) = self.kind().clone() else { return Ok(()) };
        let Text { text: spelling, loc } = self.take();
        match directive.as_str() {
            "token" | "term" => self.tokens()?,
            "left" => self.level(Associativity::Left, loc)?,
            "right" => self.level(Associativity::Right, loc)?,
            "nonassoc" | "binary" => self.level(Associativity::Nonassoc, loc)?,
            "precedence" => self.level(Associativity::Level, loc)?,
            "nterm" => {
                let names = self.symbol_list()?;
                self.symbols.rules.extend(names);
            }
            "start" => {
                let names = self.symbol_list()?;
                self.symbols.starts.extend(names);
            }
            "expect" | "expect-rr" => {
                let loc = loc.to(self.loc());
                let count = self.number()?;
                let none = Expect { shift_reduce: 0, reduce_reduce: 0, loc };
                let expect = self.draft.document.options.expect.get_or_insert(none);
                match directive.as_str() {
                    "expect" => expect.shift_reduce = count,
                    _ => expect.reduce_reduce = count,
                }
            }
            "default-prec" => self.has_default_prec = true,
            "no-default-prec" => self.has_default_prec = false,
            "define" => self.define(loc)?,
            "glr-parser" | "nondeterministic-parser" => {
                self.draft.document.options.fork = Some(loc)
            }
            "skeleton" if matches!(self.kind(), Kind::String(name) if name.starts_with("glr")) => {
                self.draft.document.options.fork = Some(loc.to(self.take().loc));
            }
            other if is_declaration(other) => self.skip_arguments(),
            other => {
                let known: Vec<String> = all().map(|known| format!("%{known}")).collect();
                return Err(Diagnostic::error(format!("`{spelling}` is not a declaration"))
                    .at(loc, "")
                    .suggest(&format!("%{other}"), known.iter().map(String::as_str)));
            }
        }
        Ok(())
    }

    fn skip_arguments(&mut self) {
        while matches!(
            self.kind(),
            Kind::Name
                | Kind::Character(_)
                | Kind::String(_)
                | Kind::Tag
                | Kind::Code
                | Kind::Punctuation('=')
        ) {
            self.at += 1;
        }
    }

    /// Reads one or more symbols, among tags. `after` reads what may follow each, and is told
    /// whether it has a type.
    fn each_symbol(&mut self, mut after: impl FnMut(&mut Self, Text, bool)) -> Result<()> {
        let (mut is_empty, mut is_typed) = (true, false);
        loop {
            is_typed |= self.eat(&Kind::Tag);
            match self.symbol() {
                Some(symbol) => after(self, symbol, is_typed),
                None if is_empty => return Err(self.expected("a symbol")),
                None => return Ok(()),
            }
            is_empty = false;
        }
    }

    fn symbol_list(&mut self) -> Result<Vec<Text>> {
        let mut symbols = Vec::new();
        self.each_symbol(|_, symbol, _| symbols.push(symbol)).map(|()| symbols)
    }

    /// Declares `name`, and reads its number if it has one.
    fn token(&mut self, name: &Text) {
        self.symbols.tokens.push(name.clone());
        if let &Kind::Number(number) = self.kind() {
            self.at += 1;
            if number == 0 {
                self.symbols.end = Some(name.text.clone());
            }
        }
    }

    fn tokens(&mut self) -> Result<()> {
        self.each_symbol(|reader, name, is_typed| {
            reader.token(&name);
            let is_translated = matches!(reader.kind(), Kind::Translated(_));
            if let Kind::String(text) | Kind::Translated(text) = reader.kind().clone()
                && !name.text.starts_with('"')
            {
                let is_end = reader.symbols.end.as_ref() == Some(&name.text);
                let describes = is_translated || is_end || is_description(&text, is_typed);
                let alias = Text { text, loc: reader.take().loc };
                reader.symbols.alias(name, alias, describes, reader.diagnostics);
            }
        })
    }

    fn level(&mut self, associativity: Associativity, loc: Loc) -> Result<()> {
        let mut members = Vec::new();
        self.each_symbol(|reader, name, _| {
            reader.token(&name);
            members.push(named(name));
        })?;
        let loc = members.last().map_or(loc, |last| loc.to(last.loc));
        self.draft.document.precedence.push(Level { associativity, members, loc });
        Ok(())
    }

    fn define(&mut self, start: Loc) -> Result<()> {
        if !matches!(self.kind(), Kind::Name | Kind::String(_)) {
            return Err(self.expected("the name of a variable"));
        }
        let variable = self.take();
        let has_value =
            matches!(self.kind(), Kind::Name | Kind::String(_) | Kind::Code | Kind::Number(_));
        let value = if has_value { self.take() } else { Text { text: String::new(), ..variable } };
        let loc = start.to(value.loc);
        let word = value.text.trim_matches(['"', '{', '}', ' ']);
        match variable.text.trim_matches('"').replace('_', "-").as_str() {
            "lr.type" => {
                let algorithm = match word {
                    "lalr" => Algorithm::Lalr,
                    "ielr" => Algorithm::Ielr,
                    "canonical-lr" => Algorithm::Lr1,
                    _ => {
                        let error = Diagnostic::error("`lr.type` is lalr, ielr or canonical-lr");
                        return Err(error.at(value.loc, ""));
                    }
                };
                self.draft.document.options.algorithm = Some((algorithm, loc));
            }
            "api.token.prefix" => self.draft.token_prefix = word.to_owned(),
            "lr.keep-unreachable-state" | "lr.keep-unreachable-states" if word != "false" => {
                let instead = "states that precedence cuts off are dropped, with their conflicts";
                self.unsupported("`lr.keep-unreachable-state`", loc, instead);
            }
            _ => {}
        }
        Ok(())
    }
}

/// Whether an alias says what its token is, and is not its text. One with a type has many texts.
fn is_description(alias: &str, is_typed: bool) -> bool {
    let is_word = |word: &str| {
        word.starts_with(char::is_alphabetic)
            && word.chars().all(|c| c.is_alphanumeric() || c == '_')
    };
    let is_angled =
        alias.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).is_some_and(is_word);
    let is_phrase =
        alias.split('-').all(is_word) && alias.len() > 1 && (is_typed || alias.contains('-'));
    alias.trim().contains(' ') || is_angled || is_phrase
}
