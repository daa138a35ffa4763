//! Reads a LALRPOP file, up to its first error. What a `#[cfg]` turns off becomes comments, and a
//! rule with `#[precedence]` becomes its tiers.

use super::cursor::Cursor;
use super::output::{MARK, commented_out};
use super::symbol_reader::SymbolReader;
use super::tiers;
use super::tree::{
    Action, Alternative, Associativity, Comments, Condition, Conversion, Extern, Grammar, Item,
    MatchEntry, MatchKind, Rule, Selection, Symbol, SymbolId,
};
use super::words::Attribute;
use crate::base::text::on_one_line;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::notations::scanner::Result;
use crate::source::Loc;
use crate::syntax::rust::LexemeKind;
use crate::syntax::tree::Text;

pub fn read(
    cursor: Cursor<'_>,
    features: &[String],
    diagnostics: &mut Diagnostics,
) -> Result<Grammar> {
    let mut reader =
        Reader { cursor, features, diagnostics, grammar: Grammar::default(), symbols: 0 };
    while reader.cursor.kind().is_some() {
        reader.item()?;
    }
    if reader.grammar.header.loc.is_none() {
        return Err(reader.cursor.expected("`grammar;`"));
    }
    reader.grammar.items.push((reader.cursor.open_comments(), Item::End));
    Ok(reader.grammar)
}

/// Whether the file starts as a LALRPOP grammar does, up to the `;` of its `grammar`.
pub fn has_header(cursor: Cursor<'_>) -> bool {
    let (diagnostics, grammar) = (&mut Diagnostics::default(), Grammar::default());
    let mut reader = Reader { cursor, features: &[], diagnostics, grammar, symbols: 0 };
    while reader.grammar.header.loc.is_none() {
        if reader.item().is_err() {
            return false;
        }
    }
    true
}

struct Reader<'a, 'd> {
    cursor: Cursor<'a>,
    features: &'d [String],
    diagnostics: &'d mut Diagnostics,
    grammar: Grammar,
    /// The id of the next symbol.
    symbols: SymbolId,
}

impl Reader<'_, '_> {
    fn item(&mut self) -> Result<()> {
        let mut comments = self.cursor.open_comments();
        let start = self.cursor.at;
        let item = if self.cursor.eat("#!") {
            self.cursor.skip();
            Item::ModuleAttribute(self.cursor.words_since(start))
        } else if self.cursor.is("use") {
            let code = self.cursor.code();
            self.cursor.expect(";")?;
            Item::Use(Text { text: code.text + ";", ..code })
        } else if self.grammar.header.loc.is_none() {
            self.header()?;
            Item::Header
        } else if self.cursor.is("extern") {
            self.external(&mut comments)?;
            Item::Extern
        } else if self.cursor.is("match") {
            self.matches()?;
            Item::Match
        } else {
            return self.rule(comments);
        };
        self.grammar.items.push((self.cursor.close_comments(comments), item));
        Ok(())
    }

    fn header(&mut self) -> Result<()> {
        let cursor = &mut self.cursor;
        // These choose how LALRPOP builds and writes its tables, and not what they accept.
        let known = ["LALR", "table_driven", "recursive_ascent", "test_all"];
        if let Some(other) = cursor.attributes()?.iter().find(|it| !known.contains(&&*it.name)) {
            return Err(other.misplaced());
        }
        let (start, header) = (cursor.at, &mut self.grammar.header);
        if !cursor.eat("grammar") {
            return Err(cursor.expected("`use` or `grammar`"));
        }
        if cursor.eat("<") {
            header.generics = cursor.list(">", |cursor| Ok(cursor.ty(&[",", ">"])?.text))?;
        }
        if cursor.eat("(") {
            header.parameters = cursor.list(")", |cursor| {
                let name = cursor.name()?.text;
                cursor.expect(":")?;
                Ok((name, cursor.ty(&[","])?))
            })?;
        }
        if cursor.eat("where") && !cursor.is(";") {
            header.bounds = Some(cursor.ty(&[])?);
        }
        header.loc = Some(cursor.since(start));
        cursor.expect(";")
    }

