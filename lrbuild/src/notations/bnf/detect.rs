//! Finds out which form a file is written in, by scanning it under several guesses.
//!
//! The questions are, in order: whether the file is EBNF, whether a backslash escapes, whether
//! `[abc]` is a class, and which standard it follows. Each takes at most one more scan.

use super::assumptions::Assumption;
use super::form::{Form, Style};
use super::heads::Heads;
use super::lexeme::{CLOSERS, ELLIPSES, Kind, Lexeme, OPENERS, POSTFIX_SIGNS, TERMINATORS};
use super::quotes::Backslash;
use super::scan::{Guess, Scan};
use crate::notations::scanner::{Result, Scanner};
use crate::source::Loc;

/// The scan that fits the file best.
pub struct Scanned<'a> {
    /// The scanner stands at the end of the file, and has counted the lexemes.
    pub scanner: Scanner<'a>,
    pub lexemes: Vec<Lexeme>,
    pub assumptions: Vec<(Assumption, Loc)>,
}

pub fn detect<'a>(scanner: &Scanner<'a>) -> Result<(Scanned<'a>, Style)> {
    let heads = Heads::new(scanner.text);
    let scan_as = |guess| Scan::new(scanner, &heads, guess);
    let declared = declared_as_extended(scanner)?;
    let mut guess = Guess {
        is_extended: declared == Some(true),
        is_declared: declared.is_some(),
        backslash: Backslash::Escapes,
        prefers_classes: false,
    };
    if !guess.is_extended {
        let plain = scan_as(guess)?;
        if guess.is_declared || !plain.evidence.is_extended {
            return Ok(finish(plain, guess));
        }
        guess.is_extended = true;
    }

    let mut scan = scan_as(guess);
    if scanner.text.contains('\\') {
        let raw_guess = Guess { backslash: Backslash::Ordinary, ..guess };
        match scan_as(raw_guess) {
            Ok(raw) if has_no_escapes(&raw, guess, scan.is_ok()) => {
                (scan, guess) = (Ok(raw), raw_guess);
            }
            _ => {}
        }
    }
    let mut scan = scan?;

    if let Some(unclear) = scan.evidence.first_unclear_brackets
        && scan.arrow == "::="
    {
        let class_guess = Guess { prefers_classes: true, ..guess };
        let is_w3c = has_w3c_marks(&scan);
        // W3C's notation has no other use for square brackets, and none for braces.
        match scan_as(class_guess) {
            Ok(classes) if !has_bare_brackets(&classes.lexemes) => {
                if is_w3c {
                    (scan, guess) = (classes, class_guess);
                } else if !guess.is_declared && has_bare_postfix(&scan.lexemes, &["?"]) {
                    (scan, guess) = (classes, class_guess);
                    scan.assumptions.push((Assumption::BracketsAreClass, unclear));
                } else {
                    scan.assumptions.push((Assumption::BracketsAreOption, unclear));
                }
            }
            _ if is_w3c => scan.assumptions.push((Assumption::BracketsAreOption, unclear)),
            _ => {}
        }
    }
    Ok(finish(scan, guess))
}

/// `Some(true)` if the file starts with `%ebnf`, and `Some(false)` if with `%bnf`.
fn declared_as_extended(scanner: &Scanner<'_>) -> Result<Option<bool>> {
    let mut scanner = scanner.clone();
    let comments = [("#", "\n"), ("(*", "*)")];
    scanner.skip_trivia(|at| comments.into_iter().find(|(open, _)| at.rest().starts_with(open)))?;
    if !scanner.eat("%") {
        return Ok(None);
    }
    Ok(match scanner.take_while(char::is_alphanumeric) {
        "ebnf" => Some(true),
        "bnf" => Some(false),
        _ => None,
    })
}

/// Whether to keep `raw`, the scan in which a backslash is an ordinary character.
fn has_no_escapes(raw: &Scan<'_, '_>, guess: Guess, reads_with_escapes: bool) -> bool {
    // Read with no escapes, `'\'' | 'a'` falls apart into terminals that touch each other.
    let falls_apart = raw.lexemes.windows(2).any(|pair| {
        let [before, after] = pair else { return false };
        let is_touched = after.touches && matches!(after.kind, Kind::Quoted | Kind::Word);
        after.kind == Kind::Sign && after.text.contains('\\')
            || before.kind == Kind::Quoted && before.text.ends_with('\\') && is_touched
    });
    let ends_in_lone_backslash = |lexeme: &Lexeme| {
        let text = match lexeme.kind {
            Kind::Quoted if lexeme.text.len() + 2 == lexeme.loc.range().len() => &*lexeme.text,
            Kind::Class(_) => lexeme.text.trim_end_matches(']'),
            _ => return false,
        };
        let is_backquoted = raw.scanner.text[lexeme.loc.range()].starts_with('`');
        !is_backquoted && (text.len() - text.trim_end_matches('\\').len()) % 2 == 1
    };
    let has_lone_backslash = raw.lexemes.iter().any(ends_in_lone_backslash);
    let follows_standard = !guess.is_declared
        && (has_iso_marks(raw) && is_terminated(&raw.lexemes)
            || raw.arrow == "::=" && (raw.evidence.has_codes || raw.evidence.has_constraints));
    // A file that reads either way, and follows no standard, may have both "\" and "\n".
    let escapes_fail = !reads_with_escapes
        || raw.lexemes.iter().any(|lexeme| {
            let after = &raw.scanner.text[lexeme.loc.range().end..];
            ends_in_lone_backslash(lexeme)
                && (lexeme.text != "\\" || after.starts_with(|c: char| !c.is_whitespace()))
        });
    !falls_apart && (follows_standard || has_lone_backslash && escapes_fail)
}

