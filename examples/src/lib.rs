//! Small grammars, each showing one thing that real languages need. Each folder has a grammar, and
//! a module whose doc comment uses it.

pub mod arena;
pub mod error_nodes;
pub mod indentation;
pub mod interpolation;
pub mod logos_lexer;
pub mod semicolons;
pub mod soft;
pub mod sql;
pub mod two_hooks;
pub mod typedefs;
