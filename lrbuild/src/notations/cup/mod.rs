//! The reader of JavaCUP specifications.

mod lexemes;

use crate::base::{Map, Set};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::Associativity;
use crate::notations::draft::{Draft, named};
use crate::notations::scanner::{Result, Scanner};
use crate::source::Loc;
use crate::syntax::tree::{Docs, Expr, ExprKind, Level, Text};
use lexemes::{Kind, Lexeme};

struct Reader<'a> {
    scanner: Scanner<'a>,
    lexemes: Vec<Lexeme>,
    at: usize,
    draft: &'a mut Draft,
    /// The declared non-terminals.
    rules: Vec<Text>,
    starts: Vec<Text>,
    /// The first use of `EOF` in a rule.
    end: Option<Text>,
}

pub(super) fn read(
    mut scanner: Scanner<'_>,
    draft: &mut Draft,
    diagnostics: &mut Diagnostics,
) -> Result<()> {
    let lexemes = lexemes::scan(&mut scanner)?;
    let (rules, starts) = (Vec::new(), Vec::new());
    let mut reader = Reader { scanner, lexemes, at: 0, draft, rules, starts, end: None };
    while reader.lexemes[reader.at].kind != Kind::End {
        reader.item()?;
    }
    if reader.draft.document.rules.is_empty() {
        return Err(reader.expected("a rule"));
    }
    let Reader { rules, starts, end, .. } = reader;
    if let Some(end) = end.filter(|end| draft.find_token(&end.text).is_none()) {
        draft.end_of_input(&end, diagnostics);
    }
    rules.iter().for_each(|name| _ = draft.rule(name, Docs::new()));
    draft.check_names(diagnostics);
    draft.set_entries(&starts, |name| format!("start with {name};"), diagnostics);
    keep_last_levels(draft, diagnostics);
    add_lowest_level(draft);
    Ok(())
}

/// CUP lets a terminal stand on several levels, and the last one holds.
fn keep_last_levels(draft: &mut Draft, diagnostics: &mut Diagnostics) {
    let levels = &mut draft.document.precedence;
    let mut last: Map<String, Loc> = Map::default();
    for member in levels.iter().flat_map(|level| &level.members) {
        last.insert(member.to_string(), member.loc);
    }
    for level in levels.iter_mut() {
        level.members.retain(|member| {
            let holds = last[&member.to_string()];
            if holds != member.loc {
                let warning =
                    Diagnostic::warning(format!("`{member}` is given a precedence twice"));
                diagnostics.push(
                    warning
                        .at(member.loc, "this has no effect")
                        .at(holds, "as in CUP, the last one holds"),
                );
            }
            holds == member.loc
        });
    }
    levels.retain(|level| !level.members.is_empty());
}

/// In CUP, whatever has no precedence is below all that has some, so one side of a conflict is
/// enough to decide it. A loosest level with no associativity says just that.
fn add_lowest_level(draft: &mut Draft) {
    let Some(loc) = draft.document.precedence.first().map(|level| level.loc) else { return };
    let name = |text: &str| named(Text { text: text.to_owned(), loc });
    let document = &mut draft.document;
    let ranked = document.precedence.iter().flat_map(|level| &level.members);
    let ranked: Set<String> = ranked.map(Expr::to_string).collect();
    let tokens =
        document.tokens.iter().filter_map(|token| Some(token.name.as_ref()?.text.as_str()));
    let tokens: Vec<&str> = tokens.chain(["error", "$lowest"]).collect();
    let is_token: Set<&str> = tokens.iter().copied().collect();
    for alternative in document.rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
        let has_token = alternative.parts.iter().any(
            |part| matches!(&part.expr.kind, ExprKind::Name(name, _) if is_token.contains(&**name)),
        );
        if !has_token {
            alternative.prec.get_or_insert_with(|| name("$lowest"));
        }
    }
    let members = tokens.into_iter().filter(|token| !ranked.contains(*token)).map(name).collect();
    document.precedence.insert(0, Level { associativity: Associativity::Level, members, loc });
}

impl<'a> Reader<'a> {
    fn loc(&self) -> Loc {
        self.lexemes[self.at].loc
    }