    /// Whether a `#[cfg]` among `attributes` turns off what stands at `loc`. Its text then joins
    /// `comments`, which go to whatever comes next.
    fn turns_off(&mut self, attributes: &[Attribute], loc: Loc, comments: &Comments) -> bool {
        let mut conditions = attributes.iter().filter(|attribute| attribute.name == "cfg");
        let Some(last) = conditions.clone().next_back() else { return false };
        let failed = conditions.find(|condition| !condition.holds(self.features));
        let message = match failed {
            Some(_) => "this is turned off, and is kept only as a comment",
            None => "this is turned on, and now stays on",
        };
        self.diagnostics.push(
            Diagnostic::warning(message)
                .at(failed.unwrap_or(last).loc, "`.lr` has no `#[cfg]`")
                .help("`--features a,b` says which features are on"),
        );
        if failed.is_some() {
            let mut lines = comments.before.clone();
            lines.push(format!("{MARK} this was turned off."));
            lines.extend(commented_out(self.cursor.text, loc));
            lines.extend(comments.after.iter().cloned());
            self.cursor.leave_comments(lines);
        }
        failed.is_some()
    }

    /// Adds a mark to `comments` for each `#[cfg]` among `attributes`, all of which hold.
    fn mark_turned_on(&self, attributes: &[Attribute], comments: &mut Comments) {
        for condition in attributes.iter().filter(|attribute| attribute.name == "cfg") {
            let condition = on_one_line(&self.cursor.text[condition.loc.range()]);
            comments.before.push(format!("{MARK} this was on only with `{condition}`."));
        }
    }

    fn external(&mut self, comments: &mut Comments) -> Result<()> {
        if self.grammar.external.is_some() {
            return Err(Diagnostic::error("this is a second `extern`").at(self.cursor.loc(), ""));
        }
        self.cursor.skip();
        self.cursor.expect("{")?;
        let mut external = Extern::default();
        while !self.cursor.eat("}") {
            if external.token.is_none() && self.cursor.eat("enum") {
                external.token = Some(self.cursor.ty(&["{"])?);
                self.cursor.expect("{")?;
                self.cursor.add_comments(comments);
                while !self.cursor.is("}") {
                    external.conversions.extend(self.conversion()?);
                }
                external.last_comments = self.cursor.open_comments();
                self.cursor.skip();
                continue;
            }
            self.cursor.expect("type")?;
            let slot = match self.cursor.peek(0) {
                "Location" => &mut external.location,
                "Error" => &mut external.error,
                _ => return Err(self.cursor.expected("`Location` or `Error`")),
            };
            self.cursor.skip();
            self.cursor.expect("=")?;
            *slot = Some(self.cursor.ty(&[])?);
            self.cursor.expect(";")?;
        }
        self.grammar.external = Some(external);
        Ok(())
    }

    /// Steps over the comma after an entry of a block, which the last need not have.
    fn end_entry(&mut self, comments: Comments) -> Result<Comments> {
        if !self.cursor.eat(",") && !self.cursor.is("}") {
            return Err(self.cursor.expected("`,` or `}`"));
        }
        Ok(self.cursor.close_comments(comments))
    }

    fn conversion(&mut self) -> Result<Option<Conversion>> {
        let comments = self.cursor.open_comments();
        let start = self.cursor.at;
        let attributes = self.cursor.attributes()?;
        let terminal = self.cursor.terminal()?;
        self.cursor.expect("=>")?;
        let (pattern, payloads, is_constant) = self.pattern()?;
        let loc = self.cursor.since(start);
        let mut comments = self.end_entry(comments)?;
        if self.turns_off(&attributes, loc, &comments) {
            return Ok(None);
        }
        self.mark_turned_on(&attributes, &mut comments);
        let pattern = Text { text: pattern, loc };
        Ok(Some(Conversion { comments, terminal, pattern, payloads, is_constant }))
    }

