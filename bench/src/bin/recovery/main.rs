//! Syntax errors for the slips that people make in real Java, Python, Go and Lua, beside each
//! language's own compiler, tree-sitter and grmtools.

mod cost;
#[path = "../parsers/heap.rs"]
mod heap;
mod peers;
mod slips;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use bench::report::{Goal, Table, Targets};
use clap::Parser;
use fastrand::Rng;
use lrbuild_runtime::Location;
use peer_grmtools::loaded::{self, Lexicon, Loaded};
use real_languages::{Language, go::Go, java::Java, lua::Lua, python::Python};

use peers::Compiler;
use slips::{Kind, Slip, Token};

/// Larger files are passed over, as each slip is a parse of its whole file by each tool.
const LARGEST_FILE: usize = 40_000;
/// How many files are tried for each slip that is wanted. Some slips have no place in a language.
const TRIES_PER_SLIP: usize = 50;

/// Measures how many errors a slip gives, and how near the first is shown.
#[derive(Parser)]
struct Options {
    /// How many slips of each kind to make in each language.
    #[arg(long, default_value_t = 60, value_parser = clap::value_parser!(u16).range(1..))]
    slips: u16,
    /// The seed of the slips.
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Take the Java files in and below this folder, and not the JDK's.
    #[arg(long)]
    java: Option<PathBuf>,
    /// Show each slip for which lrbuild gives several errors, or points elsewhere.
    #[arg(long)]
    misses: bool,
}

/// A language, and the other tools that read it.
struct Subject {
    extension: &'static str,
    compiler: Compiler,
    tree_sitter: tree_sitter::Language,
    /// A yacc file of the corpus, and its tokens.
    grmtools: Option<(&'static str, Lexicon)>,
    has_goals: bool,
}

fn main() -> Result<()> {
    let (options, mut targets) = (Options::parse(), Targets::default());
    let java = match &options.java {
        Some(folder) => read(folder, "java")?,
        None => read(bench::unpacked_jdk()?.path(), "java")?,
    };
    let subject = |extension, compiler, tree_sitter, grmtools| {
        let has_goals = matches!(extension, "java" | "go");
        Subject { extension, compiler, tree_sitter, grmtools, has_goals }
    };
    let java_7 = Some(("java7.y", loaded::JAVA_7));
    subject("java", Compiler::Javac, tree_sitter_java::LANGUAGE.into(), java_7).run::<Java>(
        &java,
        &options,
        &mut targets,
    )?;
    subject("go", Compiler::Gofmt, tree_sitter_go::LANGUAGE.into(), None).run::<Go>(
        &read("/usr/share/go-1.19/src", "go")?,
        &options,
        &mut targets,
    )?;
    subject("py", Compiler::Python, tree_sitter_python::LANGUAGE.into(), None).run::<Python>(
        &read("/usr/lib/python3.11", "py")?,
        &options,
        &mut targets,
    )?;
    let lua = [read("/usr/share/nmap", "lua")?, read("/usr/share/lua", "lua")?].concat();
    subject(
        "lua",
        Compiler::Luac,
        tree_sitter_lua::LANGUAGE.into(),
        Some(("lua53.y", loaded::LUA)),
    )
    .run::<Lua>(&lua, &options, &mut targets)?;
    cost::measure(&java, &mut targets)?;
    targets.print();
    Ok(())
}

fn read(folder: impl AsRef<Path>, extension: &str) -> Result<Vec<String>> {
    let folder = folder.as_ref();
    let files = bench::files(folder, extension).with_context(|| folder.display().to_string())?;
    let texts = files.iter().filter_map(|file| std::fs::read_to_string(file).ok());
    let texts: Vec<String> = texts.filter(|text| text.len() <= LARGEST_FILE).collect();
    ensure!(!texts.is_empty(), "{} has no .{extension} file", folder.display());
    Ok(texts)
}

/// Slips that leave the text invalid, each with the text as it was.
fn make_slips<'t, L: Language>(texts: &'t [String], options: &Options) -> Vec<(Slip, &'t str)> {
    let (mut random, wanted) = (Rng::with_seed(options.seed), usize::from(options.slips));
    let mut attempt = |kind| {
        let text = &texts[random.usize(..texts.len())];
        let (tree, errors) = L::tree(text);
        let leaves =
            tree.root().descendants().filter(|it| it.is_token() && !it.text().trim().is_empty());
        let is_keyword = |kind| format!("{kind:?}").ends_with("_KW");
        let token = |it: lrbuild_runtime::Node<'_, '_, L::Kind>| Token {
            range: it.span().range(),
            is_keyword: is_keyword(it.kind()),
        };
        let slip = slips::make(kind, text, &leaves.map(token).collect::<Vec<_>>(), &mut random)?;
        (errors.is_empty() && !L::tree(&slip.text).1.is_empty()).then_some((slip, text.as_str()))
    };
    let mut slips = Vec::new();
    for kind in Kind::ALL {
        slips.extend((0..wanted * TRIES_PER_SLIP).filter_map(|_| attempt(kind)).take(wanted));
    }
    slips
}