    /// The lexeme that is `ahead` of the next, as written.
    fn spelling(&self, ahead: usize) -> &'a str {
        self.lexemes
            .get(self.at + ahead)
            .map_or("", |lexeme| &self.scanner.text[lexeme.loc.range()])
    }

    /// Steps over `words`, if they come next.
    fn eat(&mut self, words: &str) -> bool {
        let found = words.split(' ').enumerate().all(|(ahead, word)| self.spelling(ahead) == word);
        self.at += if found { words.split(' ').count() } else { 0 };
        found
    }

    fn expect(&mut self, word: &str) -> Result<()> {
        if self.eat(word) { Ok(()) } else { Err(self.expected(&format!("`{word}`"))) }
    }

    fn expected(&self, what: &str) -> Diagnostic {
        self.scanner.expected(what, self.loc())
    }

    fn name(&mut self, what: &str) -> Result<Text> {
        if !matches!(self.lexemes[self.at].kind, Kind::Name(_)) {
            return Err(self.expected(what));
        }
        let name = Text { text: self.spelling(0).to_owned(), loc: self.loc() };
        self.at += 1;
        Ok(name)
    }

    /// Reads a list such as `a, b, c;`.
    fn names(&mut self) -> Result<Vec<Text>> {
        let mut names = vec![self.name("a name")?];
        while self.eat(",") {
            names.push(self.name("a name")?);
        }
        if self.eat(";") { Ok(names) } else { Err(self.expected("`,` or `;`")) }
    }

    /// The names of a declaration, after the Java type that they may have.
    fn typed_names(&mut self) -> Result<Vec<Text>> {
        if !matches!(self.spelling(1), "," | ";") {
            self.name("a type or a name")?;
            let mut depth = 0;
            while depth > 0 || matches!(self.spelling(0), "." | "<" | "[" | "]") {
                match self.spelling(0) {
                    "<" => depth += 1,
                    ">" => depth -= 1,
                    "" | ";" => return Err(self.expected("`>`")),
                    "." if !self.spelling(1).is_empty() => self.at += 1,
                    _ => {}
                }
                self.at += 1;
            }
        }
        self.names()
    }

    fn item(&mut self) -> Result<()> {
        let start = self.loc();
        let code = ["action code", "parser code", "init with", "scan with", "after reduce"];
        if self.spelling(1) == "::=" {
            self.rule()?;
        } else if self.eat("package") || self.eat("import") || self.eat("class") {
            while !self.eat(";") {
                let is_in_path = self.eat(".") || self.eat("*") || self.eat("static");
                if !is_in_path {
                    self.name("`;`")?;
                }
            }
        } else if code.iter().any(|words| self.eat(words)) {
            if self.lexemes[self.at].kind != Kind::Code {
                return Err(self.expected("code, as in `{: … :}`"));
            }
            self.at += 1;
        } else if self.eat("terminal") {
            for name in self.typed_names()? {
                if let Some(first) = self.draft.find_token(&name.text) {
                    let what = format!("`{}`", name.text);
                    return Err(Diagnostic::duplicate(&what, name.loc, first.loc));
                }
                if name.text != "error" {
                    self.draft.token(&name);
                }
            }
        } else if self.eat("non terminal") || self.eat("nonterminal") {
            let names = self.typed_names()?;
            self.rules.extend(names);
        } else if self.eat("precedence") {
            self.level(start)?;
        } else if self.eat("start with") {
            self.starts = vec![self.name("the name of a rule")?];
            self.expect(";")?;
        } else if !self.eat(";") {
            return Err(self.expected("a declaration, or a rule as in `name ::= symbols;`"));
        }
        Ok(())
    }

    fn level(&mut self, start: Loc) -> Result<()> {
        let associativity = match self.spelling(0) {
            "left" => Associativity::Left,
            "right" => Associativity::Right,
            "nonassoc" => Associativity::Nonassoc,
            _ => return Err(self.expected("`left`, `right` or `nonassoc`")),
        };
        self.at += 1;
        let names = self.names()?;
        let is_unknown =
            |name: &&Text| name.text != "error" && self.draft.find_token(&name.text).is_none();
        if let Some(Text { text, loc }) = names.iter().find(is_unknown) {
            return Err(
                Diagnostic::error(format!("`{text}` is not a declared terminal")).at(*loc, "")
            );
        }
        let loc = start.to(self.lexemes[self.at - 1].loc);
        let members = names.into_iter().map(named).collect();
        self.draft.document.precedence.push(Level { associativity, members, loc });
        Ok(())
    }

    fn rule(&mut self) -> Result<()> {
        let docs = match &self.lexemes[self.at].kind {
            Kind::Name(docs) => docs.clone(),
            _ => Docs::new(),
        };
        let name = self.name("the name of a rule")?;
        let rule = self.draft.rule(&name, docs);
        loop {
            let loc = self.loc();
            self.at += 1;
            self.alternative(rule, loc)?;
            if self.eat(";") {
                return Ok(());
            }
        }
    }

    /// Reads up to a `|` or `;`.
    fn alternative(&mut self, rule: usize, start: Loc) -> Result<()> {
        let (mut symbols, mut prec) = (Vec::new(), None);
        // Actions side by side are one.
        let mut action = None;
        while !matches!(self.spelling(0), "|" | ";") {
            if self.lexemes[self.at].kind == Kind::Code {
                action.get_or_insert(self.loc());
                self.at += 1;
            } else if prec.is_none() && self.eat("% prec") {
                prec = Some(named(self.name("a terminal")?));
            } else if self.spelling(1) == "::=" {
                return Err(self.expected("`;`").note("each rule ends with `;`"));
            } else {
                let name = self.name("a symbol, an action, `|` or `;`")?;
                if self.eat(":") {
                    self.name("a label")?;
                }
                if name.text == "EOF" {
                    self.end.get_or_insert(name.clone());
                }
                symbols.extend(action.take().map(|loc| self.draft.mid_rule_action(loc)));
                symbols.push(named(name));
            }
        }
        self.draft.alternative(rule, symbols, prec, start);
        Ok(())
    }
}
