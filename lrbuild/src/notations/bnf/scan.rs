//! Cuts a file into lexemes, under one guess at its form. `detect` compares several guesses.

use super::assumptions::Assumption;
use super::classes::{self, Looks};
use super::heads::{Heads, LONGEST_ANGLED};
use super::lexeme::{
    ARROWS, Kind, Lexeme, OPENERS, WEAK_ARROWS, closed_on_line, is_in_word, is_prime, normalised,
};
use super::quotes::{self, Backslash};
use crate::base::text::is_typographic_quote;
use crate::diagnostic::Diagnostic;
use crate::notations::scanner::{Result, Scanner};
use crate::source::Loc;
use crate::syntax::tree::LONGEST_NAME;

const DIRECTIVES: [&str; 10] =
    ["left", "right", "nonassoc", "precedence", "token", "start", "prec", "empty", "bnf", "ebnf"];

/// ISO 14977 has these for keyboards without square brackets and braces.
const DIGRAPHS: [(&str, &str); 4] = [("(/", "["), ("/)", "]"), ("(:", "{"), (":)", "}")];

#[derive(Clone, Copy)]
pub struct Guess {
    pub is_extended: bool,
    /// The file starts with `%bnf` or `%ebnf`, so `is_extended` is known.
    pub is_declared: bool,
    pub backslash: Backslash,
    /// Brackets that could be either are a character class, and not an option.
    pub prefers_classes: bool,
}

/// What a scan has met that only some forms have.
#[derive(Default)]
pub struct Evidence {
    /// The file is EBNF. A scan as plain BNF stops as soon as it finds that.
    pub is_extended: bool,
    /// A `#x20`, alone or in a class.
    pub has_codes: bool,
    pub has_classes: bool,
    pub has_constraints: bool,
    /// The first brackets that could be either a class or an option.
    pub first_unclear_brackets: Option<Loc>,
}

pub struct Scan<'a, 'h> {
    pub scanner: Scanner<'a>,
    pub lexemes: Vec<Lexeme>,
    /// The arrow of the first rule. It is empty until that has been read.
    pub arrow: String,
    pub evidence: Evidence,
    /// These are reported if this scan is the one that is kept.
    pub assumptions: Vec<(Assumption, Loc)>,
    guess: Guess,
    heads: &'h Heads,
    is_in_declaration: bool,
    has_digraphs: bool,
    has_angled_prose: bool,
}

impl<'a, 'h> Scan<'a, 'h> {
    pub fn new(scanner: &Scanner<'a>, heads: &'h Heads, guess: Guess) -> Result<Self> {
        let has_both = |open, close| scanner.text.contains(open) && scanner.text.contains(close);
        let mut scan = Self {
            scanner: scanner.clone(),
            lexemes: Vec::new(),
            arrow: String::new(),
            evidence: Evidence::default(),
            assumptions: Vec::new(),
            guess,
            heads,
            is_in_declaration: false,
            has_angled_prose: guess.is_extended
                && !guess.is_declared
                && !scanner.text.contains("%token"),
            has_digraphs: guess.is_extended && (has_both("(/", "/)") || has_both("(:", ":)")),
        };
        scan.run()?;
        Ok(scan)
    }

    fn run(&mut self) -> Result<()> {
        let guess = self.guess;
        let marks = CommentMarks::new(self.scanner.text);
        let mut previous_end = self.scanner.at;
        while guess.is_extended || guess.is_declared || !self.evidence.is_extended {
            self.scanner.skip_trivia(|at| comment(at, guess, marks))?;
            let start = self.scanner.at;
            let Some(first) = self.scanner.peek() else { break };
            if self.skip_constraint() {
                continue;
            }
            let gap = &self.scanner.text[previous_end..start];
            let indent = (self.lexemes.is_empty() || gap.contains('\n')).then(|| {
                let line = gap.rsplit('\n').next().unwrap_or_default();
                line.chars().map(|c| if c == '\t' { 8 } else { 1 }).sum()
            });
            let touches = indent.is_none() && gap.is_empty();
            let (kind, text) = self.next(first, touches)?;
            let loc = self.scanner.checked_since(start)?;
            previous_end = self.scanner.at;
            self.push(Lexeme { kind, text, loc, indent, touches, docs: self.scanner.docs() })?;
        }
        Ok(())
    }

