//! `lrbuild import`

use anyhow::{Context, anyhow};
use clap::Args;
use serde_json::json;

use super::destination::Destination;
use super::files::cannot_write;
use super::formats::Format;
use super::grammar_args::GrammarArgs;
use super::loaded::LoadedGrammar;
use super::{Outcome, Stop, output};
use crate::base::files::write_atomically;
use crate::diagnostic::Diagnostic;
use crate::import::{import, with_options};
use crate::notations::Support;
use crate::notations::lalrpop::Translation;
use crate::pipeline::Analysis;
use crate::source::{FileId, Loc};
use crate::syntax::tree::Notation;

/// Writes a LALRPOP, yacc, Bison, grmtools, CUP or BNF grammar as .lr
#[derive(Args)]
#[command(after_help = "\
Examples:
  lrbuild import src/calc.lalrpop -o src/calc.lr
  lrbuild import parser.y --lexer lexer.l -o src/parser.lr
  echo 'S -> a S b | ε' | lrbuild import -")]
pub struct Import {
    #[command(flatten)]
    grammar: GrammarArgs,
    #[command(flatten)]
    destination: Destination,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

impl Import {
    pub fn run(self) -> Outcome {
        let mut loaded = self.grammar.read_for(&self.destination)?;
        // Conflicts are no reason to refuse the translation.
        (loaded.options.allow_conflicts, loaded.options.explain) = (true, false);
        let Some(analysis) = loaded.analyse_quietly() else {
            return loaded.report(self.format).and(Err(Stop::Faulty));
        };
        if loaded.translation.is_some() {
            return self.finish_lalrpop(loaded, &analysis);
        }
        let mut document = std::mem::take(&mut loaded.document);
        let mut text = if document.notation == Notation::Lr {
            loaded.sources.files[FileId(0)].text.clone()
        } else {
            if let Some(algorithm) = self.grammar.algorithm {
                document.options.algorithm = Some((algorithm, Loc::new(FileId(0), 0, 0)));
            }
            import(document, &analysis, self.grammar.allow_conflicts, &mut loaded.diagnostics)
        };
        if let Some(support) = &loaded.support {
            let warning = self.write_support(support, &mut text)?;
            loaded.diagnostics.push(warning);
        }
        self.destination.deliver(json!({ "grammar": text }), "grammar", &mut loaded, self.format)
    }

    /// Delivers the translation, and then says what to change around it.
    fn finish_lalrpop(&self, mut loaded: LoadedGrammar, analysis: &Analysis) -> Outcome {
        loaded.warn_of_rust();
        let GrammarArgs { algorithm, allow_conflicts, path, .. } = &self.grammar;
        let text = Translation::text(&loaded.sources);
        let text =
            with_options(text, analysis, *algorithm, *allow_conflicts, &mut loaded.diagnostics);
        let stem = self.destination.file().unwrap_or(path).file_stem().filter(|stem| *stem != "-");
        let module = stem.map_or("grammar".into(), |stem| stem.to_string_lossy());
        let advice: String = loaded.translation.iter().map(|it| it.advice(&module)).collect();
        let facts = json!({ "grammar": text, "advice": advice });
        self.destination.deliver(facts, "grammar", &mut loaded, self.format)?;
        if self.format == Format::Text {
            output::say(&advice);
        }
        Ok(())
    }

    /// Writes `support` beside the output, or else as a comment after `grammar`, and says so.
    fn write_support(&self, support: &Support, grammar: &mut String) -> Outcome<Diagnostic> {
        let Support { name, text } = support;
        let warning =
            Diagnostic::warning(format!("the code after the rules needs the module `{name}`"));
        let help = format!("add `mod {name};` next to the grammar's `include_parser!`");
        let Some(output) = self.destination.file() else {
            *grammar += &format!("\n// Save this as {name}.rs.\n//\n");
            grammar
                .extend(text.lines().map(|line| format!("// {line}").trim_end().to_owned() + "\n"));
            return Ok(warning.note("it stands in a comment at the end of the output").help(help));
        };
        let path = output.with_file_name(format!("{name}.rs"));

        // Nobody has named this file, so it may hold what its owner would miss.
        if std::fs::read(&path).is_ok_and(|old| old != text.as_bytes()) {
            return Err(anyhow!("it is there already, with other contents")
                .context(cannot_write(&path))
                .into());
        }
        write_atomically(&path, text.as_bytes()).with_context(|| cannot_write(&path))?;
        Ok(warning.note(format!("it has been written to `{}`", path.display())).help(help))
    }
}
