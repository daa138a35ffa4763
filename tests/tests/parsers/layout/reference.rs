//! The language of `layout.lr` by hand: a tokenizer that goes line by line as Python's does, and
//! a parser by recursive descent.

use super::g::SyntaxKind as Kind;

/// A token's kind, and its start and end.
pub type Token = (Kind, usize, usize);

/// The tokens of `text`. They end with the first `ERROR`, whose end means nothing.
pub fn tokens(text: &str) -> Vec<Token> {
    let at = text.len() - text.strip_prefix('\u{FEFF}').unwrap_or(text).len();
    let mut tokenizer = Tokenizer { text, at, tokens: Vec::new(), levels: vec![(0, 0)] };
    if let Err(at) = tokenizer.lines() {
        tokenizer.tokens.push((Kind::ERROR, at, at));
    }
    tokenizer.tokens
}

struct Tokenizer<'t> {
    text: &'t str,
    at: usize,
    tokens: Vec<Token>,
    /// The width of each open block, with tabs as eight columns and as one.
    levels: Vec<(usize, usize)>,
}

impl Tokenizer<'_> {
    fn rest(&self) -> &str {
        &self.text[self.at..]
    }

    fn line_end(&self, offset: usize) -> Option<usize> {
        let rest = &self.rest()[offset..];
        ["\r\n", "\r", "\n"].into_iter().find(|end| rest.starts_with(end)).map(str::len)
    }

    fn emit(&mut self, kind: Kind, length: usize) {
        self.tokens.push((kind, self.at, self.at + length));
        self.at += length;
    }

    fn dedent(&mut self) {
        let at = self.tokens.last().unwrap().2;
        self.levels.pop();
        self.tokens.push((Kind::DEDENT, at, at));
    }

    fn lines(&mut self) -> Result<(), usize> {
        while self.at < self.text.len() {
            let mut width = (0, 0);
            for blank in self.rest().chars().take_while(|c| " \t\x0C".contains(*c)) {
                width = match blank {
                    ' ' => (width.0 + 1, width.1 + 1),
                    '\t' => (width.0 / 8 * 8 + 8, width.1 + 1),
                    _ => (0, 0),
                };
            }
            self.trivia()?;
            match self.line_end(0) {
                Some(length) => self.at += length,
                None if self.rest().is_empty() => {}
                None => {
                    self.line_up(width)?;
                    if !self.line()? {
                        return Ok(());
                    }
                }
            }
        }
        while self.levels.len() > 1 {
            self.dedent();
        }
        Ok(())
    }

    fn line_up(&mut self, width: (usize, usize)) -> Result<(), usize> {
        let top = *self.levels.last().unwrap();
        if width.0 > top.0 && width.1 > top.1 {
            self.levels.push(width);
            self.emit(Kind::INDENT, 0);
            return Ok(());
        }
        if !self.levels.contains(&width) {
            return Err(self.at);
        }
        while self.levels.last() != Some(&width) {
            self.dedent();
        }
        Ok(())
    }

    /// Reads a logical line, and returns whether it ends. With a bracket open it does not.
    fn line(&mut self) -> Result<bool, usize> {
        let mut open = 0usize;
        loop {
            self.trivia()?;
            match self.line_end(0) {
                Some(length) if open > 0 => self.at += length,
                None if self.rest().is_empty() && open > 0 => return Ok(false),
                None if !self.rest().is_empty() => match self.token()? {
                    Kind::L_PAREN | Kind::L_BRACKET => open += 1,
                    Kind::R_PAREN | Kind::R_BRACKET => open = open.saturating_sub(1),
                    _ => {}
                },
                length => {
                    self.emit(Kind::NEWLINE, length.unwrap_or(0));
                    return Ok(true);
                }
            }
        }
    }

    fn trivia(&mut self) -> Result<(), usize> {
        let mut depth = 0;
        while let Some(c) = self.rest().chars().next() {
            let rest = self.rest();
            self.at += match c {
                _ if rest.starts_with("{-") => {
                    depth += 1;
                    2
                }
                _ if depth > 0 && rest.starts_with("-}") => {
                    depth -= 1;
                    2
                }
                _ if depth > 0 => c.len_utf8(),
                ' ' | '\t' | '\x0C' => 1,
                '#' => rest.find(['\r', '\n']).unwrap_or(rest.len()),
                '\\' if self.line_end(1).is_some() => 1 + self.line_end(1).unwrap(),
                _ => break,
            };
        }
        if depth > 0 { Err(self.at) } else { Ok(()) }
    }

    fn token(&mut self) -> Result<Kind, usize> {
        let rest = self.rest();
        let is_letter = |c: char| c.is_ascii_lowercase() || c == 'é' || c == '_';
        let word = rest.find(|c: char| !is_letter(c) && !c.is_ascii_digit()).unwrap_or(rest.len());
        let (kind, length) = match rest.chars().next().unwrap() {
            _ if &rest[..word] == "if" => (Kind::IF_KW, word),
            _ if &rest[..word] == "match" => (Kind::MATCH_KW, word),
            c if is_letter(c) => (Kind::NAME, word),
            '\'' => (Kind::STRING, 2 + rest[1..].find('\'').ok_or(self.at)?),
            '<' if rest.starts_with("<<") => return self.template(),
            ':' => (Kind::COLON, 1),
            '(' => (Kind::L_PAREN, 1),
            ')' => (Kind::R_PAREN, 1),
            '[' => (Kind::L_BRACKET, 1),
            ']' => (Kind::R_BRACKET, 1),
            _ => return Err(self.at),
        };
        self.emit(kind, length);
        Ok(kind)
    }

    fn template(&mut self) -> Result<Kind, usize> {
        self.emit(Kind::OPEN, 2);
        let length = self.rest().find('>').unwrap_or(self.rest().len());
        if length > 0 {
            self.emit(Kind::TEXT, length);
        }
        if !self.rest().starts_with(">>") {
            return Err(self.at);
        }
        self.emit(Kind::CLOSE, 2);
        Ok(Kind::CLOSE)
    }
}

