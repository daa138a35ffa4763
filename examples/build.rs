//! Generates the parsers.

fn main() -> lrbuild::Result<()> {
    lrbuild::build()
}