#[derive(Default)]
struct Score {
    slips: usize,
    single: usize,
    near: usize,
}

impl Score {
    /// Each slip comes with the lines of the errors that it gave.
    fn of<'a>(outcomes: impl IntoIterator<Item = (&'a Slip, &'a Vec<usize>)>) -> Self {
        let mut score = Self::default();
        for (slip, lines) in outcomes {
            score.slips += 1;
            score.single += usize::from(lines.len() == 1);
            score.near += usize::from(lines.first().is_some_and(|it| it.abs_diff(slip.line) <= 1));
        }
        score
    }

    fn percents(&self) -> [f64; 2] {
        [self.single, self.near].map(|count| 100.0 * count as f64 / self.slips as f64)
    }

    fn row(&self, name: &str) -> [String; 4] {
        let [single, near] = self.percents().map(|percent| format!("{percent:.1}%"));
        [name.into(), self.slips.to_string(), single, near]
    }
}

impl Subject {
    fn run<L: Language>(
        &self,
        texts: &[String],
        options: &Options,
        targets: &mut Targets,
    ) -> Result<()> {
        let made = make_slips::<L>(texts, options);
        let slips = || made.iter().map(|(slip, _)| slip);
        let lines_of = |slip: &Slip| -> Vec<usize> {
            L::tree(&slip.text).1.iter().filter_map(|it| Some(it.slip_location()?.line)).collect()
        };
        let ours: Vec<Vec<usize>> = slips().map(lines_of).collect();
        let score = Score::of(slips().zip(&ours));
        let mut table =
            Table::new([self.extension, "Slips", "Exactly one error", "First within a line"]);
        table.row(score.row("lrbuild"));
        for kind in Kind::ALL {
            let of_kind = slips().zip(&ours).filter(|(slip, _)| slip.kind == kind);
            table.row(Score::of(of_kind).row(&format!("  {}", kind.name())));
        }
        let broken: Vec<&str> = slips().map(|slip| slip.text.as_str()).collect();
        let compiler = self.compiler.error_lines(&broken, self.extension)?;
        table.row(Score::of(slips().zip(&compiler)).row(self.compiler.name()));

        // These two are judged only on the files that their grammars take before the slip.
        let mut add_peer = |name: &str, error_lines: &mut dyn FnMut(&str) -> Vec<usize>| {
            let taken: Vec<&Slip> =
                made.iter().filter(|it| error_lines(it.1).is_empty()).map(|it| &it.0).collect();
            let lines: Vec<Vec<usize>> = taken.iter().map(|slip| error_lines(&slip.text)).collect();
            table.row(Score::of(taken.into_iter().zip(&lines)).row(name));
        };
        let mut parser = tree_sitter::Parser::new();
        parser.set_language(&self.tree_sitter)?;
        add_peer("tree-sitter", &mut |text| peers::tree_sitter(&mut parser, text));
        if let Some(((file, lexicon), corpus)) = self.grmtools.as_ref().zip(bench::corpus()) {
            let yacc = std::fs::read_to_string(corpus.join("yacc").join(file))?;
            let parser = Loaded::new(&yacc, lexicon).map_err(|error| anyhow!("{file}: {error}"))?;
            add_peer("grmtools", &mut |text| {
                parser.errors(text).into_iter().map(|at| Location::of(text, at).line).collect()
            });
        }
        table.print();

        if self.has_goals {
            let ([single, near], name) = (score.percents(), self.extension);
            targets.add(&format!("{name}: one error"), single, Goal::AtLeast(99.0), "%");
            targets.add(&format!("{name}: within a line"), near, Goal::AtLeast(94.0), "%");
        }
        let is_miss =
            |outcome: &(&Slip, &Vec<usize>)| Score::of([*outcome]).percents() != [100.0; 2];
        for (slip, _) in slips().zip(&ours).filter(|it| options.misses && is_miss(it)) {
            println!("{} on line {}:", slip.kind.name(), slip.line);
            L::tree(&slip.text)
                .1
                .iter()
                .for_each(|it| println!("{}", it.render(&slip.text, "slip")));
        }
        Ok(())
    }
}
