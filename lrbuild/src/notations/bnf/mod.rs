//! The reader of BNF and EBNF as textbooks write them.
//!
//! No standard covers those, so much can be read two ways. `doubts` lists the rules that decide.

mod body;
mod doubts;
mod layout;
mod lexemes;
mod words;

use crate::base::text::quoted;
use crate::base::{Map, Set};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::Associativity;
use crate::notations::draft::{Draft, named};
use crate::notations::scanner::{Result, Scanner};
use crate::syntax::tree::{Expr, Level, Text};
use body::Body;
use doubts::Doubts;
use layout::Layout;
use lexemes::{Dialect, Kind, Lexeme};

struct Reader<'a> {
    scanner: Scanner<'a>,
    dialect: Dialect,
    draft: &'a mut Draft,
    doubts: Doubts<'a>,
    /// By the name without angle brackets.
    rules: Map<String, RuleName>,
    /// The first spelling of each terminal, by its text.
    terminals: Map<String, String>,
    /// The texts that `%token` or a level names.
    declared: Set<String>,
}

struct RuleName {
    name: String,
    /// Whether it is defined without angle brackets, and so can be used without.
    is_bare: bool,
}

pub(super) fn read(
    mut scanner: Scanner<'_>,
    draft: &mut Draft,
    diagnostics: &mut Diagnostics,
) -> Result<()> {
    let (mut lexemes, dialect) = lexemes::scan(&mut scanner)?;
    layout::remove_numbers(&mut lexemes);
    let mut doubts = Doubts::new(dialect, diagnostics);
    let mut layout = Layout::new(&lexemes, &scanner, dialect, &mut doubts)?;
    words::split(
        &mut layout,
        !dialect.is_extended && !dialect.is_declared,
        &mut scanner,
        &mut doubts,
    )?;
    let declared = layout.declarations.iter().flat_map(|(_, line)| line);
    let mut reader = Reader {
        scanner,
        dialect,
        draft,
        doubts,
        rules: rule_names(&layout),
        terminals: Map::default(),
        declared: declared.map(|lexeme| lexeme.text.clone()).collect(),
    };
    for definition in &layout.definitions {
        let head = &definition.name;
        let name = Text { text: reader.rules[&head.text].name.clone(), loc: head.loc };
        let rule = reader.draft.rule(&name, head.docs.clone());
        Body::read(&mut reader, definition, rule)?;
    }
    let mut starts = Vec::new();
    for (directive, line) in &layout.declarations {
        reader.declaration(directive, line, &mut starts)?;
    }
    draft.check_names(diagnostics);
    draft.set_entries(&starts, diagnostics);
    draft.skip_white_space(lexemes[0].loc);
    Ok(())
}

/// `<if>` is called `if`, unless a terminal is.
fn rule_names(layout: &Layout) -> Map<String, RuleName> {
    let bodies = layout.definitions.iter().flat_map(|definition| &definition.body);
    let words: Set<&str> = bodies.filter(|l| l.kind == Kind::Word).map(|l| &*l.text).collect();
    let mut rules = Map::default();
    for Lexeme { kind, text, .. } in layout.definitions.iter().map(|definition| &definition.name) {
        if *kind == Kind::Word {
            rules.insert(text.clone(), RuleName { name: text.clone(), is_bare: true });
        } else {
            let name = if words.contains(&**text) { format!("<{text}>") } else { text.clone() };
            rules.entry(text.clone()).or_insert(RuleName { name, is_bare: false });
        }
    }
    rules
}

