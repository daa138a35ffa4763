//! Turns terms into the surface tree: declares a token for each terminal, and reads the
//! declarations.

use regex_syntax::hir::ClassUnicode;

use super::alphabet::{self, Alphabet};
use super::form::Style;
use super::layout::Declaration;
use super::lexeme::{Kind, Lexeme, single_character};
use super::names::RuleNames;
use super::term::{Rule, Term, TermKind};
use crate::base::text::{closest, quoted};
use crate::base::{Map, Set};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::Associativity;
use crate::notations::characters::{class_of, contains};
use crate::notations::comments;
use crate::notations::draft::{Draft, named};
use crate::notations::scanner::{Result, Scanner};
use crate::source::Loc;
use crate::syntax::tree::{Expr, ExprKind, Level, Pattern, Text};

/// The characters that `\s` matches.
const WHITE_SPACE: &str = "\t\n\u{B}\u{C}\r \u{85}\u{A0}\u{1680}\u{2000}\u{2001}\u{2002}\u{2003}\
    \u{2004}\u{2005}\u{2006}\u{2007}\u{2008}\u{2009}\u{200A}\u{2028}\u{2029}\u{202F}\u{205F}\u{3000}";

struct Builder<'a> {
    draft: &'a mut Draft,
    names: &'a RuleNames,
    style: Style,
    scanner: Scanner<'a>,
    diagnostics: &'a mut Diagnostics,
    /// The name of each terminal's token, by the terminal's text.
    terminals: Map<String, String>,
    /// The texts that `%token` or a level names.
    declared: Set<&'a str>,
    /// Every character that some class has.
    in_classes: ClassUnicode,
    alphabet: Option<Alphabet>,
}

pub fn fill<'a>(
    draft: &'a mut Draft,
    rules: &[Rule],
    declarations: &'a [Declaration],
    names: &'a RuleNames,
    style: Style,
    scanner: Scanner<'a>,
    diagnostics: &'a mut Diagnostics,
) -> Result<()> {
    let declared = declarations.iter().flat_map(|declaration| &declaration.symbols);
    let mut builder = Builder {
        draft,
        names,
        style,
        scanner,
        diagnostics,
        terminals: Map::default(),
        declared: declared.map(|lexeme| &*lexeme.text).collect(),
        in_classes: ClassUnicode::empty(),
        alphabet: None,
    };
    builder.cut_classes(rules)?;
    let start_lines = declarations.iter().filter(|declaration| declaration.directive.is("%start"));
    let start_names: Set<&str> =
        start_lines.flat_map(|line| &line.symbols).map(|symbol| &*symbol.text).collect();
    let mut definitions: Map<&str, usize> = Map::default();
    for rule in rules {
        *definitions.entry(&rule.name.text).or_default() += 1;
    }
    for (index, rule) in rules.iter().enumerate() {
        // An entry point has to stay a rule, and so does one that has more alternatives elsewhere.
        let is_entry = if start_names.is_empty() {
            index == 0
        } else {
            start_names.contains(&*rule.name.text)
        };
        let may_be_token = !is_entry && definitions[&*rule.name.text] == 1;
        match description(rule) {
            Some(prose) if may_be_token => {
                let docs = rule.docs.iter().cloned().chain([comments::as_markdown(prose)]);
                builder.draft.token(&rule.name).docs = docs.collect();
            }
            _ => builder.rule(rule)?,
        }
    }
    let mut starts = Vec::new();
    for declaration in declarations {
        builder.declaration(declaration, &mut starts)?;
    }
    builder.skip_white_space(rules[0].name.loc);
    let Builder { draft, diagnostics, .. } = builder;
    draft.check_names(diagnostics);
    draft.set_entries(&starts, |name| format!("%start {}", names.spelling(name)), diagnostics);
    Ok(())
}

/// The prose of a rule such as `name = ? any name ?;`, which stands for one token.
fn description(rule: &Rule) -> Option<&str> {
    let [alternative] = rule.alternatives.as_slice() else { return None };
    match alternative.terms.as_slice() {
        [Term { kind: TermKind::Described(prose), .. }] => Some(prose),
        _ => None,
    }
}

