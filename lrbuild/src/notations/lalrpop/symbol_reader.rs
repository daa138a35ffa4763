//! Reads one symbol of an alternative, with the angle brackets around it.

use super::cursor::Cursor;
use super::tree::{Marker, Selection, Symbol, SymbolId, SymbolKind};
use crate::diagnostic::Diagnostic;
use crate::notations::scanner::Result;
use crate::syntax::tree::Repeat;

/// How deep symbols may nest in groups, arguments and repetitions.
const DEEPEST: usize = 40;

pub struct SymbolReader<'r, 'a> {
    pub cursor: &'r mut Cursor<'a>,
    pub next_id: &'r mut SymbolId,
}

impl SymbolReader<'_, '_> {
    /// `depth` is the number of symbols around this one.
    pub fn symbol(&mut self, depth: usize) -> Result<Symbol> {
        if !self.cursor.eat("<") {
            return self.repetition(depth);
        }
        let selection = self.selection()?;
        let symbol = self.repetition(depth)?;
        self.cursor.expect(">")?;
        if depth > 0 && selection != Selection::Chosen {
            let error = Diagnostic::error("a symbol in a group or an argument cannot have a name");
            return Err(error.at(symbol.loc, ""));
        }
        Ok(Symbol { selection, ..symbol })
    }

    /// Reads what follows a `<`, up to the symbol.
    fn selection(&mut self) -> Result<Selection> {
        let cursor = &mut *self.cursor;
        let (start, is_tuple) = (cursor.at, cursor.is("("));
        let is_mut = cursor.eat("mut");
        let name = if is_tuple { None } else { cursor.name().ok() };
        if is_tuple {
            cursor.skip();
        }
        let pattern = cursor.words_since(start).text;
        match name {
            Some(name) if cursor.eat(":") => Ok(Selection::Named { name: name.text, is_mut }),
            None if is_tuple && cursor.eat(":") => Ok(Selection::Tuple(pattern)),
            _ if is_mut => Err(cursor.expected("a name and `:`")),
            _ => {
                cursor.at = start;
                Ok(Selection::Chosen)
            }
        }
    }

    fn repetition(&mut self, mut depth: usize) -> Result<Symbol> {
        let start = self.cursor.at;
        self.check_depth(depth)?;
        let kind = self.primary(depth)?;
        let mut symbol = self.numbered(kind, start);
        let repeats = [("?", Repeat::Optional), ("*", Repeat::Any), ("+", Repeat::Some)];
        while let Some((_, repeat)) = repeats.into_iter().find(|(sign, _)| self.cursor.eat(sign)) {
            depth += 1;
            self.check_depth(depth)?;
            symbol = self.numbered(SymbolKind::Repeat(Box::new(symbol), repeat), start);
        }
        Ok(symbol)
    }

    fn check_depth(&self, depth: usize) -> Result<()> {
        if depth <= DEEPEST {
            return Ok(());
        }
        let message = format!("symbols nest more than {DEEPEST} deep");
        Err(Diagnostic::error(message).at(self.cursor.loc(), ""))
    }

    fn numbered(&mut self, kind: SymbolKind, start: usize) -> Symbol {
        *self.next_id += 1;
        let loc = self.cursor.since(start);
        Symbol { id: *self.next_id - 1, loc, selection: Selection::None, kind }
    }

    fn primary(&mut self, depth: usize) -> Result<SymbolKind> {
        if self.cursor.is_at_quote() {
            return self.cursor.terminal().map(SymbolKind::Quoted);
        }
        if self.cursor.eat("!") {
            return Ok(SymbolKind::Error);
        }
        if self.cursor.eat("@") {
            let markers = [("L", Marker::Left), ("R", Marker::Right)];
            let marker = markers.into_iter().find(|(letter, _)| self.cursor.eat(letter));
            return Ok(SymbolKind::Marker(
                marker.ok_or_else(|| self.cursor.expected("`L` or `R`"))?.1,
            ));
        }
        let mut inner = Vec::new();
        if self.cursor.eat("(") {
            while !self.cursor.eat(")") {
                inner.push(self.symbol(depth + 1)?);
            }
            return Ok(SymbolKind::Group(inner));
        }
        let name = self.cursor.name().map_err(|_| self.cursor.expected("a symbol"))?.text;
        // With a space before it, a `<` starts the next symbol.
        if self.cursor.touches() && self.cursor.eat("<") {
            while !self.cursor.eat(">") {
                inner.push(self.symbol(depth + 1)?);
                if !self.cursor.eat(",") && !self.cursor.is(">") {
                    return Err(self.cursor.expected("`,` or `>`"));
                }
            }
        }
        Ok(SymbolKind::Name(name, inner))
    }
}