    /// The pattern of a conversion, its payloads, and whether it is a constant.
    fn pattern(&mut self) -> Result<(String, Vec<Text>, bool)> {
        let cursor = &mut self.cursor;
        // A word is `None` where the pattern has a `_` of its own.
        let (mut words, mut payloads, mut depth) = (Vec::new(), Vec::new(), 0);
        let mut is_constant = true;
        while depth > 0 || !(cursor.is_at_end() || cursor.is(",")) {
            if !words.is_empty() && !cursor.touches() {
                words.push(Some(" "));
            }
            is_constant &= !["<", "_", ".."].iter().any(|hole| cursor.is(hole));
            if cursor.eat("<") {
                payloads.push(cursor.ty(&[">"])?);
                cursor.expect(">")?;
                words.push(Some("_"));
                continue;
            }
            match cursor.kind() {
                Some(LexemeKind::Open(..)) => depth += 1,
                Some(LexemeKind::Close) => depth -= 1,
                _ => {}
            }
            words.push(Some(cursor.peek(0)).filter(|word| *word != "_"));
            cursor.at += 1;
        }
        if words.is_empty() {
            return Err(cursor.expected("a pattern"));
        }
        let (mut pattern, mut ignored) = (String::new(), 0);
        for word in words {
            if word.is_some() || payloads.is_empty() {
                pattern += word.unwrap_or("_");
            } else {
                // A `_` would mark a value, and a plain variable would move out of the token.
                pattern += &format!("ref _{ignored}");
                ignored += 1;
            }
        }
        Ok((pattern, payloads, is_constant))
    }

    fn matches(&mut self) -> Result<()> {
        if !self.grammar.matches.is_empty() {
            return Err(Diagnostic::error("this is a second `match`").at(self.cursor.loc(), ""));
        }
        while self.cursor.eat(if self.grammar.matches.is_empty() { "match" } else { "else" }) {
            self.cursor.expect("{")?;
            let mut entries = Vec::new();
            while !self.cursor.eat("}") {
                let comments = self.cursor.open_comments();
                let start = self.cursor.at;
                let kind = self.match_kind()?;
                let loc = self.cursor.since(start);
                entries.push(MatchEntry { comments: self.end_entry(comments)?, loc, kind });
            }
            self.grammar.matches.push(entries);
        }
        Ok(())
    }

    fn match_kind(&mut self) -> Result<MatchKind> {
        let cursor = &mut self.cursor;
        if cursor.eat("_") {
            return Ok(MatchKind::Rest);
        }
        if !cursor.is_at_quote() {
            return Err(cursor.expected("a string, a regex or `_`"));
        }
        let pattern = cursor.terminal()?;
        if !cursor.eat("=>") {
            Ok(MatchKind::Token(pattern.clone(), pattern))
        } else if cursor.eat("{") {
            cursor.expect("}").map(|()| MatchKind::Skip(pattern))
        } else {
            Ok(MatchKind::Token(pattern, cursor.terminal()?))
        }
    }

    fn rule(&mut self, mut comments: Comments) -> Result<()> {
        let start = self.cursor.at;
        let attributes = self.cursor.attributes()?;
        if let Some(other) = attributes.iter().find(|it| !matches!(&*it.name, "inline" | "cfg")) {
            return Err(other.misplaced());
        }
        let mut rule = self.head()?;
        rule.is_inline = attributes.iter().any(|attribute| attribute.name == "inline");
        self.cursor.add_comments(&mut comments);
        let body = self.cursor.at;
        if self.cursor.eat("{") {
            while !self.cursor.is("}") {
                rule.alternatives.extend(self.alternative(true)?);
            }
            rule.last_comments = self.cursor.open_comments();
            self.cursor.skip();
            rule.is_compact = !self.cursor.text[self.cursor.since(body).range()].contains('\n');
            self.cursor.eat(";");
        } else {
            rule.alternatives.extend(self.alternative(false)?);
            self.cursor.expect(";")?;
        }
        rule.loc = self.cursor.since(start);
        let mut comments = self.cursor.close_comments(comments);
        if self.turns_off(&attributes, rule.loc, &comments) {
            return Ok(());
        }
        self.mark_turned_on(&attributes, &mut comments);
        for tier in tiers::of(rule, &mut self.symbols)? {
            let item = Item::Rule(self.grammar.rules.len());
            self.grammar.items.push((std::mem::take(&mut comments), item));
            self.grammar.rules.push(tier);
        }
        Ok(())
    }

