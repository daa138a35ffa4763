//! The three sections of a flex file: its definitions, its rules, and its code.

use super::c::{self, Program};
use super::pattern::{self, Definitions, is_in_name};
use crate::diagnostic::Diagnostic;
use crate::notations::lex::model::Lexer;
use crate::notations::lex::regexes;
use crate::notations::scanner::{Result, Scanner};
use crate::source::Loc;
use crate::syntax::tree::Text;

/// How deep the blocks `<NAME>{ … }` may nest.
const DEEPEST: usize = 64;

pub struct File<'a> {
    /// It has the start conditions, and no rules yet.
    pub lexer: Lexer,
    pub definitions: Definitions,
    pub rules: Vec<WrittenRule<'a>>,
    pub program: Program<'a>,
    pub ignores_case: bool,
    /// Whether flex passes over text that no rule matches.
    pub has_default_rule: bool,
}

pub struct WrittenRule<'a> {
    /// The place of the pattern.
    pub loc: Loc,
    pub conditions: Vec<usize>,
    /// `<<EOF>>` has none.
    pub pattern: Option<pattern::Read>,
    /// It is `None` for `|`, which stands for the action of the next rule.
    pub action: Option<&'a str>,
}

pub fn read<'a>(scanner: &mut Scanner<'a>) -> Result<File<'a>> {
    let mut file = File {
        lexer: Lexer::new(scanner.since(0)),
        definitions: Definitions::default(),
        rules: Vec::new(),
        program: Program::default(),
        ignores_case: false,
        has_default_rule: true,
    };
    file.definitions(scanner)?;
    file.rules(scanner)?;
    file.program.add(scanner.rest());
    Ok(file)
}

fn blanks<'a>(scanner: &mut Scanner<'a>) -> &'a str {
    scanner.take_while(|c| c != '\n' && c.is_whitespace())
}

fn rest_of_line<'a>(scanner: &mut Scanner<'a>) -> &'a str {
    scanner.take_while(|c| c != '\n')
}

impl<'a> File<'a> {
    /// Steps over the next blank line, comment or block of code, and tells whether there was one.
    /// With `is_indented_code`, every indented line is code.
    fn passes_over(&mut self, scanner: &mut Scanner<'a>, is_indented_code: bool) -> Result<bool> {
        let start = scanner.at;
        let is_indented = !blanks(scanner).is_empty();
        let rest = scanner.rest();
        if rest.starts_with("%{") {
            self.program.add(scanner.enclosed("%{", "%}", "code")?);
        } else if rest.starts_with("/*") {
            scanner.enclosed("/*", "*/", "comment")?;
        } else if is_indented && (is_indented_code || rest.starts_with("//")) {
            self.program.add(rest_of_line(scanner));
        } else if !scanner.eat("\n") {
            return Ok(false);
        }
        Ok(scanner.at > start)
    }

    fn definitions(&mut self, scanner: &mut Scanner<'a>) -> Result<()> {
        loop {
            while self.passes_over(scanner, true)? {}
            let start = scanner.at;
            scanner.count(1, scanner.since(start))?;
            if scanner.eat("%%") {
                rest_of_line(scanner);
                return Ok(());
            } else if scanner.eat("%top") {
                self.program.add(action(scanner)?);
            } else if scanner.eat("%") {
                self.directive(scanner, start)?;
            } else if scanner.rest().starts_with(['#', '/']) {
                rest_of_line(scanner);
            } else {
                let text = scanner.take_while(is_in_name).to_owned();
                let name = Text { text, loc: scanner.checked_since(start)? };
                let is_apart = !blanks(scanner).is_empty();
                let (pattern, line) = (scanner.at, rest_of_line(scanner));
                if name.text.is_empty() || !is_apart || line.is_empty() {
                    let error = scanner.expected("a definition or `%%`", scanner.since(start));
                    return Err(error.note("a line with `%%` stands before the rules"));
                }
                let length = regexes::trim_end(line).len();
                self.definitions
                    .written
                    .insert(name.text.clone(), (name, pattern..pattern + length));
            }
        }
    }

