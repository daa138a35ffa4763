//! What the translation needs to know of a regex.

use regex_syntax::ast::{self, Ast, RepetitionKind, RepetitionRange};
use regex_syntax::hir::{Class, Hir, HirKind, Look};

use crate::notations::characters::contains;

/// How many steps the regex of a condition may take on one argument.
const MOST_STEPS: usize = 100_000;

/// The most bytes that a regex may grow to when the empty text is taken out of it.
const LONGEST: usize = 1 << 16;

/// Whether `regex` matches somewhere in `text`. The error says why that is not known.
pub fn is_match(regex: &str, text: &str) -> Result<bool, &'static str> {
    let hir = regex_syntax::parse(regex).map_err(|_| "this is no valid regex")?;
    let starts = (0..=text.len()).filter(|&at| text.is_char_boundary(at)).collect();
    Ok(!Matcher { text, steps: 0 }.ends(&hir, starts)?.is_empty())
}

struct Matcher<'a> {
    text: &'a str,
    steps: usize,
}

impl Matcher<'_> {
    /// Where the matches of `hir` end that start at one of `starts`. Both lists are ascending.
    fn ends(&mut self, hir: &Hir, starts: Vec<usize>) -> Result<Vec<usize>, &'static str> {
        self.steps += 1 + starts.len();
        if self.steps > MOST_STEPS {
            return Err("this regex takes too long to match");
        }
        let text = self.text;
        let mut ends = Vec::new();
        match hir.kind() {
            HirKind::Empty => ends = starts,
            HirKind::Literal(literal) => {
                let fits = |at: &usize| text.as_bytes()[*at..].starts_with(&literal.0);
                ends.extend(starts.into_iter().filter(fits).map(|at| at + literal.0.len()));
            }
            HirKind::Class(class) => ends.extend(starts.into_iter().filter_map(|at| {
                let next = text[at..].chars().next()?;
                holds(class, next).then(|| at + next.len_utf8())
            })),
            HirKind::Look(look) => {
                for at in starts {
                    ends.extend(is_at(*look, &text[..at], &text[at..])?.then_some(at));
                }
            }
            HirKind::Capture(capture) => ends = self.ends(&capture.sub, starts)?,
            HirKind::Concat(parts) => {
                ends = parts.iter().try_fold(starts, |starts, part| self.ends(part, starts))?;
            }
            HirKind::Alternation(choices) => {
                for choice in choices {
                    ends.extend(self.ends(choice, starts.clone())?);
                }
            }
            HirKind::Repetition(repetition) => {
                let mut reached = starts;
                for _ in 0..repetition.min {
                    reached = self.ends(&repetition.sub, reached)?;
                }
                ends.clone_from(&reached);
                for _ in repetition.min..repetition.max.unwrap_or(u32::MAX) {
                    reached = self.ends(&repetition.sub, reached)?;
                    reached.retain(|end| !ends.contains(end));
                    if reached.is_empty() {
                        break;
                    }
                    ends.extend(&reached);
                }
            }
        }
        ends.sort_unstable();
        ends.dedup();
        Ok(ends)
    }
}

fn holds(class: &Class, c: char) -> bool {
    match class {
        Class::Unicode(class) => contains(class, c),
        Class::Bytes(class) => {
            c.is_ascii()
                && class.iter().any(|range| (range.start()..=range.end()).contains(&(c as u8)))
        }
    }
}

fn is_at(look: Look, before: &str, after: &str) -> Result<bool, &'static str> {
    let is_word = regex_syntax::is_word_character;
    let is_boundary = before.ends_with(is_word) != after.starts_with(is_word);
    match look {
        Look::Start => Ok(before.is_empty()),
        Look::End => Ok(after.is_empty()),
        Look::WordUnicode => Ok(is_boundary),
        Look::WordUnicodeNegate => Ok(!is_boundary),
        _ => Err("of the assertions, only `^`, `$`, `\\b` and `\\B` are supported here"),
    }
}

/// A regex for the texts of `regex` but the empty one, if `regex` matches that and more.
pub fn without_empty(regex: &str) -> Option<String> {
    let ast = ast::parse::Parser::new().parse(regex).ok()?;
    if may_be_empty(&ast) { non_empty(&ast, regex) } else { None }
}

/// The least and the most times that a repetition takes its operand.
fn bounds(kind: &RepetitionKind) -> (u32, Option<u32>) {
    match *kind {
        RepetitionKind::ZeroOrOne => (0, Some(1)),
        RepetitionKind::ZeroOrMore => (0, None),
        RepetitionKind::OneOrMore => (1, None),
        RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, Some(count)),
        RepetitionKind::Range(RepetitionRange::AtLeast(least)) => (least, None),
        RepetitionKind::Range(RepetitionRange::Bounded(least, most)) => (least, Some(most)),
    }
}

