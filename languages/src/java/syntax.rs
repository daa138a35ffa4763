//! The generated parser.

lrbuild_runtime::include_parser!(
    /// The generated parser.
    pub parser, "java/java"
);
