//! `#![indentation]`, against a tokenizer and a parser that are written by hand.

mod reference;

lrbuild_runtime::include_parser!(g, "layout");
use g::{FileParser, SyntaxKind};
use lrbuild_runtime::{ParseError, Span, Token};

use crate::agreement::{agreed, damaged, leaves, longest_prefix, pieces};
use crate::generator::Random;

const SNIPPETS: [&str; 20] = [
    " ", "  ", "\t", "\n", "\n ", "\n\t", "\r", "(", ")", "[", ":", "if ", "match ", "'", "<<",
    ">>", "{-", "#", "\\", "?",
];

/// Writes random valid programs.
struct Writer {
    random: Random,
    line_end: &'static str,
    text: String,
}

impl Writer {
    fn program(seed: u64) -> String {
        let mut random = Random::new(seed);
        let line_end = *random.pick(&["\n", "\n", "\r\n", "\r"]);
        let text = (*random.pick(&["", "", "", "\u{FEFF}"])).to_owned();
        let mut writer = Self { random, line_end, text };
        writer.block("", 0);
        writer.blank_lines();
        if writer.random.below(3) == 0 {
            writer.text.truncate(writer.text.len() - line_end.len());
        }
        writer.text
    }

    fn one_of(&mut self, choices: &[&str]) {
        self.text += &self.random.pick(choices).replace('\n', self.line_end);
    }

    fn blank_lines(&mut self) {
        while self.random.below(4) == 0 {
            self.one_of(&["\n", "   \n", "\t# (\n", " {- a\n {--} -} \n", "\x0C\n"]);
        }
    }

    fn end_line(&mut self) {
        self.one_of(&["\n", "\n", "\n", " \n", " # a\n", "{-\n-}\n"]);
    }

    fn block(&mut self, margin: &str, depth: usize) {
        for _ in 0..=self.random.below(3) {
            self.blank_lines();
            self.text += margin;
            self.one_of(&["", "", "", "", "", "", "{- -}  "]);
            if depth < 4 && self.random.below(5) < 2 {
                self.one_of(&["if ", "match "]);
                self.item(0);
                self.text += ":";
                self.end_line();
                let more = *self.random.pick(&[" ", "  ", "    ", "\t", "         "]);
                self.block(&format!("{margin}{more}"), depth + 1);
            } else {
                self.item(0);
                self.one_of(&["", "", " match", " \\\n b", " x1"]);
                self.end_line();
            }
        }
    }

    fn item(&mut self, depth: usize) {
        if depth == 2 || self.random.below(4) > 0 {
            return self.one_of(&[
                "a",
                "bé",
                "iffy",
                "'s'",
                "'\n  ('",
                "<<>>",
                "<<\n>>",
                "<< [\n >>",
            ]);
        }
        let (open, close) = *self.random.pick(&[("(", ")"), ("[", "]")]);
        self.text += open;
        for _ in 0..self.random.below(3) {
            self.item(depth + 1);
            self.one_of(&[" ", "\n", "\n\t ", " # )\n\n"]);
        }
        self.text += close;
    }
}

/// Valid programs, and damaged copies of them.
fn texts(count: u64) -> impl Iterator<Item = String> {
    (0..count).flat_map(|seed| {
        let (program, random) = (Writer::program(seed), &mut Random::new(seed));
        assert!(reference::value(&program).is_some(), "{program:?}");
        [damaged(&program, &SNIPPETS, random), damaged(&program, &SNIPPETS, random), program]
    })
}

fn is_trivia(kind: SyntaxKind) -> bool {
    use SyntaxKind::{BLOCK, BLOCK_END, BLOCK_TEXT, COMMENT, JOIN, TRIVIA};
    matches!(kind, TRIVIA | JOIN | COMMENT | BLOCK | BLOCK_END | BLOCK_TEXT)
}

fn parse(text: &str) -> Result<String, ParseError> {
    agreed!(FileParser::new(), text)
}

#[test]
fn tokens_are_the_reference_s() {
    for text in texts(400) {
        let all: Vec<_> = FileParser::new().tokens(&text).collect();
        let joined: String = all.iter().map(|token| token.text).collect();
        assert_eq!(joined, text.strip_prefix('\u{FEFF}').unwrap_or(&text));
        let tokens = all.iter().filter(|token| !is_trivia(token.kind));
        let mut tokens: Vec<_> = tokens.map(|it| (it.kind, it.span.start, it.span.end)).collect();
        let mut expected = reference::tokens(&text);
        // Which blocks end before an error is of no interest, and nor is what comes after it.
        if let Some((_, at, _)) = expected.pop_if(|last| last.0 == SyntaxKind::ERROR) {
            let is_unclosed =
                at == text.len() && expected.iter().any(|it| it.0 == SyntaxKind::OPEN);
            let error = tokens.iter().find(|token| token.0 == SyntaxKind::ERROR);
            assert!(is_unclosed || error.is_some_and(|error| error.1 == at), "{text:?}");
            tokens.truncate(expected.len());
        }
        assert_eq!(tokens, expected, "{text:?}");
    }
}

