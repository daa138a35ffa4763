//! How a command ends.

/// Why a command ends early.
pub enum Stop {
    /// The grammar or the input is faulty, and that has been reported.
    Faulty,
    /// The arguments make no sense, or name a file that cannot be read or written.
    WrongCall(anyhow::Error),
    /// Nobody reads the output any more.
    PipeClosed,
}

impl From<anyhow::Error> for Stop {
    fn from(error: anyhow::Error) -> Self {
        Self::WrongCall(error)
    }
}

pub type Outcome<T = ()> = Result<T, Stop>;
