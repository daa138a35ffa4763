//! What the text of one file declares and mentions, and where.
//!
//! The reader's lossless tree says where items and alternatives start and end. Inside those, the
//! index reads plain lexemes. So it treats sound and faulty text alike, and an alternative that is
//! half typed still has its names.

mod alternatives;
mod builder;
mod items;
mod model;
#[cfg(test)]
mod tests;
mod variables;
mod words;

pub use items::index;
pub use model::{Alternative, Index, Item, ItemKind, Mention, Namespace, Role, Zone};
pub use variables::{expects_member, may_use};