#[test]
fn every_method_gives_the_reference_s_verdict() {
    let mut verdicts = [0, 0];
    for text in texts(250) {
        let value = parse(&text).ok();
        assert_eq!(value, reference::value(&text), "{text:?}");
        verdicts[usize::from(value.is_some())] += 1;
    }
    assert!(verdicts[0] > 200 && verdicts[1] > 280, "{verdicts:?}");
}

#[test]
fn a_tree_s_own_tokens_give_it_again() {
    for text in (0..150).map(Writer::program) {
        let (parser, (tree, _)) = (FileParser::new(), FileParser::new().tree(&text));
        let token = |(kind, span): (_, Span)| Token::new(kind, &text[span.range()], span);
        let tokens = || leaves(&tree).into_iter().map(token);
        assert_eq!(parser.parse_tokens(tokens()).ok(), reference::value(&text));
        let (again, errors) = parser.tree_tokens(&text, tokens());
        assert_eq!((format!("{again:?}"), errors.len()), (format!("{tree:?}"), 0), "{text:?}");
    }
}

#[test]
fn pieces_may_end_between_any_two_lexemes_and_within_blanks() {
    let random = &mut Random::new(1);
    for text in texts(300) {
        let mut places = Vec::new();
        let lexemes = FileParser::new().tokens(&text).take_while(|it| it.kind != SyntaxKind::ERROR);
        for Token { kind, span, .. } in lexemes {
            let is_blank = matches!(kind, SyntaxKind::TRIVIA | SyntaxKind::NEWLINE);
            places.extend(if is_blank { span.range() } else { span.start..span.start + 1 });
        }
        let (pieces, mut parser) = (pieces(&text, &places, random), FileParser::new().push());
        let mut fed = 0;
        let pushed = pieces.iter().try_for_each(|piece| {
            parser.feed_text(piece)?;
            fed += piece.len();
            let is_valid = reference::value(&text[..fed]).is_some();
            assert_eq!(parser.is_complete(), is_valid, "{fed} of {pieces:?}");
            Ok(())
        });
        let start = |error: ParseError| error.span().start;
        let (pushed, parsed) =
            (pushed.and_then(|()| parser.finish()), FileParser::new().parse(&text));
        // A `DEDENT` lies at the start of the piece that brings it, so only verdicts must agree there.
        if parsed.as_ref().is_err_and(|error| error.span().is_empty()) {
            assert!(pushed.is_err(), "{pieces:?}");
        } else {
            assert_eq!(pushed.map_err(start), parsed.map_err(start), "{pieces:?}");
        }
    }
}

#[test]
fn a_push_parser_goes_on_after_a_line_that_it_has_refused() {
    for refused in ["      b\n", "   b\n", " b\n", "  )\n", "\tb\n"] {
        for (more, expected) in [("", "}"), ("  c\n", "c;}"), ("c\n", "}c;")] {
            let mut parser = FileParser::new().push();
            parser.feed_text("if a:\n  if a:\n    a\n").unwrap();
            parser.feed_text(refused).unwrap_err();
            let finished = parser.feed_text(more).and_then(|()| parser.finish());
            let expected = format!("if a{{if a{{a;}}{expected}");
            assert_eq!(finished.ok(), Some(expected), "{refused:?} {more:?}");
        }
    }
}

#[test]
fn the_prefix_is_the_longest() {
    for text in texts(100) {
        let tokens = reference::tokens(&text).into_iter().filter(|token| token.1 < token.2);
        let mark = text.len() - text.strip_prefix('\u{FEFF}').unwrap_or(&text).len();
        let ends: Vec<usize> = [mark].into_iter().chain(tokens.map(|token| token.2)).collect();
        let expected = longest_prefix(&text, &ends, reference::value);
        assert_eq!(FileParser::new().parse_prefix(&text).ok(), expected, "{text:?}");
    }
}

#[test]
fn a_line_that_lines_up_with_nothing_is_one_error_on_that_line() {
    for text in ["if a:\n    b\n  c\nd\n", "if a:\n\tb\n        c\nd\n", "if a:\n  b\n    c\nd\n"] {
        assert_eq!(parse(text).unwrap_err().location().unwrap().line, 3, "{text:?}");
        assert_eq!(FileParser::new().tree(text).1.len(), 1, "{text:?}");
    }
}

#[test]
fn a_block_takes_in_no_blank_line_or_comment_after_it() {
    let (tree, _) = FileParser::new().tree("if a:\n  b\n\n# c\nd");
    let block = tree.root().descendants().find(|node| node.kind() == SyntaxKind::Block).unwrap();
    assert_eq!(block.text(), ":\n  b\n");
}

#[test]
fn no_depth_of_blocks_and_no_run_of_blank_lines_is_too_much() {
    let mut text: String = (0..1500).map(|depth| format!("{}if a:\n", " ".repeat(depth))).collect();
    text += &format!("{}{}b", "\n#\n".repeat(30_000), " ".repeat(1500));
    assert!(FileParser::new().tree(&text).1.is_empty());
}

#[test]
fn a_token_that_stands_in_for_one_of_the_layout_takes_no_trivia_s_place() {
    for text in ["match \n:", "if #\n:", "if a:\nif a:\n\nb", "if a:\nif a:\n{- -}()\\{- -}"] {
        parse(text).unwrap_err();
    }
}
