//! Reads the declarations and the rules of a grmtools file, and keeps its Rust as text.

use crate::diagnostic::Diagnostic;
use crate::grammar::Associativity;
use crate::notations::scanner::{Result, Scanner};
use crate::source::Loc;
use crate::syntax::encoding::check_encoding;
use crate::syntax::tree::{Docs, Expect, Text};

#[derive(Default)]
pub struct File {
    /// The names that `%token` declares, which rules may then write with no quotes.
    pub tokens: Vec<Text>,
    pub levels: Vec<(Associativity, Vec<Text>, Loc)>,
    /// Each token that has a `%epp`, and what errors call it.
    pub titles: Vec<(Text, String)>,
    /// The rules of `%expect-unused`.
    pub unused: Vec<String>,
    pub start: Option<Text>,
    pub expect: Option<Expect>,
    /// The type of every rule that has none of its own.
    pub action_type: Option<Text>,
    /// The name and the type of `%parse-param`.
    pub parameter: Option<(String, Text)>,
    pub rules: Vec<Rule>,
    /// The code after the second `%%`.
    pub program: Option<Text>,
}

pub struct Rule {
    pub name: Text,
    pub docs: Docs,
    pub ty: Option<Text>,
    pub alternatives: Vec<Alternative>,
}

pub struct Alternative {
    /// The place of the `:` or `|` before it.
    pub loc: Loc,
    pub docs: Docs,
    pub symbols: Vec<Symbol>,
    pub prec: Option<Text>,
    /// It includes its braces.
    pub action: Option<Text>,
}

pub struct Symbol {
    /// It is without its quotes.
    pub name: Text,
    pub is_quoted: bool,
}

pub fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '.')
}

pub fn read(scanner: Scanner<'_>) -> Result<File> {
    let mut reader = Reader { scanner, file: File::default(), skipped_to: None };
    while !reader.eat("%%")? {
        reader.declaration()?;
    }
    while !reader.eat("%%")? && reader.scanner.peek().is_some() {
        reader.rule()?;
    }
    if reader.file.rules.is_empty() {
        return Err(reader.expected("a rule"));
    }
    let start = reader.scanner.at;
    reader.scanner.at = reader.scanner.text.len();
    reader.file.program = Some(reader.since(start));
    Ok(reader.file)
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    file: File,
    /// Where `skip` last stopped. To skip there again would lose the comments above.
    skipped_to: Option<usize>,
}

