//! `lrbuild fmt`

use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow};
use clap::Args;

use super::files::{cannot_write, is_stdin, name_of, read};
use super::{Outcome, Stop, output};
use crate::base::files::write_atomically;
use crate::diagnostic::Diagnostics;
use crate::format::{encode_like, format, load_alone};
use crate::notations;
use crate::settings::Limits;
use crate::source::FileId;
use crate::syntax::tree::Notation;

/// Formats .lr files in place
#[derive(Args)]
#[command(after_help = "\
Examples:
  lrbuild fmt src/*.lr
  lrbuild fmt --check src/calc.lr
  lrbuild fmt - < src/calc.lr")]
pub struct Fmt {
    /// The files, or `-` to go from standard input to standard output
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Write nothing; show what would change, and exit with 1 if anything would
    #[arg(long)]
    check: bool,
    /// The most bytes that a file may have
    #[arg(long, value_name = "N", default_value_t = Limits::default().file_bytes, help_heading = "Limits")]
    max_file_bytes: usize,
}

impl Fmt {
    /// Goes through all files whatever becomes of each, and ends as the worst of them did.
    pub fn run(self) -> Outcome {
        let mut is_faulty = false;
        let mut wrong_call = None;
        for path in &self.files {
            match self.file(path) {
                Ok(()) | Err(Stop::PipeClosed) => {}
                Err(Stop::Faulty) => is_faulty = true,
                Err(Stop::WrongCall(error)) => {
                    if let Some(earlier) = wrong_call.replace(error) {
                        output::say(&format!("error: {earlier:#}"));
                    }
                }
            }
        }
        output::verdict(wrong_call.map_or(Ok(()), |error| Err(error.into())), is_faulty)
    }

    fn file(&self, path: &Path) -> Outcome {
        let limits = Limits { file_bytes: self.max_file_bytes, ..Limits::default() };
        let saved = read(path, limits.file_bytes)?;
        if notations::of_extension(path).is_some_and(|notation| notation != Notation::Lr)
            || notations::lalrpop::is_lalrpop(path, &[])
        {
            let why = "only .lr files are formatted; `lrbuild import` writes one";
            return Err(anyhow!("cannot format `{}`: {why}", path.display()).into());
        }
        let mut faults = Diagnostics::default();
        let sources = load_alone(name_of(path), &saved, &limits, &mut faults).sources;
        let file = FileId(0);
        let mut formatted = String::new();
        if !faults.has_errors() {
            match format(file, &sources.files[file].text) {
                Ok(text) => formatted = text,
                Err(errors) => errors.into_iter().for_each(|error| faults.push(error)),
            }
        }
        if faults.has_errors() {
            output::say_diagnostics(&faults, &sources);
            return Err(Stop::Faulty);
        }

        let source = &sources.files[file];
        let bytes = encode_like(&saved, &sources, file, &formatted);
        if is_stdin(path) && !self.check {
            output::print_with(|out| out.write_all(&bytes))
        } else if bytes == saved {
            Ok(())
        } else if self.check {
            output::verdict(
                output::print(&difference(&source.name, &source.text, &formatted)),
                true,
            )
        } else {
            Ok(replace(path, &bytes).with_context(|| cannot_write(path))?)
        }
    }
}

fn difference(name: &str, old: &str, new: &str) -> String {
    if old == new {
        return format!("{name}: its lines do not all end alike\n");
    }
    output::difference(name, old, new)
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // A rename would succeed on a file that its owner has protected.
    if path.metadata()?.permissions().readonly() {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
    }
    write_atomically(path, bytes)
}