impl Builder<'_> {
    /// Finds the alphabet, if the grammar has classes.
    fn cut_classes(&mut self, rules: &[Rule]) -> Result<()> {
        let (mut classes, mut terminals, mut first_class) = (Vec::new(), Vec::new(), None);
        let alternatives = rules.iter().flat_map(|rule| &rule.alternatives);
        for term in alternatives.flat_map(|alternative| &alternative.terms) {
            term.walk(&mut |term| match &term.kind {
                TermKind::Class(class) => {
                    first_class.get_or_insert(term.loc);
                    classes.push(class);
                }
                TermKind::Terminal(terminal) => terminals.push(terminal),
                _ => {}
            });
        }
        let Some(loc) = first_class else { return Ok(()) };
        self.in_classes = ClassUnicode::new(classes.iter().flat_map(|class| class.iter().copied()));
        let mut singles: Vec<char> =
            self.declared.iter().filter_map(|text| single_character(text)).collect();
        for terminal in terminals {
            if self.is_spelled_out(terminal) || single_character(&terminal.text).is_some() {
                singles.extend(terminal.text.chars());
            }
        }
        self.alphabet = Some(Alphabet::new(&classes, &singles, loc)?);
        Ok(())
    }

    /// Whether a terminal becomes a token for each of its characters. As one token, `"if"` would
    /// take the start of `iffy` away from `[a-z]+`, since the longest match wins.
    fn is_spelled_out(&self, terminal: &Lexeme) -> bool {
        terminal.kind == Kind::Quoted
            && single_character(&terminal.text).is_none()
            && terminal.text.starts_with(|first| contains(&self.in_classes, first))
            && !self.declared.contains(&*terminal.text)
    }

    fn rule(&mut self, rule: &Rule) -> Result<()> {
        let index = self.draft.rule(&rule.name, rule.docs.clone());
        for alternative in &rule.alternatives {
            let symbols = self.sequence(&alternative.terms)?;
            let prec = alternative.prec.as_ref().map(|symbol| self.level_member(symbol));
            self.draft.alternative(index, symbols, prec, alternative.loc);
        }
        Ok(())
    }

    fn sequence(&mut self, terms: &[Term]) -> Result<Vec<Expr>> {
        let mut symbols = Vec::new();
        for term in terms {
            let expr = self.expr(term)?;
            match (&term.kind, expr.kind) {
                // The characters of a terminal need no parentheses around them here.
                (TermKind::Terminal(_), ExprKind::Group(choices)) => {
                    symbols.extend(choices.into_iter().flatten());
                }
                (_, kind) => symbols.push(Expr { kind, loc: expr.loc }),
            }
        }
        Ok(symbols)
    }

    fn expr(&mut self, term: &Term) -> Result<Expr> {
        let loc = term.loc;
        let kind = match &term.kind {
            TermKind::Rule(name) => ExprKind::Name(name.clone(), Vec::new()),
            TermKind::Terminal(terminal) if self.is_spelled_out(terminal) => {
                self.scanner.count(terminal.text.len(), loc)?;
                ExprKind::Group(vec![
                    terminal.text.chars().map(|c| self.character(c, loc)).collect(),
                ])
            }
            TermKind::Terminal(terminal) | TermKind::Minus(terminal) => {
                return Ok(Expr { loc, ..self.terminal(terminal) });
            }
            TermKind::Class(class) => return self.class(class, loc),
            TermKind::Described(prose) => {
                let name = Text { text: format!("? {prose} ?"), loc };
                self.draft.token(&name);
                return Ok(named(name));
            }
            TermKind::Group(choices) => {
                ExprKind::Group(choices.iter().map(|c| self.sequence(c)).collect::<Result<_>>()?)
            }
            TermKind::Repeat(inner, repeat) => ExprKind::Repeat(self.expr(inner)?.into(), *repeat),
        };
        Ok(Expr { kind, loc })
    }

    /// A choice of the tokens for the blocks of `class`.
    fn class(&mut self, class: &ClassUnicode, loc: Loc) -> Result<Expr> {
        let blocks: Vec<ClassUnicode> = match &self.alphabet {
            Some(all) => all.blocks_of(class).iter().map(|&at| all.blocks[at].clone()).collect(),
            None => Vec::new(),
        };
        self.scanner.count(blocks.iter().map(|block| block.ranges().len()).sum(), loc)?;
        let mut tokens: Vec<Expr> = blocks.iter().map(|block| self.block(block, loc)).collect();
        match tokens.len() {
            0 => Err(Diagnostic::error("this matches no character").at(loc, "")),
            1 => Ok(tokens.remove(0)),
            _ => {
                let choices = tokens.into_iter().map(|token| vec![token]).collect();
                Ok(Expr { kind: ExprKind::Group(choices), loc })
            }
        }
    }

    fn block(&mut self, block: &ClassUnicode, loc: Loc) -> Expr {
        if let [only] = block.ranges()
            && only.start() == only.end()
        {
            return self.character(only.start(), loc);
        }
        let name = Text { text: alphabet::name(block), loc };
        let token = self.draft.token(&name);
        if token.pattern.is_none() {
            token.pattern = Some(Pattern::Regex(Text { text: alphabet::regex(block), loc }));
            // The title outlives the name, which `import` has to change.
            token.attributes.title = Some(name.text.clone());
        }
        named(name)
    }

    fn character(&mut self, c: char, loc: Loc) -> Expr {
        let text = c.to_string();
        let name = self.terminals.entry(text.clone()).or_insert_with(|| quoted(&text));
        let name = Text { text: name.clone(), loc };
        self.draft.set_literal(&name, &text);
        named(name)
    }

    /// The name of a terminal's token, which is its first spelling.
    fn terminal_name(&mut self, lexeme: &Lexeme) -> Text {
        let text = self.terminals.entry(lexeme.text.clone()).or_insert_with(|| match lexeme.kind {
            Kind::Quoted | Kind::Angled => {
                let written = &self.scanner.text[lexeme.loc.range()];
                // With no escapes, `"\n"` would be spelled as `character` spells a line end.
                let is_misleading = written.starts_with('"') && lexeme.text.contains('\\');
                if is_misleading { quoted(&lexeme.text) } else { written.to_owned() }
            }
            // A bare `$` is the end of the input wherever tokens are listed.
            _ if lexeme.text == "$" => quoted("$"),
            _ => lexeme.text.clone(),
        });
        Text { text: text.clone(), loc: lexeme.loc }
    }

    fn terminal(&mut self, lexeme: &Lexeme) -> Expr {
        let name = self.terminal_name(lexeme);
        if self.draft.find_token(&name.text).is_none() && !self.declared.contains(&*lexeme.text) {
            self.report_missing_rule(lexeme);
        }
        self.draft.set_literal(&name, &lexeme.text);
        named(name)
    }

    /// Says so if a new terminal looks like a rule that was forgotten or misspelled.
    fn report_missing_rule(&mut self, lexeme: &Lexeme) {
        let text = lexeme.text.as_str();
        // A name in capitals is a token by convention.
        if text.trim_end_matches('\'').chars().count() > 1 && !text.contains(char::is_lowercase) {
            return;
        }
        let start = &self.draft.document.rules[0].name.text;
        let is_like_rules = self.names.is_bare(start)
            && start.starts_with(char::is_uppercase)
            && text.starts_with(char::is_uppercase);
        let stands_out = is_like_rules
            || self.style.is_standard() && !self.style.is_declared
            || self.style.is_extended() && self.is_near_rule(text);
        let diagnostic = match lexeme.kind {
            Kind::Angled => Diagnostic::error(format!("there is no rule `<{text}>`")),
            Kind::Word if stands_out => {
                Diagnostic::warning(format!("`{text}` has no rule, so it is read as a terminal"))
            }
            _ => return,
        };
        let mut diagnostic = diagnostic.at(lexeme.loc, "");
        if self.diagnostics.may_suggest(self.names.count()) {
            diagnostic = diagnostic.suggest(text, self.names.all().filter(|rule| rule.len() > 2));
        }
        let spelling = match lexeme.kind {
            Kind::Word if text.contains(' ') => format!("<{text}>"),
            _ => self.scanner.text[lexeme.loc.range()].to_owned(),
        };
        let help = format!("if it is a terminal, declare it: `%token {spelling}`");
        self.diagnostics.push(diagnostic.help(help));
    }

    fn is_near_rule(&self, text: &str) -> bool {
        // Searching all rules for each of many terminals would take quadratic time.
        const MOST_PAIRS: usize = 200_000;
        text.len() > 3
            && self.terminals.len() * self.names.count() < MOST_PAIRS
            && closest(text, self.names.all().filter(|name| self.names.is_bare(name))).is_some()
    }

    fn rule_name(&self, lexeme: &Lexeme) -> Option<Text> {
        Some(Text { text: self.names.rule(lexeme)?.to_owned(), loc: lexeme.loc })
    }

    fn level_member(&mut self, lexeme: &Lexeme) -> Expr {
        named(self.rule_name(lexeme).unwrap_or_else(|| self.terminal_name(lexeme)))
    }

    fn declaration(&mut self, declaration: &Declaration, starts: &mut Vec<Text>) -> Result<()> {
        let Declaration { directive, symbols } = declaration;
        let Some(last) = symbols.last() else {
            let error = Diagnostic::error(format!("`{}` needs a symbol", directive.text));
            return Err(error.at(directive.loc, ""));
        };
        if let Some(class) = symbols.iter().find(|symbol| matches!(symbol.kind, Kind::Class(_))) {
            let error = Diagnostic::error("a declaration takes terminals, and no character class");
            return Err(error.at(class.loc, "list its characters in quotes"));
        }
        let associativity = match directive.text.as_str() {
            "%left" => Associativity::Left,
            "%right" => Associativity::Right,
            "%nonassoc" => Associativity::Nonassoc,
            "%precedence" => Associativity::Level,
            "%start" => {
                starts
                    .extend(symbols.iter().map(|s| self.rule_name(s).unwrap_or_else(|| s.name())));
                return Ok(());
            }
            _ => {
                for lexeme in symbols {
                    let name = self.terminal_name(lexeme);
                    self.draft.set_literal(&name, &lexeme.text);
                }
                return Ok(());
            }
        };
        let members = symbols.iter().map(|lexeme| self.level_member(lexeme)).collect();
        let loc = directive.loc.to(last.loc);
        self.draft.document.precedence.push(Level { associativity, members, loc });
        Ok(())
    }

    /// Skips the white space that no class matches.
    fn skip_white_space(&mut self, loc: Loc) {
        let (matched, skipped): (Vec<char>, Vec<char>) =
            WHITE_SPACE.chars().partition(|&c| contains(&self.in_classes, c));
        if matched.is_empty() {
            self.draft.skip_white_space(loc);
        } else if !skipped.iter().all(|c| self.terminals.contains_key(&c.to_string())) {
            let mut class = ClassUnicode::empty();
            skipped.into_iter().for_each(|c| class.union(&class_of(c)));
            self.draft.skip(alphabet::regex(&class), loc);
        }
    }
}