/// Whether the file has something that only ISO's notation has.
fn has_iso_marks(scan: &Scan<'_, '_>) -> bool {
    let lexemes = &scan.lexemes;
    let has_spaced_head = lexemes.windows(3).any(|three| {
        three[..2].iter().all(|word| word.kind == Kind::Word)
            && three[1].indent.is_none()
            && three[2].is("=")
    });
    scan.arrow == "="
        && (has_spaced_head && is_terminated(lexemes)
            || lexemes.iter().any(|lexeme| lexeme.is(",") || lexeme.kind == Kind::Special))
}

fn has_w3c_marks(scan: &Scan<'_, '_>) -> bool {
    let evidence = &scan.evidence;
    scan.arrow == "::=" && (evidence.has_classes || evidence.has_codes || evidence.has_constraints)
}

/// Whether the last rule ends with `;` or `.`.
fn is_terminated(lexemes: &[Lexeme]) -> bool {
    let mut lines = lexemes.chunk_by(|_, next| next.indent.is_none());
    let last_line = lines.rfind(|line| !line[0].is_declaration());
    last_line.and_then(<[Lexeme]>::last).is_some_and(|last| last.is_any(&TERMINATORS))
}

/// Whether there is a `{`, or a `[` other than that of a rule's number.
fn has_bare_brackets(lexemes: &[Lexeme]) -> bool {
    lexemes.windows(2).any(|pair| {
        let is_number = pair[0].indent.is_some() && pair[1].text.starts_with(char::is_numeric);
        pair[0].is("{") || pair[0].is("[") && !is_number
    })
}

fn has_bare_postfix(lexemes: &[Lexeme], signs: &[&str]) -> bool {
    lexemes.iter().any(|lexeme| lexeme.touches && lexeme.is_any(signs))
}

/// Whether every bare sign in the rules is an operator of all EBNF, or one of `allowed`.
fn has_only_signs(scan: &Scan<'_, '_>, allowed: &[&str]) -> bool {
    scan.lexemes.iter().filter(|lexeme| lexeme.kind == Kind::Sign).all(|sign| {
        [&["|", &scan.arrow][..], &OPENERS, &CLOSERS, &TERMINATORS, &ELLIPSES, allowed]
            .iter()
            .any(|signs| sign.is_any(signs))
            || sign.touches && sign.is_any(&POSTFIX_SIGNS)
    })
}

fn form(scan: &Scan<'_, '_>, guess: Guess) -> Form {
    let lexemes = &scan.lexemes;
    if !guess.is_extended {
        return Form::Plain;
    }
    if has_w3c_marks(scan) && !lexemes.iter().any(|lexeme| lexeme.is("{")) {
        return Form::W3c;
    }
    if has_iso_marks(scan) {
        return Form::Iso;
    }
    if scan.arrow != "=" || !is_terminated(lexemes) {
        return Form::Informal;
    }
    // ISO's notation puts a comma between two terms, where Wirth's puts nothing.
    let has_sequence = lexemes.windows(2).any(|pair| {
        let is_factor = pair[0].is("*");
        pair[0].ends_term() && pair[1].starts_term() && !is_factor
    });
    let is_iso = !has_sequence && has_only_signs(scan, &["-", "*", "/", "!"]);
    if is_iso { Form::Iso } else { Form::Wirth }
}

fn finish<'a>(scan: Scan<'a, '_>, guess: Guess) -> (Scanned<'a>, Style) {
    let form = form(&scan, guess);
    let lexemes = &scan.lexemes;
    let has = |sign| lexemes.iter().any(|lexeme| lexeme.is(sign));
    // A file that quotes every other sign would quote a terminal `-` too.
    let quotes_signs = !guess.is_declared && has_only_signs(&scan, &["-"]);
    let style = Style {
        form,
        is_declared: guess.is_declared,
        has_exceptions: match form {
            Form::Plain => false,
            Form::Iso | Form::W3c => true,
            Form::Wirth => quotes_signs,
            Form::Informal => quotes_signs && has_bare_postfix(lexemes, &POSTFIX_SIGNS),
        },
        has_other_bars: form == Form::Iso && (has(",") || !has("|")),
        ignores_indentation: form == Form::W3c
            || form != Form::Plain && scan.arrow == "=" && is_terminated(lexemes),
    };
    let backslash = surprising_backslash(&scan, guess, form);
    let Scan { scanner, lexemes, mut assumptions, .. } = scan;
    assumptions.extend(backslash);
    (Scanned { scanner, lexemes, assumptions }, style)
}

/// The first terminal or class with a backslash that its author may have meant the other way.
fn surprising_backslash(
    scan: &Scan<'_, '_>,
    guess: Guess,
    form: Form,
) -> Option<(Assumption, Loc)> {
    scan.lexemes.iter().find_map(|lexeme| {
        let written = &scan.scanner.text[lexeme.loc.range()];
        if !matches!(lexeme.kind, Kind::Quoted | Kind::Class(_)) || written.starts_with('`') {
            return None;
        }
        let mut escapes =
            written.split('\\').skip(1).filter(|rest| rest.starts_with(['n', 't', 'r']));
        let has_escape = escapes.clone().next().is_some() || written.contains("\\\\");
        let is_word = lexeme.kind == Kind::Quoted
            && escapes.any(|rest| rest[1..].starts_with(char::is_alphabetic));
        match guess.backslash {
            Backslash::Ordinary if has_escape => {
                Some((Assumption::BackslashIsOrdinary, lexeme.loc))
            }
            Backslash::Escapes
                if is_word || has_escape && matches!(form, Form::Iso | Form::W3c) =>
            {
                Some((Assumption::BackslashEscapes, lexeme.loc))
            }
            _ => None,
        }
    })
}
