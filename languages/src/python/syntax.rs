//! The generated parser, and the one function that its actions call.

lrbuild_runtime::include_parser!(
    /// The generated parser.
    pub parser, "python/python"
);

/// One list of `first`, `more` and `rest`.
fn joined<T>(first: T, mut more: Vec<T>, rest: Option<Vec<T>>) -> Vec<T> {
    more.insert(0, first);
    more.extend(rest.unwrap_or_default());
    more
}