    fn push(&mut self, lexeme: Lexeme) -> Result<()> {
        if lexeme.is_any(&["%bnf", "%ebnf"]) {
            if self.lexemes.is_empty() {
                return Ok(());
            }
            let error = Diagnostic::error(format!("`{}` must come first", lexeme.text));
            return Err(error.at(lexeme.loc, ""));
        }
        if lexeme.indent.is_some() {
            self.is_in_declaration = lexeme.is_declaration();
        }
        let is_arrow = lexeme.is_any(&ARROWS) || lexeme.is_any(&WEAK_ARROWS);
        if is_arrow && self.arrow.is_empty() && !self.is_in_declaration {
            self.arrow = lexeme.text.clone();
            // Only ISO's notation has a name of several words.
            self.evidence.is_extended |= lexeme.is("=")
                && self.lexemes.len() > 1
                && self.lexemes.iter().all(|before| before.kind == Kind::Word);
        }
        self.evidence.is_extended |= match lexeme.kind {
            // A `|` cannot be a terminal without quotes, so those tell nothing.
            Kind::Quoted => !matches!(&*lexeme.text, "|" | ""),
            Kind::Class(_) | Kind::Special => true,
            _ => false,
        };
        self.lexemes.push(lexeme);
        Ok(())
    }

    /// Whether the file may be EBNF, as far as is known.
    fn may_be_extended(&self) -> bool {
        self.guess.is_extended || !self.guess.is_declared
    }

    fn skip_constraint(&mut self) -> bool {
        let start = self.scanner.at;
        let Some(inside) = classes::inside(self.scanner.rest()) else { return false };
        if self.arrow != "::=" || !self.may_be_extended() || !classes::is_constraint(inside) {
            return false;
        }
        self.scanner.at += inside.len() + 2;
        self.evidence.is_extended = true;
        self.evidence.has_constraints = true;
        self.assumptions.push((Assumption::ConstraintIsLeftOut, self.scanner.since(start)));
        true
    }

    /// Reads the lexeme that starts with the character `first`.
    fn next(&mut self, first: char, touches: bool) -> Result<(Kind, String)> {
        let (start, rest) = (self.scanner.at, self.scanner.rest());
        if let Some((code, length)) = lone_code(rest) {
            self.scanner.at += length;
            self.evidence.has_codes = true;
            let Some(character) = char::from_u32(code) else {
                let message = format!("`{}` is no character of Unicode", &rest[..length.min(40)]);
                return Err(Diagnostic::error(message).at(self.scanner.since(start), ""));
            };
            return Ok((Kind::Quoted, character.to_string()));
        }
        if let Some(prose) = self.angled_prose(rest) {
            self.scanner.at += prose.len() + 2;
            self.assumptions.push((Assumption::ProseIsToken, self.scanner.since(start)));
            return Ok((Kind::Special, normalised(prose)));
        }
        if let Some((name, length)) = self.angled(rest) {
            self.scanner.at += length;
            let mut name = normalised(name);
            while let Some(prime) = self.scanner.peek()
                && is_prime(prime)
                && !self.opens_quote(&name, true)
            {
                self.scanner.bump();
                name += &normalised(&prime.to_string());
            }
            return Ok((Kind::Angled, name));
        }
        if is_in_word(first) {
            return Ok((Kind::Word, self.word()));
        }
        if first == '"' || first == '\'' {
            return match quotes::read(&mut self.scanner, &rest[..1], self.guess.backslash) {
                // Any quote makes the file EBNF, in which this one may well close.
                Err(_) if !self.guess.is_extended && !self.guess.is_declared => {
                    self.scanner.at = start + 1;
                    Ok((Kind::Quoted, first.to_string()))
                }
                text => Ok((Kind::Quoted, text?)),
            };
        }
        if self.may_be_extended() {
            if let Some(text) = self.backquoted(rest) {
                self.scanner.at += text.len() + 2;
                return Ok((Kind::Quoted, text.to_owned()));
            }
            if self.expects_term()
                && let Some(prose) = self.special(rest)
            {
                self.scanner.at += prose.len() + 2;
                return Ok((Kind::Special, normalised(prose)));
            }
            if let Some(class) = self.class()? {
                return Ok((class, self.scanner.text[start..self.scanner.at].to_owned()));
            }
        }
        let is_invisible = first.is_control() || matches!(first, '\u{200B}' | '\u{FEFF}');
        if is_invisible || is_typographic_quote(first) {
            return Err(self.scanner.stray(start));
        }
        Ok(self.sign(first, touches))
    }

