//! Builds the grammars of version 0.1.0 with the present generator.

fn main() -> lrbuild::Result<()> {
    lrbuild::build()
}
