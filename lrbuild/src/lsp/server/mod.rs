//! The protocol, and the loop that owns all state.

mod events;
mod notifications;
mod programs;
mod requests;
mod session;
mod state;
mod transport;

#[cfg(any(test, lrbuild_fuzz))]
pub use requests::ON_DOCUMENTS;
#[cfg(any(test, lrbuild_fuzz))]
pub use session::Session;
pub use session::serve;
