//! The reader of the `.l` files of grmtools' lrlex. Each rule is a regex and then `"NAME"` or `;`.

use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Hir, HirKind};

use super::lazy;
use super::model::{Change, Lexer, Outcome, Pattern, Rule};
use super::regexes;
use super::vocabulary::Vocabulary;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::notations::scanner::{Result, Scanner};
use crate::source::Loc;
use crate::syntax::encoding::check_encoding;
use crate::syntax::tree::Text;

/// Whether `text` is for lrlex. No action of flex is just a name in quotes.
pub fn is_lrlex(text: &str) -> bool {
    let lines = text.lines().map(str::trim).skip_while(|line| !line.starts_with("%%")).skip(1);
    let rules = lines.filter(|line| !line.is_empty() && !line.starts_with("//"));
    let actions: Vec<&str> = rules.take_while(|line| *line != "%%").map(|it| split(it).1).collect();
    let is_named =
        |action: &&str| name_in(without_target(action).1).is_some_and(|it| !it.is_empty());
    text.trim_start().starts_with("%grmtools")
        || 2 * actions.iter().copied().filter(is_named).count()
            > actions.iter().filter(|action| without_target(action).1 != ";").count()
}

/// A rule's pattern and its action, which is the last word of its line.
fn split(line: &str) -> (&str, &str) {
    line.rsplit_once([' ', '\t']).unwrap_or((line, ""))
}

/// What stands in `<…>` at the start of `text`, and the rest.
fn without_target(text: &str) -> (Option<&str>, &str) {
    match text.strip_prefix('<').and_then(|rest| rest.split_once('>')) {
        Some((inside, rest)) => (Some(inside), rest),
        None => (None, text),
    }
}

fn name_in(action: &str) -> Option<&str> {
    ['"', '\''].into_iter().find_map(|quote| action.strip_prefix(quote)?.strip_suffix(quote))
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    lexer: Lexer,
    parser: ParserBuilder,
    ignores_case: bool,
    has_comments: bool,
    /// Whether `\b` is a backspace.
    has_posix_escapes: bool,
    vocabulary: &'a Vocabulary,
    diagnostics: &'a mut Diagnostics,
}

pub fn read(
    scanner: Scanner<'_>,
    vocabulary: &Vocabulary,
    diagnostics: &mut Diagnostics,
) -> Result<Lexer> {
    let mut parser = ParserBuilder::new();
    parser.dot_matches_new_line(true).multi_line(true).octal(true);
    let mut reader = Reader {
        lexer: Lexer::new(scanner.since(0)),
        scanner,
        parser,
        ignores_case: false,
        has_comments: false,
        has_posix_escapes: false,
        vocabulary,
        diagnostics,
    };
    reader.header()?;
    let mut is_in_rules = false;
    while let Some((line, loc)) = reader.line()? {
        match line {
            "%%" if is_in_rules => break,
            "%%" => is_in_rules = true,
            // The option for comments may be set in a build script, where it is not to be seen.
            _ if line.starts_with("//") && (reader.has_comments || !is_rule(line)) => {}
            _ if is_in_rules => reader.rule(line, loc)?,
            _ => reader.declaration(line, loc)?,
        }
    }
    reader.warn_of_cleared_stack();
    Ok(reader.lexer)
}

fn is_rule(line: &str) -> bool {
    let action = without_target(split(line).1).1;
    action == ";" || name_in(action).is_some()
}

impl<'a> Reader<'a> {
    /// `%grmtools { flag, !flag }`
    fn header(&mut self) -> Result<()> {
        self.scanner.take_while(char::is_whitespace);
        if !self.scanner.eat("%grmtools") {
            return Ok(());
        }
        self.scanner.take_while(char::is_whitespace);
        if self.scanner.peek() != Some('{') {
            return Err(self.scanner.stray(self.scanner.at));
        }
        for flag in self.scanner.enclosed("{", "}", "section")?.split(',').map(str::trim) {
            let is_on = !flag.starts_with('!');
            match flag.trim_start_matches('!').to_ascii_lowercase().as_str() {
                "dot_matches_new_line" => _ = self.parser.dot_matches_new_line(is_on),
                "ignore_whitespace" => _ = self.parser.ignore_whitespace(is_on),
                "swap_greed" => _ = self.parser.swap_greed(is_on),
                "unicode" => _ = self.parser.unicode(is_on),
                "case_insensitive" => self.ignores_case = is_on,
                "allow_wholeline_comments" => self.has_comments = is_on,
                "posix_escapes" => self.has_posix_escapes = is_on,
                _ => {}
            }
        }
        Ok(())
    }

    /// The next line that is not blank.
    fn line(&mut self) -> Result<Option<(&'a str, Loc)>> {
        self.scanner.take_while(char::is_whitespace);
        let start = self.scanner.at;
        let line = self.scanner.take_while(|c| c != '\n').trim_end();
        let loc = self.scanner.between(start, start + line.len());
        self.scanner.count(1, loc)?;
        Ok((!line.is_empty()).then_some((line, loc)))
    }

