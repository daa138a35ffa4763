//! The three projects, and the edits that switch each to lrbuild. None of those touches the grammar.

use anyhow::Result;
use bench::project::dependency;

use crate::package::Package;

pub struct Project {
    /// Its copies are called `NAME-original` and `NAME-port`.
    pub name: &'static str,
    /// The name and the version on crates.io.
    pub package: (&'static str, &'static str),
    /// The grammar's path, without its extension.
    pub grammar: &'static str,
    /// Gives the driver what it needs of the crate, before the port is made.
    pub add_probe: fn(&mut Package) -> Result<()>,
    pub change_glue: fn(&mut Package) -> Result<()>,
}

pub const PROJECTS: [Project; 3] = [
    Project {
        name: "solang",
        package: ("solang-parser", "0.3.5"),
        grammar: "src/solidity",
        add_probe: |it| {
            it.put("probe.rs", include_str!("../../../ports/probes/solang.rs"));
            it.append("src/lib.rs", "#[doc(hidden)]\n#[path = \"../probe.rs\"]\npub mod probe;\n")
        },
        change_glue: solang,
    },
    Project {
        name: "starlark",
        package: ("starlark_syntax", "0.13.0"),
        grammar: "src/syntax/grammar",
        add_probe: |it| {
            it.put("src/syntax/probe.rs", include_str!("../../../ports/probes/starlark.rs"));
            it.append("src/syntax.rs", "#[doc(hidden)]\npub mod probe;\n")?;
            it.append("src/lib.rs", "pub use syntax::probe;\n")
        },
        change_glue: starlark,
    },
    Project {
        name: "rustpython",
        package: ("rustpython-parser", "0.4.0"),
        grammar: "src/python",
        add_probe: |_| Ok(()),
        change_glue: rustpython,
    },
];

const BUILD_SCRIPT: &str = "fn main() {\n    lrbuild::build().unwrap();\n}\n";
const ERRORS: &str = include_str!("../../../ports/glue/errors.rs");

/// The end of an item at the top level.
const END_OF_ITEM: &str = "\n}\n";

pub fn change_manifest(it: &mut Package) -> Result<()> {
    it.remove_block("Cargo.toml", "[dependencies.lalrpop-util]", "\n\n")?;
    it.remove_block("Cargo.toml", "[build-dependencies.lalrpop]", "\n\n")?;
    it.append("Cargo.toml", &format!("[dependencies]\n{}", dependency("lrbuild-runtime")))?;
    it.append("Cargo.toml", &format!("[build-dependencies]\n{}", dependency("lrbuild")))
}

fn solang(it: &mut Package) -> Result<()> {
    it.put("build.rs", BUILD_SCRIPT);
    it.put("src/glue.rs", &[include_str!("../../../ports/glue/solang.rs"), ERRORS].concat());
    it.append("src/lib.rs", "mod glue;\n")?;
    it.replace("src/lib.rs", "lalrpop_util", "crate::glue")?;
    for file in ["src/lib.rs", "src/tests.rs", "probe.rs"] {
        it.replace(file, "solidity::SourceUnitParser::new()", "glue::Parser")?;
    }
    it.replace("src/tests.rs", "crate::solidity;", "crate::glue;")?;
    it.append("probe.rs", include_str!("../../../ports/probes/solang_strict.rs"))
}

fn starlark(it: &mut Package) -> Result<()> {
    it.put("build.rs", BUILD_SCRIPT);
    it.put(
        "src/syntax/glue.rs",
        &[include_str!("../../../ports/glue/starlark.rs"), ERRORS].concat(),
    );
    it.append("src/syntax.rs", "mod glue;\n")?;
    it.replace("src/syntax/probe.rs", "grammar::StarlarkParser::new().", "glue::")?;
    let caller = "src/syntax/module.rs";
    it.replace(caller, "lalrpop_util", "super::glue")?;
    it.replace(caller, "UnrecognizedEOF", "UnrecognizedEof")?;
    it.replace(caller, "StarlarkParser::new().", "super::glue::")?;
    it.remove_lines(caller, "StarlarkParser")
}

fn rustpython(it: &mut Package) -> Result<()> {
    for function in ["fn main", "fn requires_lalrpop", "fn try_lalrpop", "fn sha_equal"] {
        it.remove_block("build.rs", function, END_OF_ITEM)?;
    }
    let keywords = "    gen_phf(Path::new(&std::env::var(\"OUT_DIR\").unwrap()));\n}";
    it.append("build.rs", &BUILD_SCRIPT.replace('}', keywords))?;
    it.remove("src/python.rs");
    it.remove_block("src/lib.rs", "mod python", END_OF_ITEM)?;
    it.append("src/lib.rs", "mod glue;\nlrbuild_runtime::include_parser!(python);\n")?;
    it.put("src/glue.rs", &[include_str!("../../../ports/glue/rustpython.rs"), ERRORS].concat());
    it.remove_lines("src/parser.rs", "    python,")?;
    it.replace("src/parser.rs", "python::TopParser::new()", "crate::glue::Parser")?;
    ["src/parser.rs", "src/string.rs"]
        .iter()
        .try_for_each(|file| it.replace(file, "lalrpop_util", "crate::glue"))
}
