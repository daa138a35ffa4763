//! The forms of BNF, and what each allows.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// No terminal is quoted, so brackets and postfix signs are terminals.
    Plain,
    /// EBNF that follows no standard, as in most textbooks.
    Informal,
    /// ISO/IEC 14977: `signed number = [minus sign], digits;`
    Iso,
    /// Wirth's notation, which Go's specification uses too: `Number = ["-"] Digit {Digit} .`
    Wirth,
    /// The notation of the XML specification: `Number ::= '-'? [0-9]+`
    W3c,
}

/// How one file is written.
#[derive(Clone, Copy)]
pub struct Style {
    pub form: Form,
    /// The file starts with `%bnf` or `%ebnf`.
    pub is_declared: bool,
    /// A bare `-` between two terms is an exception, and not a terminal.
    pub has_exceptions: bool,
    /// A bare `/` or `!` between two terms stands for `|`, as ISO 14977 allows.
    pub has_other_bars: bool,
    /// A rule goes on over the following lines however they are indented.
    pub ignores_indentation: bool,
}

impl Style {
    /// Whether bare brackets and postfix signs are operators.
    pub fn is_extended(self) -> bool {
        self.form != Form::Plain
    }

    /// Whether the form has a definition, by which every terminal is quoted.
    pub fn is_standard(self) -> bool {
        matches!(self.form, Form::Iso | Form::Wirth | Form::W3c)
    }
}
