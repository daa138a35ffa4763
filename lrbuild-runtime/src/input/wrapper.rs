//! What an input that wraps another leaves as it is.

/// Writes the methods of `Input` that do not depend on which tokens are read. Each only asks the
/// wrapped input, which is the field `input`.
macro_rules! forward_to_wrapped_input {
    () => {
        fn offset(&self, cursor: Cursor) -> usize {
            self.input.offset(cursor)
        }

        fn text(&self, token: Lexeme, cursor: Cursor) -> &str {
            self.input.text(token, cursor)
        }

        fn pass_over(
            &mut self,
            from: Cursor,
            until: Cursor,
            takes: &mut dyn FnMut(KindId) -> bool,
            visit: &mut dyn FnMut(Lexeme),
        ) {
            self.input.pass_over(from, until, takes, visit);
        }

        fn scanned(&mut self, cursor: Cursor, token: Lexeme) -> Option<Scanned<'_>> {
            self.input.scanned(cursor, token)
        }

        fn keep_cursors(&mut self, keeps: bool) -> bool {
            self.input.keep_cursors(keeps)
        }
    };
}

pub(crate) use forward_to_wrapped_input;