    /// A rule up to its `=`.
    fn head(&mut self) -> Result<Rule> {
        let cursor = &mut self.cursor;
        let start = cursor.at;
        if cursor.eat("pub") && cursor.is("(") {
            cursor.skip();
        }
        let visibility = (cursor.at > start).then(|| cursor.words_since(start).text);
        let name = cursor.name().map_err(|_| cursor.expected("a rule"))?;
        let mut parameters = Vec::new();
        if cursor.eat("<") {
            parameters = cursor.list(">", |cursor| Ok(cursor.name()?.text))?;
        }
        let ty = if cursor.eat(":") { Some(cursor.ty(&["=", "{"])?) } else { None };
        cursor.expect("=")?;
        Ok(Rule {
            loc: name.loc,
            name,
            visibility,
            is_inline: false,
            parameters,
            ty,
            alternatives: Vec::new(),
            last_comments: Comments::default(),
            is_compact: true,
        })
    }

    fn alternative(&mut self, is_in_braces: bool) -> Result<Option<Alternative>> {
        let mut comments = self.cursor.open_comments();
        let start = self.cursor.at;
        let attributes = self.cursor.attributes()?;
        let (level, side) = precedence(&attributes)?;
        let mut symbols = Vec::new();
        while !(self.cursor.is_at_end()
            || [",", ";", "=>", "if"].iter().any(|it| self.cursor.is(it)))
        {
            symbols.push(self.symbol()?);
        }
        let condition = if self.cursor.eat("if") { Some(self.condition()?) } else { None };
        let action = self.action(&mut symbols)?;
        if symbols.is_empty() && action.is_none() {
            return Err(self.cursor.expected("a symbol or `=>`"));
        }
        let loc = self.cursor.since(start);
        if is_in_braces {
            comments = self.end_entry(comments)?;
        } else {
            self.cursor.add_comments(&mut comments);
        }
        if self.turns_off(&attributes, loc, &comments) {
            return Ok(None);
        }
        self.mark_turned_on(&attributes, &mut comments);
        Ok(Some(Alternative { comments, loc, level, side, symbols, condition, action }))
    }

    /// `=>@L` and `=>@R` become a marker at the end of `symbols`.
    fn action(&mut self, symbols: &mut Vec<Symbol>) -> Result<Option<Action>> {
        if !self.cursor.eat("=>") {
            return Ok(None);
        }
        if self.cursor.is("@") {
            symbols.push(Symbol { selection: Selection::Chosen, ..self.symbol()? });
            return Ok(None);
        }
        let is_fallible = self.cursor.eat("?");
        let mut code = self.cursor.code();
        if code.text.is_empty() {
            code.text = "()".to_owned();
        }
        Ok(Some(Action { code, is_fallible }))
    }

    fn condition(&mut self) -> Result<Condition> {
        let cursor = &mut self.cursor;
        let start = cursor.at;
        let parameter = cursor.name()?.text;
        let Some(sign) = ["==", "!=", "~~", "!~"].into_iter().find(|sign| cursor.eat(sign)) else {
            return Err(cursor.expected("`==`, `!=`, `~~` or `!~`"));
        };
        let (is_regex, is_negated) = (sign.ends_with('~'), sign.starts_with('!'));
        let text = cursor.string()?;
        Ok(Condition { parameter, text, is_regex, is_negated, loc: cursor.since(start) })
    }

    fn symbol(&mut self) -> Result<Symbol> {
        SymbolReader { cursor: &mut self.cursor, next_id: &mut self.symbols }.symbol(0)
    }
}

/// What the attributes of an alternative say of its level and its associativity.
fn precedence(attributes: &[Attribute]) -> Result<(Option<u32>, Option<Associativity>)> {
    let (mut level, mut side) = (None, None);
    for attribute in attributes {
        let number = attribute.argument("level").and_then(|level| level.parse().ok());
        match (attribute.name.as_str(), attribute.argument("side")) {
            ("cfg", _) => {}
            ("precedence", _) if number.is_some() => level = number,
            ("assoc", Some("left")) => side = Some(Associativity::Left),
            ("assoc", Some("right")) => side = Some(Associativity::Right),
            ("assoc", Some("none")) => side = Some(Associativity::None),
            ("assoc", Some("all")) => side = Some(Associativity::All),
            _ => return Err(attribute.misplaced()),
        }
    }
    Ok((level, side))
}