    fn directive(&mut self, scanner: &mut Scanner<'a>, start: usize) -> Result<()> {
        let directive = scanner.take_while(char::is_alphabetic).to_ascii_lowercase();
        if directive.starts_with(['s', 'x']) {
            loop {
                scanner.take_while(|c| matches!(c, ' ' | '\t' | ','));
                let start = scanner.at;
                let text = scanner.take_while(is_in_name).to_owned();
                if text.is_empty() {
                    return Ok(());
                }
                let name = Text { text, loc: scanner.checked_since(start)? };
                self.lexer.add_condition(name, directive.starts_with('x'))?;
            }
        }
        // Lex took the sizes of its tables from directives of one letter.
        if directive.len() != 1 && !matches!(&*directive, "option" | "pointer" | "array") {
            return Err(scanner.expected("a directive of flex", scanner.since(start)));
        }
        for option in rest_of_line(scanner).split_whitespace() {
            match option {
                "case-insensitive" | "caseless" => self.ignores_case = true,
                "case-sensitive" | "caseful" => self.ignores_case = false,
                "nodefault" => self.has_default_rule = false,
                _ => {}
            }
        }
        Ok(())
    }

    fn rules(&mut self, scanner: &mut Scanner<'a>) -> Result<()> {
        // The start conditions of each open block, and the place of its `{`.
        let mut blocks: Vec<(Vec<usize>, usize)> = Vec::new();
        loop {
            while self.passes_over(scanner, self.rules.is_empty() && blocks.is_empty())? {}
            scanner.count(1, scanner.since(scanner.at))?;
            if scanner.peek().is_none() || scanner.eat("%%") {
                let unclosed = |(_, start)| Err(scanner.unclosed(start, "{", "}", "block"));
                return blocks.pop().map_or(Ok(()), unclosed);
            }
            if !blocks.is_empty() && scanner.eat("}") {
                blocks.pop();
                continue;
            }
            let mut conditions = blocks.last().map_or(Vec::new(), |(outer, _)| outer.clone());
            if self.start_conditions(scanner, &mut conditions)? {
                scanner.take_while(char::is_whitespace);
                let opens_block = scanner
                    .rest()
                    .strip_prefix('{')
                    .is_some_and(|rest| !rest.starts_with(is_in_name));
                if opens_block && blocks.len() == DEEPEST {
                    let message = format!("blocks nest more than {DEEPEST} deep");
                    return Err(Diagnostic::error(message).at(scanner.since(scanner.at), ""));
                } else if opens_block {
                    blocks.push((conditions, scanner.at));
                    scanner.bump();
                    continue;
                }
            }
            if conditions.is_empty() {
                conditions = self.lexer.inclusive_conditions();
            }
            self.rule(scanner, conditions)?;
        }
    }

    /// Adds those of `<A,B>` or `<*>`, and tells whether there was such a list.
    fn start_conditions(&self, scanner: &mut Scanner<'a>, all: &mut Vec<usize>) -> Result<bool> {
        let open = scanner.at;
        if scanner.rest().starts_with("<<EOF>>") || !scanner.eat("<") {
            return Ok(false);
        }
        while !scanner.eat(">") {
            let start = scanner.at;
            let name = scanner.take_while(is_in_name);
            if !name.is_empty() {
                all.push(self.lexer.condition(name, scanner.since(start))?);
            } else if scanner.eat("*") {
                all.extend(0..self.lexer.conditions.len());
            } else if scanner.take_while(|c| matches!(c, ',' | ' ' | '\t')).is_empty() {
                return Err(scanner.unclosed(open, "<", ">", "list of start conditions"));
            }
            all.sort_unstable();
            all.dedup();
        }
        Ok(true)
    }

    fn rule(&mut self, scanner: &mut Scanner<'a>, conditions: Vec<usize>) -> Result<()> {
        let start = scanner.at;
        let pattern = if scanner.eat("<<EOF>>") {
            None
        } else {
            Some(pattern::read(scanner, &mut self.definitions)?)
        };
        let loc = scanner.since(start);
        scanner.count(conditions.len(), loc)?;
        blanks(scanner);
        let code = if scanner.rest().starts_with("%{") {
            scanner.enclosed("%{", "%}", "action")?
        } else {
            action(scanner)?
        };
        let action = (!code.starts_with('|')).then_some(code);
        self.rules.push(WrittenRule { loc, conditions, pattern, action });
        Ok(())
    }
}

/// Reads C code up to the first line end outside braces.
fn action<'a>(scanner: &mut Scanner<'a>) -> Result<&'a str> {
    let (start, mut rest) = (scanner.at, scanner.rest());
    let (mut depth, mut open) = (0usize, start);
    loop {
        let word = c::next_word(&mut rest);
        let at = scanner.text.len() - rest.len();
        match word {
            Some("{") if depth == 0 => (depth, open) = (1, at - 1),
            Some("{") => depth += 1,
            Some("}") => depth = depth.saturating_sub(1),
            None if depth > 0 => return Err(scanner.unclosed(open, "{", "}", "action")),
            None | Some("\n") if depth == 0 => {
                scanner.at = at;
                return Ok(&scanner.text[start..at]);
            }
            _ => {}
        }
    }
}