fn may_be_empty(ast: &Ast) -> bool {
    match ast {
        Ast::Empty(_) | Ast::Flags(_) | Ast::Assertion(_) => true,
        Ast::Repetition(it) => bounds(&it.op.kind).0 == 0 || may_be_empty(&it.ast),
        Ast::Group(group) => may_be_empty(&group.ast),
        Ast::Alternation(choices) => choices.asts.iter().any(may_be_empty),
        Ast::Concat(parts) => parts.asts.iter().all(may_be_empty),
        _ => false,
    }
}

/// It is `None` if `ast`, which is a part of `regex`, matches nothing else.
fn non_empty(ast: &Ast, regex: &str) -> Option<String> {
    let range = |ast: &Ast| ast.span().start.offset..ast.span().end.offset;
    let whole = range(ast);
    let one_of = |choices: Vec<String>| match choices.as_slice() {
        [] => None,
        [only] => Some(only.clone()),
        _ => Some(format!("(?:{})", choices.join("|"))),
    };
    let text = match ast {
        _ if !may_be_empty(ast) => regex[whole].to_owned(),
        Ast::Group(group) => {
            format!(
                "{}{})",
                &regex[whole.start..range(&group.ast).start],
                non_empty(&group.ast, regex)?
            )
        }
        Ast::Alternation(choices) => {
            one_of(choices.asts.iter().filter_map(|choice| non_empty(choice, regex)).collect())?
        }
        // Some part is the first that is not empty. Flags before it hold for the rest.
        Ast::Concat(parts) => {
            let (mut flags, mut choices, mut length) = (String::new(), Vec::new(), 0);
            for part in &parts.asts {
                if let Ast::Flags(_) = part {
                    flags += &regex[range(part)];
                } else if let Some(first) = non_empty(part, regex) {
                    let choice = format!("{flags}{first}{}", &regex[range(part).end..whole.end]);
                    length += choice.len();
                    let has_flags = parts.asts.iter().any(|it| matches!(it, Ast::Flags(_)));
                    choices.push(if has_flags { format!("(?:{choice})") } else { choice });
                }
                if length > LONGEST {
                    return None;
                }
            }
            one_of(choices)?
        }
        Ast::Repetition(it) => {
            let once = non_empty(&it.ast, regex)?;
            let once =
                if matches!(*it.ast, Ast::Repetition(_)) { format!("(?:{once})") } else { once };
            match bounds(&it.op.kind).1 {
                None => format!("{once}+"),
                Some(0) => return None,
                Some(1) => once,
                Some(most) => format!("{once}{{1,{most}}}"),
            }
        }
        _ => return None,
    };
    Some(text)
}

#[cfg(test)]
mod tests {
    use regex::Regex;

    use super::*;
    use crate::base::Random;

    fn random_regex(random: &mut Random, depth: usize) -> String {
        if depth == 0 {
            return (*random.pick(&["a", "b", "[ab]", "é", "()"])).to_owned();
        }
        let [first, second] = [(); 2].map(|()| random_regex(random, depth - 1));
        match random.below(5) {
            0 => format!("({first}|{second})"),
            1 => first + &second,
            2 => format!("((?i){first}{second})"),
            _ => format!("({first}){}", random.pick(&["*", "+", "?", "{0,2}", "{2}"])),
        }
    }

    #[test]
    fn matching_and_dropping_the_empty_text_agree_with_the_regex_crate() {
        let (mut random, mut changed) = (Random::new(7), 0);
        for _ in 0..150 {
            let regex = random_regex(&mut random, 3);
            let whole = Regex::new(&format!("^{regex}$")).unwrap();
            let shorter = without_empty(&regex).map(|it| Regex::new(&format!("^{it}$")).unwrap());
            changed += usize::from(shorter.is_some());
            for length in (0..5).cycle().take(30) {
                let text: String =
                    (0..length).map(|_| *random.pick(&['a', 'b', 'A', 'é'])).collect();
                assert_eq!(is_match(whole.as_str(), &text), Ok(whole.is_match(&text)), "{regex}");
                if let Some(shorter) = &shorter {
                    let expected = length > 0 && whole.is_match(&text);
                    assert_eq!(shorter.is_match(&text), expected, "{regex} {shorter} {text}");
                }
            }
        }
        assert!(changed > 30);
        assert_eq!(without_empty(r"\s*").as_deref(), Some(r"\s+"));
    }
}
