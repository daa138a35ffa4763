//! The alternatives of a rule.

use super::Reader;
use super::doubts::{Doubt, EXTENDED};
use super::layout::Definition;
use super::lexemes::{ARROWS, Kind, Lexeme};
use super::words::EMPTY_WORDS;
use crate::diagnostic::Diagnostic;
use crate::notations::scanner::Result;
use crate::syntax::tree::{Expr, ExprKind, Repeat};

/// How deep groups and repetitions may nest. Each may take two levels of `.lr`, which has 64.
const DEEPEST: usize = 30;

const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];
const CLOSERS: [&str; 3] = [")", "]", "}"];

pub struct Body<'r, 'a> {
    reader: &'r mut Reader<'a>,
    lexemes: &'r [Lexeme],
    at: usize,
    /// ISO's EBNF, which defines with `=`, puts commas between symbols.
    has_commas: bool,
}

impl<'r, 'a> Body<'r, 'a> {
    pub fn read(reader: &'r mut Reader<'a>, definition: &'r Definition, rule: usize) -> Result<()> {
        let has_commas = reader.dialect.is_extended && definition.arrow.is("=");
        let mut body = Self { reader, lexemes: &definition.body, at: 0, has_commas };
        if !body.reader.dialect.is_extended {
            body.doubt_plain();
        }
        // After yacc's `:`, what stands before the first bar is an empty alternative.
        if let Some(bar) = body.peek().filter(|first| first.is("|") && first.indent.is_some())
            && !definition.arrow.is(":")
        {
            body.reader.doubts.raise(Doubt::LeadingBar, bar);
            body.at += 1;
        }
        loop {
            let start = body.peek().or(body.lexemes.last()).unwrap_or(&definition.arrow).loc;
            let symbols = body.sequence(0)?;
            let mut prec = None;
            if let Some(directive) = body.eat("%prec") {
                let missing =
                    || Diagnostic::error("`%prec` needs a terminal").at(directive.loc, "");
                prec = Some(body.reader.level_member(body.peek().ok_or_else(missing)?));
                body.at += 1;
            }
            body.reader.draft.alternative(rule, symbols, prec, start);
            match body.peek() {
                None => return Ok(()),
                Some(bar) if bar.is("|") => body.at += 1,
                Some(closer) if closer.is_any(&CLOSERS) && body.reader.dialect.is_extended => {
                    let error = Diagnostic::error(format!("`{}` closes nothing", closer.text));
                    return Err(error
                        .at(closer.loc, "quote it to make it a terminal")
                        .note(EXTENDED));
                }
                Some(other) => return Err(body.reader.scanner.expected("`|`", other.loc)),
            }
        }
    }