impl Reader<'_> {
    fn rule_name(&self, lexeme: &Lexeme) -> Option<Text> {
        let rule = self.rules.get(&lexeme.text)?;
        let is_meant = lexeme.kind == Kind::Angled || lexeme.kind == Kind::Word && rule.is_bare;
        is_meant.then(|| Text { text: rule.name.clone(), loc: lexeme.loc })
    }

    /// A terminal's name, which is its first spelling.
    fn terminal_name(&mut self, lexeme: &Lexeme) -> Text {
        let text = self.terminals.entry(lexeme.text.clone()).or_insert_with(|| match lexeme.kind {
            Kind::Quoted | Kind::Angled => self.scanner.text[lexeme.loc.range()].to_owned(),
            // A bare `$` is the end of the input wherever tokens are listed.
            _ if lexeme.text == "$" => quoted("$"),
            _ => lexeme.text.clone(),
        });
        Text { text: text.clone(), loc: lexeme.loc }
    }

    fn level_member(&mut self, lexeme: &Lexeme) -> Expr {
        named(self.rule_name(lexeme).unwrap_or_else(|| self.terminal_name(lexeme)))
    }

    fn symbol(&mut self, lexeme: &Lexeme) -> Expr {
        if let Some(name) = self.rule_name(lexeme) {
            return named(name);
        }
        let name = self.terminal_name(lexeme);
        if self.draft.find_token(&name.text).is_none() && !self.declared.contains(&lexeme.text) {
            self.question(lexeme);
        }
        self.draft.set_literal(&name, &lexeme.text);
        named(name)
    }

    /// Says so if a new terminal looks like a rule that was forgotten or misspelled.
    fn question(&mut self, lexeme: &Lexeme) {
        let text = lexeme.text.as_str();
        let is_capitals =
            text.trim_end_matches('\'').chars().count() > 1 && !text.contains(char::is_lowercase);
        let start = &self.draft.document.rules[0].name.text;
        let is_like_rules = self.rules.get(start).is_some_and(|start| start.is_bare)
            && start.starts_with(char::is_uppercase)
            && text.starts_with(char::is_uppercase);
        let diagnostic = match lexeme.kind {
            _ if is_capitals => return,
            Kind::Angled => Diagnostic::error(format!("there is no rule `<{text}>`")),
            // Among quoted terminals, a bare word stands out too.
            Kind::Word if is_like_rules || self.dialect.is_extended && self.is_near_rule(text) => {
                Diagnostic::warning(format!("`{text}` has no rule, so it is read as a terminal"))
            }
            _ => return,
        };
        let may_suggest = self.doubts.diagnostics.may_suggest(self.rules.len());
        let known = self.rules.keys().map(String::as_str).take_while(|_| may_suggest);
        let diagnostic =
            diagnostic.at(lexeme.loc, "").suggest(text, known.filter(|rule| rule.len() > 2));
        let spelling = &self.scanner.text[lexeme.loc.range()];
        let help = format!("if it is a terminal, declare it: `%token {spelling}`");
        self.doubts.diagnostics.push(diagnostic.help(help));
    }

    fn is_near_rule(&self, text: &str) -> bool {
        // Searching all rules for each of many terminals would take quadratic time.
        const MOST_PAIRS: usize = 200_000;
        let known = self.rules.iter().filter(|(_, rule)| rule.is_bare).map(|(name, _)| &**name);
        text.len() > 3
            && self.terminals.len() * self.rules.len() < MOST_PAIRS
            && crate::base::text::closest(text, known).is_some()
    }

    fn declaration(
        &mut self,
        directive: &Lexeme,
        line: &[Lexeme],
        starts: &mut Vec<Text>,
    ) -> Result<()> {
        let Some(last) = line.last() else {
            let error = Diagnostic::error(format!("`{}` needs a symbol", directive.text));
            return Err(error.at(directive.loc, ""));
        };
        let associativity = match directive.text.as_str() {
            "%left" => Associativity::Left,
            "%right" => Associativity::Right,
            "%nonassoc" => Associativity::Nonassoc,
            "%precedence" => Associativity::Level,
            "%start" => {
                starts.extend(
                    line.iter().map(|name| self.rule_name(name).unwrap_or_else(|| name.name())),
                );
                return Ok(());
            }
            _ => {
                for lexeme in line {
                    let name = self.terminal_name(lexeme);
                    self.draft.set_literal(&name, &lexeme.text);
                }
                return Ok(());
            }
        };
        let members = line.iter().map(|lexeme| self.level_member(lexeme)).collect();
        let loc = directive.loc.to(last.loc);
        self.draft.document.precedence.push(Level { associativity, members, loc });
        Ok(())
    }
}
