//! The manual. This module holds only documentation, and no program can import it.
//!
//! | To | Read |
//! |---|---|
//! | Start | [Tutorial](tutorial), [Choosing what a parser builds](values) |
//! | Handle strings, comments, keywords, line ends or scopes; test and publish | [Recipes](recipes) |
//! | Look up what a `.lr` file can say | [The language](language), [Lexing](lexing) |
//! | Get a grammar to build | [Conflicts](conflicts), [Forks](forks) |
//! | Call a parser | [The generated module](generated_api), [Syntax errors](errors), [Trees](trees) |
//! | Set up the build | [Configuration](configuration), [Limits](limits) |
//! | Use the tools | [The command](command), [Editors](editors) |
//! | Learn or teach parsing | [From FIRST sets to the LALR table](first_to_lalr), [Workbench](workbench) |
//! | Bring a grammar along | [From LALRPOP](from_lalrpop), [From yacc](from_yacc), [Yacc, CUP and BNF](notations) |
//! | Choose a tool | [Comparison](comparison), [Performance](performance) |
#![allow(rustdoc::invalid_rust_codeblocks, reason = "grammars are coloured as if they were Rust")]

// `docs` is a symbolic link to the repository's folder, and `cargo package` copies the files in.
// The pages link to each other as files, which `links.js` turns into links between these modules.
macro_rules! pages {
    ($($module:ident = $file:literal,)*) => {$(
        #[doc = include_str!(concat!("../../docs/", $file))]
        #[doc = concat!("\n<script>", include_str!("links.js"), "</script>")]
        pub mod $module {}
    )*};
}

pages! {
    command = "command.md",
    comparison = "comparison.md",
    configuration = "configuration.md",
    conflicts = "conflicts.md",
    editors = "editors.md",
    errors = "errors.md",
    first_to_lalr = "first-to-lalr.md",
    forks = "forks.md",
    from_lalrpop = "from-lalrpop.md",
    from_yacc = "from-yacc.md",
    generated_api = "generated-api.md",
    language = "language.md",
    lexing = "lexing.md",
    limits = "limits.md",
    notations = "notations.md",
    performance = "performance.md",
    recipes = "recipes.md",
    trees = "trees.md",
    tutorial = "tutorial.md",
    values = "values.md",
    workbench = "workbench.md",
}