    fn peek(&self) -> Option<&'r Lexeme> {
        self.lexemes.get(self.at)
    }

    fn eat(&mut self, sign: &str) -> Option<&'r Lexeme> {
        self.peek().filter(|next| next.is(sign)).inspect(|_| self.at += 1)
    }

    fn ends_sequence(&self, at: usize) -> bool {
        self.lexemes.get(at).is_none_or(|lexeme| {
            lexeme.is_any(&["|", "%prec"])
                || self.reader.dialect.is_extended && lexeme.is_any(&CLOSERS)
        })
    }

    /// The `*`, `+` or `?` at `at`, if it hangs on what is before it. In `a+b` it does not.
    fn postfix(&self, at: usize) -> Option<Repeat> {
        let sign = self.lexemes.get(at).filter(|sign| sign.touches)?;
        let is_infix = self.lexemes.get(at + 1).is_some_and(|next| {
            next.touches && (next.is_name() || !self.reader.dialect.is_extended && !next.is("|"))
        });
        let signs = [("?", Repeat::Optional), ("*", Repeat::Any), ("+", Repeat::Some)];
        signs.into_iter().find(|(text, _)| sign.is(text) && !is_infix).map(|found| found.1)
    }

    /// Warns of what would mean something else in extended BNF.
    fn doubt_plain(&mut self) {
        let mut open: [Option<usize>; 3] = [None; 3];
        let mut last_bar = None;
        for (at, lexeme) in self.lexemes.iter().enumerate() {
            let mut doubtful = None;
            if lexeme.is("|") {
                last_bar = Some(at);
            } else if at > 0 && self.postfix(at).is_some() && !self.lexemes[at - 1].is("|") {
                doubtful = Some(lexeme);
            }
            for (open, (opener, closer)) in open.iter_mut().zip(BRACKETS) {
                if lexeme.is(opener) {
                    *open = Some(at);
                } else if let Some(start) = open.take_if(|_| lexeme.is(closer)) {
                    let holds_choice = last_bar > Some(start) && at > start + 2;
                    let is_doubtful = if opener == "(" { holds_choice } else { at > start + 1 };
                    doubtful = is_doubtful.then(|| &self.lexemes[start]);
                }
            }
            doubtful.into_iter().for_each(|at| self.reader.doubts.raise(Doubt::LooksExtended, at));
        }
    }

    fn sequence(&mut self, depth: usize) -> Result<Vec<Expr>> {
        let start = self.at;
        let mut symbols = Vec::new();
        while let Some(lexeme) = self.peek().filter(|_| !self.ends_sequence(self.at)) {
            self.at += 1;
            let is_alone = self.at == start + 1 && self.ends_sequence(self.at);
            if !self.is_nothing(lexeme, is_alone) {
                let is_terminal =
                    lexeme.kind != Kind::Quoted && self.reader.rule_name(lexeme).is_none();
                if is_alone && is_terminal && matches!(&*lexeme.text, "∈" | "lambda" | "empty") {
                    self.reader.doubts.raise(Doubt::LooksEmpty, lexeme);
                }
                symbols.push(self.expr(lexeme, depth)?);
            }
        }
        symbols.retain(|symbol| !symbol.is_empty());
        Ok(symbols)
    }

    fn is_nothing(&self, lexeme: &Lexeme, is_alone: bool) -> bool {
        let text = lexeme.text.as_str();
        match lexeme.kind {
            Kind::Quoted => text.is_empty(),
            Kind::Sign => text == "," && self.has_commas,
            Kind::Directive => text == "%empty",
            _ if self.reader.rule_name(lexeme).is_some() => false,
            Kind::Angled => matches!(text, "empty" | "epsilon"),
            // `λ x . E` is not empty.
            Kind::Word => {
                matches!(text, "ε" | "ϵ" | "𝜀" | "𝜖") || is_alone && EMPTY_WORDS.contains(&text)
            }
        }
    }

    /// The symbol or group that starts with `first`, which has been stepped over.
    fn expr(&mut self, first: &Lexeme, mut depth: usize) -> Result<Expr> {
        let mut deepen = |at: &Lexeme| {
            depth += 1;
            let error = || Diagnostic::error(format!("symbols nest more than {DEEPEST} deep"));
            if depth > DEEPEST { Err(error().at(at.loc, "")) } else { Ok(depth) }
        };
        let is_extended = self.reader.dialect.is_extended;
        let mut expr = match BRACKETS.iter().find(|(opener, _)| is_extended && first.is(opener)) {
            Some((_, closer)) => self.group(first, closer, deepen(first)?)?,
            None => self.symbol(first)?,
        };
        while let Some(repeat) = self.postfix(self.at).filter(|_| is_extended) {
            let sign = &self.lexemes[self.at];
            self.at += 1;
            deepen(sign)?;
            expr =
                Expr { loc: first.loc.to(sign.loc), kind: ExprKind::Repeat(expr.into(), repeat) };
        }
        Ok(expr)
    }

    fn group(&mut self, opener: &Lexeme, closer: &str, depth: usize) -> Result<Expr> {
        let mut choices = vec![self.sequence(depth)?];
        while self.eat("|").is_some() {
            choices.push(self.sequence(depth)?);
        }
        let Some(end) = self.eat(closer) else {
            return Err(Diagnostic::error(format!("this `{}` is never closed", opener.text))
                .at(opener.loc, "quote it to make it a terminal")
                .note(EXTENDED));
        };
        if closer == ")" && choices.len() == 1 && self.postfix(self.at).is_none() {
            self.reader.doubts.raise(Doubt::IdleGroup, opener);
        }
        let loc = opener.loc.to(end.loc);
        let inner = match choices.as_mut_slice() {
            [only] if only.len() == 1 => Expr { loc, ..only.remove(0) },
            _ => Expr { kind: ExprKind::Group(choices), loc },
        };
        let repeat = match closer {
            "]" if !inner.is_empty() => Repeat::Optional,
            "}" if !inner.is_empty() => Repeat::Any,
            _ => return Ok(inner),
        };
        // Some write one or more as `{ X }+`, and none or more as `{ X }*`.
        let stated =
            self.postfix(self.at).filter(|sign| closer == "}" && *sign != Repeat::Optional);
        self.at += usize::from(stated.is_some());
        Ok(Expr { kind: ExprKind::Repeat(inner.into(), stated.unwrap_or(repeat)), loc })
    }

    fn symbol(&mut self, lexeme: &Lexeme) -> Result<Expr> {
        if lexeme.kind == Kind::Directive || lexeme.is("::=") {
            let error = self.reader.scanner.expected("a symbol", lexeme.loc);
            return Err(error.note("a rule or a declaration starts on a new line"));
        }
        let doubt = match lexeme.text.as_str() {
            _ if lexeme.kind != Kind::Sign => None,
            "$" => Some(Doubt::Dollar),
            text if ARROWS.contains(&text) => Some(Doubt::Arrow),
            _ if self.reader.dialect.is_extended => Some(Doubt::BareSign),
            "#" if self.peek().is_some_and(|next| next.is_name() && next.text.len() > 2) => {
                Some(Doubt::Hash)
            }
            _ => None,
        };
        doubt.into_iter().for_each(|doubt| self.reader.doubts.raise(doubt, lexeme));
        Ok(self.reader.symbol(lexeme))
    }
}
