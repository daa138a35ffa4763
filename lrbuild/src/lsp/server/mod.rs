//! The protocol, and the loop that owns all state.

mod events;
mod notifications;
mod programs;
mod requests;
mod session;
mod state;
mod transport;

#[cfg(any(test, fuzzing))]
pub use requests::ON_DOCUMENTS;
#[cfg(any(test, fuzzing))]
pub use session::Session;
pub use session::serve;