impl Reader<'_> {
    fn skip(&mut self) -> Result<()> {
        if self.skipped_to != Some(self.scanner.at) {
            self.scanner.skip_trivia(|_| None)?;
            self.skipped_to = Some(self.scanner.at);
        }
        Ok(())
    }

    fn eat(&mut self, text: &str) -> Result<bool> {
        self.skip()?;
        Ok(self.scanner.eat(text))
    }

    fn since(&self, start: usize) -> Text {
        Text {
            text: self.scanner.text[start..self.scanner.at].to_owned(),
            loc: self.scanner.since(start),
        }
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let word = self.scanner.rest().split_whitespace().next().unwrap_or_default();
        self.scanner
            .expected(what, self.scanner.between(self.scanner.at, self.scanner.at + word.len()))
    }

    fn symbol(&mut self) -> Result<Option<Symbol>> {
        self.skip()?;
        let (start, rest) = (self.scanner.at, self.scanner.rest());
        let Some(quote) = ["\"", "'"].into_iter().find(|quote| rest.starts_with(quote)) else {
            let text = self.scanner.take_while(is_in_name).to_owned();
            let name = Text { text, loc: self.scanner.checked_since(start)? };
            return Ok((!name.text.is_empty()).then_some(Symbol { name, is_quoted: false }));
        };
        // The first character may itself be the quote.
        self.scanner.bump();
        let first = self.scanner.bump().filter(|&c| c != '\n');
        self.scanner.take_while(|c| c != '\n' && !quote.starts_with(c));
        if first.is_none() || !self.scanner.eat(quote) {
            return Err(self.scanner.unclosed(start, quote, quote, "name"));
        }
        let text = rest[1..self.scanner.at - start - 1].to_owned();
        Ok(Some(Symbol {
            name: Text { text, loc: self.scanner.checked_since(start)? },
            is_quoted: true,
        }))
    }

    fn name(&mut self, what: &str) -> Result<Text> {
        Ok(self.symbol()?.ok_or_else(|| self.expected(what))?.name)
    }

    fn symbols(&mut self) -> Result<Vec<Symbol>> {
        std::iter::from_fn(|| self.symbol().transpose()).collect()
    }

    fn names(&mut self) -> Result<Vec<Text>> {
        Ok(self.symbols()?.into_iter().map(|symbol| symbol.name).collect())
    }

    fn rest_of_line(&mut self) -> Result<Text> {
        self.skip()?;
        let start = self.scanner.at;
        let line = self.scanner.take_while(|c| c != '\n');
        let text = line.split("//").next().unwrap_or_default().trim_end().to_owned();
        let loc = self.scanner.between(start, start + text.len());
        check_encoding(self.scanner.sources, loc).map(|()| Text { text, loc })
    }

    fn declaration(&mut self) -> Result<()> {
        let start = self.scanner.at;
        if !self.scanner.eat("%") {
            return Err(self.expected("a declaration or `%%`"));
        }
        let directive = self.scanner.take_while(|c| is_in_name(c) || c == '-');
        let associativity = [Associativity::Left, Associativity::Right, Associativity::Nonassoc];
        if let Some(associativity) = associativity.into_iter().find(|it| it.name() == directive) {
            let (keyword, members) = (self.scanner.since(start), self.names()?);
            let loc = keyword.to(members.last().ok_or_else(|| self.expected("a token"))?.loc);
            self.file.levels.push((associativity, members, loc));
            return Ok(());
        }
        match directive {
            "token" => {
                let names = self.names()?;
                self.file.tokens.extend(names);
            }
            "start" => self.file.start = Some(self.name("a rule")?),
            "expect" | "expect-rr" => self.expect(directive == "expect", start)?,
            "expect-unused" => {
                let rules = self.symbols()?.into_iter().filter(|symbol| !symbol.is_quoted);
                self.file.unused.extend(rules.map(|symbol| symbol.name.text));
            }
            "epp" => {
                let (token, line) = (self.name("a token")?, self.rest_of_line()?.text);
                let title = line.get(1..line.len().max(1) - 1).unwrap_or_default();
                self.file.titles.push((token, title.replace("\\\"", "\"").replace("\\'", "'")));
            }
            "actiontype" => self.file.action_type = Some(self.rest_of_line()?),
            "parse-param" => {
                let name = self.name("the name of the parameter")?.text;
                if !self.eat(":")? {
                    return Err(self.expected("`:`"));
                }
                self.file.parameter = Some((name, self.rest_of_line()?));
            }
            // Recovery weighs its repairs itself, and the type of the parameter declares lifetimes.
            "avoid_insert" => _ = self.names()?,
            "parse-generics" => _ = self.rest_of_line()?,
            "grmtools" => _ = self.braces("section")?,
            _ => {
                let error =
                    Diagnostic::error(format!("`%{directive}` is not a declaration of grmtools"));
                return Err(error.at(self.scanner.since(start), ""));
            }
        }
        Ok(())
    }

    fn expect(&mut self, is_shift_reduce: bool, start: usize) -> Result<()> {
        let number = self.name("a number")?;
        let count =
            number.text.parse().map_err(|_| self.scanner.expected("a number", number.loc))?;
        let none = Expect { shift_reduce: 0, reduce_reduce: 0, loc: self.scanner.since(start) };
        let expect = self.file.expect.get_or_insert(none);
        *if is_shift_reduce { &mut expect.shift_reduce } else { &mut expect.reduce_reduce } = count;
        Ok(())
    }

    /// Reads `{ … }`. As grmtools does, it counts the braces in strings and comments too.
    fn braces(&mut self, what: &str) -> Result<Text> {
        if !self.eat("{")? {
            return Err(self.expected("`{`"));
        }
        let (start, mut depth) = (self.scanner.at - 1, 1usize);
        while depth > 0 {
            match self.scanner.bump().ok_or_else(|| self.scanner.unclosed(start, "{", "}", what))? {
                '{' => depth += 1,
                '}' => depth -= 1,
                _ => {}
            }
        }
        Ok(self.since(start))
    }

    fn rule(&mut self) -> Result<()> {
        let docs = self.scanner.docs();
        let name = self.name("a rule, as in `name -> Type: symbols;`")?;
        let mut ty = None;
        if self.eat("->")? {
            self.skip()?;
            let start = self.scanner.at;
            self.scanner.take_while(|c| c != ':');
            while self.scanner.eat("::") {
                self.scanner.take_while(|c| c != ':');
            }
            ty = Some(self.since(start));
        }
        if !self.eat(":")? {
            return Err(self.expected("`:`"));
        }
        let mut alternatives = vec![self.alternative(Docs::new())?];
        while self.eat("|")? {
            alternatives.push(self.alternative(self.scanner.docs())?);
        }
        if !self.eat(";")? {
            return Err(self.expected("a symbol, an action, `|` or `;`"));
        }
        self.file.rules.push(Rule { name, docs, ty, alternatives });
        Ok(())
    }

    /// `docs` are the comments above its `|`.
    fn alternative(&mut self, mut docs: Docs) -> Result<Alternative> {
        let loc = self.scanner.since(self.scanner.at - 1);
        self.skip()?;
        docs.extend(self.scanner.docs());
        self.eat("%empty")?;
        let mut symbols = self.symbols()?;
        let prec = self.eat("%prec")?.then(|| self.name("a token")).transpose()?;
        symbols.extend(self.symbols()?);
        let action =
            (self.scanner.peek() == Some('{')).then(|| self.braces("action")).transpose()?;
        Ok(Alternative { loc, docs, symbols, prec, action })
    }
}
