//! Threads for long work, the cancelling of such work, and panics that must not end the server.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::pipeline::LARGE_STACK;

/// Starts a thread that nobody waits for, with the stack that reading a grammar needs.
pub fn spawn(work: impl FnOnce() + Send + 'static) -> std::io::Result<()> {
    std::thread::Builder::new().stack_size(LARGE_STACK).spawn(work).map(drop)
}

/// Runs one piece of work. If it panics, the result is the message, and the server lives on.
pub fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    let result = catch_unwind(AssertUnwindSafe(work));
    // `syn` keeps a copy of all Rust that a thread has read, until it is told to forget.
    proc_macro2::extra::invalidate_current_thread_spans();
    result.map_err(|panic| {
        let text = panic.downcast_ref::<&str>().map(|text| (*text).to_owned());
        let text = text.or_else(|| panic.downcast_ref::<String>().cloned()).unwrap_or_default();
        format!("lrbuild has a bug; please report it with this grammar: {text}")
    })
}

/// Whoever wants some work of another thread holds this. To drop it cancels the work.
#[derive(Default)]
pub struct CancelOnDrop(CancelToken);

/// The worker holds this, and asks it whether the work is still wanted.
#[derive(Clone, Default)]
pub struct CancelToken(Arc<AtomicBool>);

impl CancelOnDrop {
    pub fn token(&self) -> CancelToken {
        self.0.clone()
    }
}

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.0.store(true, Ordering::Relaxed);
    }
}

impl CancelToken {
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