    fn declaration(&mut self, line: &str, loc: Loc) -> Result<()> {
        let mut words = line.split_whitespace();
        let directive = words.next().unwrap_or_default().to_ascii_lowercase();
        if !directive.starts_with("%s") && !directive.starts_with("%x") {
            return Err(self.scanner.expected("`%s`, `%x` or `%%`", loc));
        }
        let is_exclusive = directive.starts_with("%x");
        words.try_for_each(|name| {
            self.lexer.add_condition(Text { text: name.into(), loc }, is_exclusive)
        })
    }

    fn rule(&mut self, line: &str, loc: Loc) -> Result<()> {
        check_encoding(self.scanner.sources, loc)?;
        if !is_rule(line) {
            let error = Diagnostic::error("a rule ends with a space, and then `\"NAME\"` or `;`");
            return Err(error.at(loc, ""));
        }
        let (before, action) = split(line);
        let (listed, written) = without_target(before);
        let conditions = match listed {
            Some(names) => names
                .split(',')
                .map(|it| self.lexer.condition(it.trim(), loc))
                .collect::<Result<_>>()?,
            None => self.lexer.inclusive_conditions(),
        };
        let (target, name) = without_target(action);
        let change = match target.map(|it| it.split_at(usize::from(it.starts_with(['+', '-'])))) {
            None => Change::None,
            Some(("+", name)) => Change::Push(self.lexer.condition(name, loc)?),
            Some(("-", _)) => Change::Pop,
            Some((_, name)) => Change::Begin(self.lexer.condition(name, loc)?),
        };
        let outcome = match name_in(name).filter(|name| !name.is_empty()) {
            Some(name) => {
                self.vocabulary.of_name(name).map_or(Outcome::Error, |it| Outcome::Token(it.into()))
            }
            None => Outcome::Skip,
        };
        let regex = regexes::trim_end(written);
        let start = loc.start as usize + before.len() - written.len();
        let loc = self.scanner.between(start, start + regex.len());
        let Some(pattern) = self.pattern(regex, loc)? else { return Ok(()) };
        self.lexer.add_rule(Rule { loc, conditions, pattern, outcome, change, is_implied: false })
    }

    fn pattern(&mut self, written: &str, loc: Loc) -> Result<Option<Pattern>> {
        let parsed = regexes::parse(&self.parser, &self.unescaped(written), loc)?;
        let mut hir = lazy::made_greedy(&parsed).ok_or_else(|| {
            let error = Diagnostic::error("this lazy repetition cannot be translated").at(loc, "");
            error.help("exclude the end instead, as `<[^>]*>` does for `<.*?>`")
        })?;
        if !hir.properties().look_set().is_empty() {
            let warning = Diagnostic::warning("anchors and `\\b` are not supported");
            self.diagnostics.push(warning.at(loc, "the rule matches without them"));
            hir = without_assertions(&hir);
        }
        let is_same = regex_syntax::parse(written).is_ok_and(|plain| plain == hir);
        let regex = if is_same { written.to_owned() } else { regexes::spell(&hir) };
        let mut pattern = Pattern::new(regex, hir);
        if self.ignores_case {
            let hir =
                regexes::parse(ParserBuilder::new().case_insensitive(true), &pattern.regex, loc)?;
            (pattern.ignores_case, pattern.hir) = (hir != pattern.hir, hir);
        }
        regexes::without_empty_text(pattern, loc)
    }

    /// As in lex, a `\` before a character that has no special meaning is dropped.
    fn unescaped(&self, regex: &str) -> String {
        let (mut plain, mut characters) = (String::new(), regex.chars());
        while let Some(c) = characters.next() {
            match (c == '\\').then(|| characters.next()).flatten() {
                Some('b') if self.has_posix_escapes => plain.push_str(r"\x08"),
                Some(next)
                    if !regex_syntax::is_meta_character(next)
                        && !" xuUafnrtvpPdDsSwWAzb0123456789".contains(next) =>
                {
                    plain.push(next)
                }
                next => plain.extend([c].into_iter().chain(next)),
            }
        }
        plain
    }

    fn warn_of_cleared_stack(&mut self) {
        let rules = &self.lexer.rules;
        let pushed =
            |condition: &usize| rules.iter().any(|it| it.change == Change::Push(*condition));
        let pushed: Vec<usize> = (0..self.lexer.conditions.len()).filter(pushed).collect();
        for rule in rules.iter().filter(|rule| matches!(rule.change, Change::Begin(_))) {
            if rule.conditions.iter().any(|condition| pushed.contains(condition)) {
                let warning = Diagnostic::warning("a rule cannot clear the stack of start states");
                self.diagnostics.push(warning.at(rule.loc, "this one replaces only the top of it"));
            }
        }
    }
}

fn without_assertions(hir: &Hir) -> Hir {
    let all = |parts: &[Hir]| parts.iter().map(without_assertions).collect();
    match hir.kind() {
        HirKind::Look(_) => Hir::empty(),
        HirKind::Capture(group) => without_assertions(&group.sub),
        HirKind::Repetition(it) => Hir::repetition(it.with(without_assertions(&it.sub))),
        HirKind::Concat(parts) => Hir::concat(all(parts)),
        HirKind::Alternation(choices) => Hir::alternation(all(choices)),
        _ => hir.clone(),
    }
}
