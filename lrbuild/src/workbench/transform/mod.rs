//! Rewrites a grammar into another with the same sentences.

mod document;
mod factor;
mod normal;
mod recursion;
mod rewriter;
mod simplify;
#[cfg(test)]
mod tests;

use clap::ValueEnum;

use crate::diagnostic::Diagnostic;
use crate::grammar::RuleId;
use crate::lower::Lowered;
use crate::settings::raise_hint;
use crate::workbench::mistakes::KnownMistakes;
use rewriter::{Rewriter, TooLarge, WithinLimit};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Transformation {
    /// Remove the rules and tokens that no sentence uses
    RemoveUseless,
    /// Remove ε-productions; only an entry point may keep one
    RemoveEmpty,
    /// Remove productions that are a single rule
    RemoveChains,
    /// Remove direct and indirect left recursion
    RemoveLeftRecursion,
    /// Move what follows a shared prefix into a rule of its own
    LeftFactor,
    /// Chomsky normal form: two rules, or one token
    Chomsky,
    /// Greibach normal form: a token, then only rules
    Greibach,
}

/// Takes the `steps` in order. Rules that derive no sentence are always dropped: lrbuild would
/// refuse a grammar that has one. So are the `mistakes`, which would become sentences.
pub fn transform<'a>(
    lowered: &'a Lowered,
    mistakes: &KnownMistakes,
    steps: &[Transformation],
    most_productions: usize,
) -> Result<Rewriter<'a>, Diagnostic> {
    let mut rewriter = Rewriter::new(lowered, mistakes, most_productions);
    rewriter.remove_unproductive();
    if let Some(&entry) =
        rewriter.entries.iter().find(|&&entry| rewriter.rules[entry].bodies.is_empty())
    {
        let message =
            format!("the entry point `{}` can match no input", rewriter.rules[entry].name);
        return Err(
            Diagnostic::error(message).at(lowered.rules[entry].loc, "it derives no sentence")
        );
    }
    for &step in steps {
        rewriter.work = 0;
        apply(&mut rewriter, step).map_err(|TooLarge| {
            let name = step.to_possible_value().map(|value| value.get_name().to_owned());
            let error = Diagnostic::error(format!(
                "`{}` outgrows the limit of {most_productions} productions",
                name.unwrap_or_default()
            ));
            raise_hint(error.at(lowered.rules[RuleId(0)].loc, "in this grammar"), "max-productions")
        })?;
    }
    Ok(rewriter)
}

fn apply(rewriter: &mut Rewriter<'_>, step: Transformation) -> WithinLimit {
    match step {
        Transformation::RemoveUseless => {
            rewriter.keeps_unused_tokens = false;
            rewriter.remove_unreachable();
            Ok(())
        }
        Transformation::RemoveEmpty => rewriter.remove_empty(),
        Transformation::RemoveChains => rewriter.remove_chains(),
        Transformation::RemoveLeftRecursion => rewriter.remove_left_recursion(),
        Transformation::LeftFactor => rewriter.left_factor(),
        Transformation::Chomsky => rewriter.chomsky(),
        Transformation::Greibach => rewriter.greibach(),
    }
}