/// The value that the grammar's actions give `text`, if it is valid.
pub fn value(text: &str) -> Option<String> {
    let tokens = tokens(text);
    let mut parser = Parser { text, tokens: &tokens };
    let value = parser.statements()?;
    parser.tokens.is_empty().then_some(value)
}

struct Parser<'a> {
    text: &'a str,
    tokens: &'a [Token],
}

impl Parser<'_> {
    fn eat(&mut self, kind: Kind) -> Option<()> {
        let (first, rest) = self.tokens.split_first()?;
        (first.0 == kind).then(|| self.tokens = rest)
    }

    fn statements(&mut self) -> Option<String> {
        let mut all = String::new();
        while let Some(&(kind, start, end)) = self.tokens.first().filter(|it| it.0 != Kind::DEDENT)
        {
            if let Kind::IF_KW | Kind::MATCH_KW = kind {
                self.eat(kind);
                let (keyword, head) = (&self.text[start..end], self.item()?);
                [Kind::COLON, Kind::NEWLINE, Kind::INDENT]
                    .into_iter()
                    .try_for_each(|it| self.eat(it))?;
                all += &format!("{keyword} {head}{{{}}}", self.statements()?);
                self.eat(Kind::DEDENT)?;
            } else {
                all += &format!("{};", self.items(Kind::NEWLINE)?);
            }
        }
        Some(all)
    }

    fn items(&mut self, end: Kind) -> Option<String> {
        let mut items = Vec::new();
        while self.eat(end).is_none() {
            items.push(self.item()?);
        }
        Some(items.join(" "))
    }

    fn item(&mut self) -> Option<String> {
        let &(kind, start, end) = self.tokens.first()?;
        self.eat(kind);
        match kind {
            Kind::NAME | Kind::MATCH_KW => Some(self.text[start..end].to_owned()),
            Kind::STRING => Some("s".to_owned()),
            Kind::OPEN => {
                self.eat(Kind::TEXT);
                self.eat(Kind::CLOSE).map(|()| "t".to_owned())
            }
            Kind::L_PAREN => Some(format!("({})", self.items(Kind::R_PAREN)?)),
            Kind::L_BRACKET => Some(format!("[{}]", self.items(Kind::R_BRACKET)?)),
            _ => None,
        }
    }
}