    /// The name in the `<name>` or `⟨name⟩` that `text` starts with, and the length of all that.
    /// A name may have other signs than dashes only if it has a rule, since `<a+b>` is five
    /// symbols.
    fn angled(&self, text: &'a str) -> Option<(&'a str, usize)> {
        let inside = text.strip_prefix(['<', '⟨'])?;
        let is_usual = |c| is_in_word(c) || is_prime(c) || " -".contains(c);
        let mut length = inside.find(|c| !is_usual(c))?;
        if !inside[length..].starts_with(['>', '⟩']) {
            let mut near = inside.char_indices().take(LONGEST_ANGLED);
            length = near.find(|(_, c)| "<⟨>⟩\n".contains(*c))?.0;
            if !self.heads.contains(&normalised(&inside[..length])) {
                return None;
            }
        }
        let (name, after) = inside.split_at(length);
        let after = after.strip_prefix(['>', '⟩'])?;
        (name.starts_with(is_in_word) && !name.ends_with(' '))
            .then_some((name, text.len() - after.len()))
    }

    /// The inside of the `<any character but "\">` that `rest` starts with. Angle brackets hold
    /// prose in a file whose rules are named without them, unless it declares its tokens itself.
    fn angled_prose(&self, rest: &'a str) -> Option<&'a str> {
        let inside = rest.strip_prefix('<')?;
        if !self.has_angled_prose || self.arrow.is_empty() || self.is_in_declaration {
            return None;
        }
        let mut near = inside.char_indices().take(LONGEST_ANGLED);
        let (end, '>') = near.find(|(_, c)| "<>|\n".contains(*c))? else { return None };
        let prose = &inside[..end];
        let mut words = prose.split(' ');
        let is_english =
            |word: &str| word.len() > 1 && word.chars().all(|c| c.is_ascii_alphabetic());
        let starts_as_prose =
            words.next().is_some_and(is_english) && words.next().is_some_and(is_english);
        let is_name =
            self.heads.contains(&normalised(prose)) || self.lexemes[0].kind == Kind::Angled;
        (starts_as_prose && prose.starts_with(char::is_lowercase) && !is_name).then_some(prose)
    }

    /// A dash joins words, and so does a prime: `if-stmt`, `E'T`.
    fn word(&mut self) -> String {
        let start = self.scanner.at;
        loop {
            self.scanner.take_while(is_in_word);
            let word = &self.scanner.text[start..self.scanner.at];
            let goes_on = match self.scanner.peek() {
                _ if word.len() > LONGEST_NAME => false,
                Some('-') => self.scanner.rest()[1..].starts_with(is_in_word),
                Some(c) => is_prime(c) && !self.opens_quote(&normalised(word), false),
                None => false,
            };
            if !goes_on {
                return normalised(word);
            }
            self.scanner.bump();
        }
    }

    /// Whether the next character, just after `name`, opens a terminal as in `<num>'+'<num>`, and
    /// is not a prime as in `<E>' + <T>'`.
    fn opens_quote(&self, name: &str, is_angled: bool) -> bool {
        let Some(inside) = self.scanner.rest().strip_prefix('\'') else { return false };
        let Some(text) = closed_on_line(inside, '\'') else { return false };
        // In `aB'`, the prime may belong to `B` alone.
        let last_letter = name.char_indices().next_back().map_or("", |(at, _)| &name[at..]);
        let is_primed = |name: &str| self.heads.contains(&format!("{name}'"));
        if text.is_empty() || is_primed(name) || !is_angled && is_primed(last_letter) {
            return false;
        }
        let spans_symbols = text.contains(char::is_whitespace) && text.contains(is_in_word)
            || text.starts_with('|') && text.contains(is_in_word);
        self.may_be_extended() && !spans_symbols && (is_angled || self.heads.contains(name))
    }

    fn backquoted(&self, rest: &'a str) -> Option<&'a str> {
        if self.guess.is_extended || self.arrow == "=" { quotes::backquoted(rest) } else { None }
    }

    /// Whether the last lexeme is an operator, so that a `?` here cannot be a postfix sign.
    fn expects_term(&self) -> bool {
        self.lexemes.last().is_some_and(|last| {
            last.is(&self.arrow)
                || last.is_any(&OPENERS)
                || last.is_any(&[",", "|", "-", "/", "!"])
                || last.is("*") && self.arrow == "="
                || last.kind == Kind::Special
                    && self.arrow == "="
                    && self.scanner.text[..self.scanner.at].ends_with(' ')
        })
    }

    /// The inside of the special sequence `? … ?` that `rest` starts with.
    fn special(&self, rest: &'a str) -> Option<&'a str> {
        let inside = rest.strip_prefix('?')?;
        let prose = &inside[..inside.find('?')?];
        let spans_symbols = prose.trim_start().starts_with('|')
            || prose.contains('\n') && prose.contains(self.arrow.as_str());
        let is_possible = self.arrow == "=" || self.guess.is_extended && !self.guess.is_declared;
        (is_possible && !spans_symbols && prose.contains(is_in_word)).then_some(prose)
    }

    /// Reads a character class or a link, if one comes next.
    fn class(&mut self) -> Result<Option<Kind>> {
        let (start, rest) = (self.scanner.at, self.scanner.rest());
        let Some(inside) = classes::inside(rest) else { return Ok(None) };
        let after = &rest[inside.len() + 2..];
        if self.arrow.is_empty() || self.is_rule_number(inside, after) {
            return Ok(None);
        }
        let loc = self.scanner.between(start, start + inside.len() + 2);
        // W3C's specifications refer to each other's rules by their addresses.
        if self.may_be_extended()
            && (inside.starts_with("http://") || inside.starts_with("https://"))
        {
            self.scanner.at = loc.range().end;
            return Ok(Some(Kind::Special));
        }
        let Guess { is_extended, prefers_classes, backslash, .. } = self.guess;
        match classes::looks(inside, after, self.heads) {
            Looks::SurelyClass if is_extended || self.arrow == "::=" => {}
            Looks::LikelyClass if is_extended => {}
            Looks::Either => {
                self.evidence.first_unclear_brackets.get_or_insert(loc);
                if !prefers_classes {
                    return Ok(None);
                }
                return self.take_class(inside, loc, backslash);
            }
            _ => return Ok(None),
        }
        self.evidence.has_classes = true;
        self.evidence.has_codes |= inside.contains("#x");
        self.take_class(inside, loc, backslash)
    }

    fn take_class(&mut self, inside: &str, loc: Loc, backslash: Backslash) -> Result<Option<Kind>> {
        self.scanner.at = loc.range().end;
        // A scan as plain BNF ends here, and leaves faults to the scans as EBNF.
        let backslash = if self.guess.is_extended { backslash } else { Backslash::Ordinary };
        let class = classes::parse(inside, backslash)
            .map_err(|why| Diagnostic::error(why).at(loc, "in this character class"))?;
        Ok(Some(Kind::Class(class)))
    }

    /// Whether these brackets are the `[12]` or `[4a]` that numbers the next rule.
    fn is_rule_number(&self, inside: &str, after: &str) -> bool {
        let after_name = after
            .trim_start_matches([' ', '\t', '\u{A0}'])
            .trim_start_matches(|c| is_in_word(c) || is_prime(c) || "-<>".contains(c));
        inside.starts_with(|c: char| c.is_ascii_digit())
            && inside.chars().all(char::is_alphanumeric)
            && self.scanner.starts_line(self.scanner.at)
            && after_name.trim_start().starts_with(&self.arrow)
    }

    fn sign(&mut self, first: char, touches: bool) -> (Kind, String) {
        let (start, rest) = (self.scanner.at, self.scanner.rest());
        if self.has_digraphs
            && self.arrow == "="
            && !rest.starts_with("(/*")
            && let Some((digraph, bracket)) = DIGRAPHS.iter().find(|d| rest.starts_with(d.0))
        {
            self.scanner.at += digraph.len();
            return (Kind::Sign, (*bracket).to_owned());
        }
        self.scanner.bump();
        // Typesetting makes these of a bar.
        if matches!(first, '∣' | '│' | '｜') {
            return (Kind::Sign, "|".to_owned());
        }
        if first == '%'
            && DIRECTIVES.iter().any(|directive| starts_with_word(&rest[1..], directive))
        {
            self.scanner.take_while(is_in_word);
            return (Kind::Directive, self.scanner.text[start..self.scanner.at].to_owned());
        }
        let may_be_postfix = self.guess.is_extended && touches && "*+?".contains(first);
        if let Some(arrow) = ARROWS.iter().find(|arrow| rest.starts_with(**arrow)) {
            self.scanner.at = start + arrow.len();
        } else if first == '|' {
            self.scanner.eat("|");
        } else if joins_signs(first) && !may_be_postfix {
            while self.sign_goes_on(start) {
                self.scanner.bump();
            }
        }
        (Kind::Sign, self.scanner.text[start..self.scanner.at].to_owned())
    }

    /// Whether the next character belongs to the run of signs, such as `:=`, that began at `start`.
    fn sign_goes_on(&self, start: usize) -> bool {
        let (sign, rest) = (&self.scanner.text[start..self.scanner.at], self.scanner.rest());
        let is_iso_operator = matches!(sign, "=" | "-" | "/" | "!" | "*")
            && (self.arrow == "=" || self.arrow.is_empty() && sign == "=");
        let starts_special = is_iso_operator
            && rest.strip_prefix('?').and_then(|rest| rest.split_once('?')).is_some_and(
                |(prose, _)| prose.contains(is_in_word) && !prose.contains(['\n', '|']),
            );
        let closes_digraph =
            self.has_digraphs && (rest.starts_with("/)") || rest.starts_with(":)"));
        sign.len() <= LONGEST_NAME
            && rest.starts_with(joins_signs)
            && self.angled(rest).is_none()
            && lone_code(rest).is_none()
            && self.backquoted(rest).is_none()
            && !starts_special
            && !closes_digraph
    }
}

fn joins_signs(c: char) -> bool {
    c.is_ascii_punctuation() && !"()[]{}|,;'\"_".contains(c)
}

fn starts_with_word(text: &str, word: &str) -> bool {
    text.strip_prefix(word).is_some_and(|after| !after.starts_with(is_in_word))
}

/// The `#x20` that `text` starts with. In `#xander`, `#xa` is none.
fn lone_code(text: &str) -> Option<(u32, usize)> {
    classes::coded(text).filter(|&(_, length)| !text[length..].starts_with(is_in_word))
}

/// What the whole file shows about its comments.
#[derive(Clone, Copy)]
struct CommentMarks {
    /// The place of the last `*)`. A `(*` after it is two terminals.
    last_closer: usize,
    /// The file is BNF that starts with a `;` comment, so it has such comments throughout.
    has_semicolons: bool,
}

impl CommentMarks {
    fn new(text: &str) -> Self {
        Self {
            last_closer: text.rfind("*)").unwrap_or(0),
            has_semicolons: text.trim_start().starts_with(';') && text.contains("::="),
        }
    }
}

/// The opening and closing marks of the comment that starts here, unless it is one of C's.
fn comment(
    scanner: &Scanner<'_>,
    guess: Guess,
    marks: CommentMarks,
) -> Option<(&'static str, &'static str)> {
    let (before, rest) = scanner.text.split_at(scanner.at);
    let is_spaced = |mark: &str| rest[mark.len()..].starts_with(char::is_whitespace);
    if rest.starts_with('#') && lone_code(rest).is_none() {
        let stands_apart = (before.ends_with("  ") || before.ends_with('\t')) && is_spaced("#");
        (guess.is_extended || stands_apart || scanner.starts_line(scanner.at))
            .then_some(("#", "\n"))
    } else if rest.starts_with(';') && marks.has_semicolons {
        (guess.is_extended || scanner.starts_line(scanner.at)).then_some((";", "\n"))
    } else if rest.starts_with("(*") && scanner.at + 2 <= marks.last_closer {
        let is_apart = is_spaced("(*") || scanner.starts_line(scanner.at);
        (is_apart || guess.is_extended && !guess.is_declared).then_some(("(*", "*)"))
    } else {
        None
    }
}
