//! Writes the groups of a lexer's rules into the grammar, as tokens, skips, fragments and modes.

use super::groups::Group;
use super::model::{Lexer, Outcome};
use super::modes::Modes;
use crate::base::{Map, Set};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::notations::draft::named;
use crate::syntax::tree::{Docs, Document, Expr, ExprKind, Pattern, RegexFragment, Text, Token};

/// The name of the token for text that the lexer rejects. No rule of the grammar takes it.
const INVALID: &str = "_INVALID";

pub fn declare(
    lexer: &Lexer,
    groups: &[Group<'_>],
    document: &mut Document,
    diagnostics: &mut Diagnostics,
) {
    let mut old = std::mem::take(&mut document.tokens);
    old.retain(|token| !token.is_skip);
    let old_by_name: Map<&str, &Token> =
        old.iter().filter_map(|token| Some((token.name.as_ref()?.text.as_str(), token))).collect();
    let rules = document.rules.iter().map(|rule| rule.name.text.as_str());
    let taken = old_by_name.keys().copied().chain(rules).map(str::to_owned).collect();
    let mut names = TokenNames { taken, all: Map::default(), counts: Map::default() };
    let modes = Modes::new(lexer, groups);

    for group in groups {
        let rule = group.rules[0];
        let mut token = Token::new(None, Some(pattern(group)), rule.loc);
        let stem = match &rule.outcome {
            Outcome::Token(name) => Some(name.as_str()),
            Outcome::Error => Some(INVALID),
            Outcome::Skip => None,
        };
        token.is_skip = stem.is_none();
        token.name =
            stem.map(|stem| Text { text: names.next(stem, group.condition), loc: rule.loc });
        if let Some(declared) = stem.and_then(|stem| old_by_name.get(stem)) {
            token.attributes.title = title(declared, group);
        }
        token.attributes.priority = group.priority;
        token.attributes.ignore_case = group.rules.iter().any(|rule| rule.pattern.ignores_case);
        modes.place(&mut token, group);
        document.tokens.push(token);
    }
    document.modes = modes.names[1..].to_vec();
    document.fragments = fragments(lexer, groups);
    modes.warn_of_differences(groups, diagnostics);
    add_further_names(document, &names.all);

    let mut used = Set::default();
    document.rules.iter().for_each(|rule| rule.walk(|expr| _ = used.insert(expr.to_string())));
    for token in &old {
        let Some(name) = token.name.as_ref().filter(|it| !names.all.contains_key(&it.text)) else {
            continue;
        };
        if used.contains(&name.text) {
            let warning =
                Diagnostic::warning(format!("no rule of the lexer gives `{}`", name.text));
            diagnostics.push(warning.at(name.loc, "so no text can be this token"));
        }
        document.tokens.push(Token { pattern: None, ..token.clone() });
    }
}

fn pattern(group: &Group<'_>) -> Pattern {
    let loc = group.rules[0].loc;
    if let Some(text) = group.literal() {
        return Pattern::Literal(Text { text: text.to_owned(), loc });
    }
    let choices: Vec<&str> = group.rules.iter().map(|rule| rule.pattern.regex.as_str()).collect();
    Pattern::Regex(Text { text: choices.join("|"), loc })
}

/// What errors call a token. An alias that has turned out not to be its text describes it.
fn title(declared: &Token, group: &Group<'_>) -> Option<String> {
    let has_alias = declared.name.as_ref().is_some_and(|name| !name.text.starts_with(['"', '\'']));
    match &declared.pattern {
        Some(Pattern::Literal(alias)) if has_alias && group.literal().is_none() => {
            declared.attributes.title.clone().or(Some(alias.text.clone()))
        }
        _ => declared.attributes.title.clone(),
    }
}

/// The names under which tokens are declared. The second group of `X` in a mode is `X_2`.
struct TokenNames {
    taken: Set<String>,
    /// The names of each token, its own first.
    all: Map<String, Vec<String>>,
    /// How many groups each token has had in each start condition.
    counts: Map<(String, usize), usize>,
}

impl TokenNames {
    fn next(&mut self, token: &str, condition: usize) -> String {
        let count = self.counts.entry((token.to_owned(), condition)).or_default();
        let names = self.all.entry(token.to_owned()).or_insert_with(|| vec![token.to_owned()]);
        if *count == names.len() {
            let mut free = (*count + 1..).map(|number| format!("{token}_{number}"));
            names.extend(free.find(|name| self.taken.insert(name.clone())));
        }
        *count += 1;
        names[*count - 1].clone()
    }
}

/// Makes each use of a token with several names a choice of those, and puts all on its level.
fn add_further_names(document: &mut Document, names: &Map<String, Vec<String>>) {
    let all_of = |expr: &Expr| match &expr.kind {
        ExprKind::Name(name, _) => {
            let all = names.get(name).filter(|all| all.len() > 1)?.iter();
            Some(
                all.map(|name| named(Text { text: name.clone(), loc: expr.loc }))
                    .collect::<Vec<_>>(),
            )
        }
        _ => None,
    };
    for alternative in document.rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
        for part in &mut alternative.parts {
            // Of all symbols with arguments, these readers make only `Spanned<X>`.
            let symbol = match &mut part.expr {
                Expr { kind: ExprKind::Name(_, arguments), .. } if !arguments.is_empty() => {
                    &mut arguments[0]
                }
                plain => plain,
            };
            if let Some(all) = all_of(symbol) {
                symbol.kind = ExprKind::Group(all.into_iter().map(|name| vec![name]).collect());
            }
        }
    }
    for level in &mut document.precedence {
        let members = level.members.iter();
        level.members = members.flat_map(|it| all_of(it).unwrap_or(vec![it.clone()])).collect();
    }
}

/// The fragments that the groups need, in the order of the file.
fn fragments(lexer: &Lexer, groups: &[Group<'_>]) -> Vec<RegexFragment> {
    let rules = groups.iter().filter(|it| it.literal().is_none()).flat_map(|it| &it.rules);
    let mut pending: Vec<usize> =
        rules.flat_map(|rule| rule.pattern.uses.iter().copied()).collect();
    let (mut seen, mut needed) = (Set::default(), Vec::new());
    while let Some(at) = pending.pop() {
        if seen.insert(at) {
            let fragment = &lexer.fragments[at];
            pending.extend(&fragment.uses);
            let regex = Text { text: fragment.regex.clone(), loc: fragment.name.loc };
            let (name, pattern) = (fragment.name.clone(), Pattern::Regex(regex));
            needed.push(RegexFragment { name, docs: Docs::new(), pattern });
        }
    }
    needed.sort_by_key(|fragment| fragment.name.loc);
    needed
}
