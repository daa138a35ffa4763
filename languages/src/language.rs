//! What the program and the tests need of each language.

use std::fmt::Debug;

use lrbuild_runtime::{Kind, ParseError, Span, Tree};

use crate::error::SyntaxError;

/// How deep an AST may be. Generated files have chains of thousands of operators, each a level.
pub const MAX_DEPTH: usize = 200_000;

/// Walking or dropping an AST takes less than this for each level, even without optimisation.
const STACK_BYTES_PER_LEVEL: usize = 4096;

/// A programming language.
pub trait Language {
    /// The generated `SyntaxKind`.
    type Kind: Kind + Debug;

    /// The text of a file. By default that is any of Unicode's encodings, or else Latin-1.
    ///
    /// # Errors
    /// If the bytes are not text in an encoding that the language allows.
    fn decode(bytes: &[u8]) -> Result<String, SyntaxError> {
        match lrbuild_runtime::decode(bytes) {
            Ok(decoded) => Ok(decoded.text),
            Err(error) => Err(SyntaxError::new(Span::new(0, 0), error.to_string())),
        }
    }

    /// Builds the AST, up to [`MAX_DEPTH`], and applies the rules that the grammar does not state.
    /// For a text that may nest deeply, call it [`with_large_stack`].
    ///
    /// # Errors
    /// The first syntax error.
    fn check(text: &str) -> Result<(), SyntaxError>;

    /// The lossless tree, and all the errors that the grammar finds.
    fn tree(text: &str) -> (Tree<'_, Self::Kind>, Vec<ParseError>);
}

/// Runs `work` on a thread whose stack holds the recursion over an AST of [`MAX_DEPTH`]. The stack
/// takes memory only as far as it is used.
///
/// # Panics
/// If `work` does, or if the system refuses the thread.
pub fn with_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(MAX_DEPTH * STACK_BYTES_PER_LEVEL);
        let thread = builder.spawn_scoped(scope, work).expect("the system refused a thread");
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
