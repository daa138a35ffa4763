//! Reads the rules of a yacc file.

use super::declarations::is_declaration;
use super::lexemes::Kind;
use super::reader::Reader;
use crate::diagnostic::Diagnostic;
use crate::notations::draft::named;
use crate::notations::scanner::Result;
use crate::source::Loc;
use crate::syntax::tree::Expr;

impl Reader<'_> {
    pub(super) fn rule(&mut self) -> Result<()> {
        let Kind::RuleName(docs) = self.kind().clone() else {
            return Err(self.expected("a rule, as in `name: symbols;`"));
        };
        let name = self.take();
        let rule = self.draft.rule(&name, docs);
        let mut loc = name.loc;
        loop {
            self.alternative(rule, loc)?;
            // POSIX lets a rule go on after its `;`.
            while self.eat(&Kind::Punctuation(';')) {}
            loc = self.loc();
            if !self.eat(&Kind::Punctuation('|')) {
                return Ok(());
            }
        }
    }

    fn alternative(&mut self, rule: usize, start: Loc) -> Result<()> {
        let mut symbols = Vec::new();
        let mut prec: Option<Expr> = None;
        let (mut empty, mut priority) = (None, None);
        // An action is amid the rule once a symbol or another action follows it.
        let mut action = None;
        loop {
            let loc = self.loc();
            if let Some(symbol) = self.symbol() {
                symbols.extend(action.take().map(|loc| self.draft.mid_rule_action(loc)));
                symbols.push(named(symbol));
                self.eat(&Kind::Reference);
                continue;
            }
            match self.kind().clone() {
                Kind::Code | Kind::Predicate => {
                    if *self.kind() == Kind::Predicate {
                        self.unsupported("a semantic predicate", loc, "it is taken to hold");
                    }
                    symbols.extend(action.replace(loc).map(|loc| self.draft.mid_rule_action(loc)));
                    self.at += 1;
                    self.eat(&Kind::Reference);
                }
                // The type of an action, or the `=` that early yacc put before it.
                Kind::Tag | Kind::Punctuation('=')
                    if self.lexemes[self.at + 1].kind == Kind::Code =>
                {
                    self.at += 1
                }
                Kind::Directive(directive) if directive == "empty" => empty = Some(self.take().loc),
                Kind::Directive(directive) if directive == "prec" => {
                    self.at += 1;
                    let symbol = self.symbol().ok_or_else(|| self.expected("a token"))?;
                    if let Some(first) = prec.replace(named(symbol)) {
                        return Err(Diagnostic::duplicate("`%prec`", loc, first.loc));
                    }
                }
                Kind::Directive(directive) if directive == "dprec" => {
                    self.at += 1;
                    let loc = loc.to(self.loc());
                    priority = Some((i32::try_from(self.number()?).unwrap_or(i32::MAX), loc));
                }
                Kind::Directive(directive) if self.glr_annotation(&directive)? => {}
                Kind::Directive(directive) if is_declaration(&directive) => break,
                Kind::Punctuation('|' | ';') | Kind::RuleName(_) | Kind::End => break,
                _ => return Err(self.expected("a symbol, an action, `|` or `;`")),
            }
        }
        if let Some((empty, symbol)) = empty.zip(symbols.first()) {
            let error = Diagnostic::error("`%empty` marks an alternative that is not empty");
            return Err(error.at(empty, "").at(symbol.loc, "it holds this"));
        }
        self.draft.alternative(rule, symbols, prec, empty.unwrap_or(start));
        if let Some(added) = self.draft.document.rules[rule].alternatives.last_mut() {
            added.marks.priority = priority;
        }
        Ok(())
    }

    /// Reads an annotation that only a GLR parser heeds, and returns whether `directive` is one.
    fn glr_annotation(&mut self, directive: &str) -> Result<bool> {
        let (what, instead) = match directive {
            "merge" => {
                ("`%merge`", "two readings of one text are an error, unless `%dprec` picks one")
            }
            "expect" | "expect-rr" => {
                ("`%expect` on a rule", "only the grammar's total is checked")
            }
            _ => return Ok(false),
        };
        let loc = self.take().loc;
        self.unsupported(what, loc, instead);
        if directive != "merge" {
            self.number()?;
        } else if !self.eat(&Kind::Tag) {
            return Err(self.expected("`<function>`"));
        }
        Ok(true)
    }

    /// With `%glr-parser` every conflict is a fork, so none is left for `%expect` to count. Without
    /// it `%dprec` means nothing, as in Bison.
    pub(super) fn apply_glr(&mut self) {
        let document = &mut self.draft.document;
        if document.options.fork.is_some() {
            document.options.expect = None;
            return;
        }
        let alternatives = document.rules.iter_mut().flat_map(|rule| &mut rule.alternatives);
        if let Some(loc) = alternatives.filter_map(|it| Some(it.marks.priority.take()?.1)).min() {
            self.unsupported(
                "`%dprec` without `%glr-parser`",
                loc,
                "a conflict is decided one way",
            );
        }
    }

    /// `%no-default-prec` holds for all rules, wherever it stands.
    pub(super) fn remove_default_prec(&mut self) {
        for alternative in self.draft.document.rules.iter_mut().flat_map(|r| &mut r.alternatives) {
            alternative.prec.get_or_insert(Expr::empty(alternative.loc));
        }
    }
}
