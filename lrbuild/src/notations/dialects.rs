//! Names the grammar languages that lrbuild does not read.
//!
//! Many of them look enough like yacc or BNF to get a puzzling error, or to be read as something
//! that they are not. Each is known by its file extensions, or by a line that only it would have.

use std::path::Path;

use crate::diagnostic::{Diagnostic, Diagnostics, Severity};
use crate::source::{FileId, Loc, Sources};
use crate::syntax::tree::Notation;

struct Dialect {
    /// It completes "this looks like …".
    name: &'static str,
    extensions: &'static [&'static str],
    /// Whether a line betrays the dialect. The line has no comment, and its quoted texts are empty.
    is_telltale: fn(&str, &File) -> bool,
    advice: &'static str,
}

/// What is known of the file as a whole.
struct File {
    notation: Notation,
    /// It has yacc's `%%`, so its lines may be C code, which can look like anything.
    has_sections: bool,
    has_bars: bool,
    has_bnf_arrows: bool,
    /// Some line ends with a `;` or `.` that starts no comment.
    has_terminators: bool,
    /// Some line is the word `rule`, with which racc starts the rules.
    has_rule_keyword: bool,
    /// It has actions in JavaScript, as PEG.js writes them.
    has_script_actions: bool,
    is_tree_sitter_json: bool,
}

const AS_YACC: &str = "its rules are close to yacc's: keep those and the tokens, in a `.y` file";
const AS_EBNF: &str = "write its rules as EBNF or as `.lr`, with its lexical rules as tokens";
const AS_PEG: &str = "its choice is ordered and it can look ahead, so its rules may mean something else in an LR grammar; write them anew as `.lr`";
const ABNF: &str = "ABNF";

/// The first that fits is named, so a dialect stands before those that it borrows from.
const DIALECTS: &[Dialect] = &[
    Dialect {
        name: "a grammar for Happy",
        extensions: &["ly"],
        is_telltale: |line, _| {
            starts_with_any(
                line.trim_start_matches(['>', ' ']),
                "%tokentype %monad %lexer %attributetype",
            )
        },
        advice: AS_YACC,
    },
    Dialect {
        name: "a grammar for Lemon",
        extensions: &["lemon"],
        is_telltale: |line, file| {
            let head = line.split_once("::=").map(|(head, _)| head.trim_end());
            starts_with_any(
                line,
                "%token_type %token_prefix %extra_argument %syntax_error %start_symbol %fallback %parse_failure",
            ) || !file.has_sections
                && head.is_some_and(|head| {
                    head.ends_with(')') && head.starts_with(char::is_alphabetic)
                        || file.notation == Notation::Yacc && !file.has_bars && line.contains('.')
                })
        },
        advice: "its rules are close to BNF: keep those, without their labels and actions, in a `.bnf` file",
    },
    Dialect {
        name: "a grammar for racc",
        extensions: &["ry", "racc"],
        is_telltale: |line, file| {
            !file.has_sections
                && (matches!(line.trim(), "prechigh" | "preclow")
                    || starts_with_any(line, "class") && file.has_rule_keyword)
        },
        advice: AS_YACC,
    },
    Dialect {
        name: "a grammar for Jison",
        extensions: &["jison"],
        is_telltale: |line, file| {
            matches!(line.trim(), "%lex" | "/lex")
                || file.has_sections && starts_with_any(line, "%ebnf %options")
        },
        advice: AS_YACC,
    },
    Dialect {
        name: "a grammar for lrama",
        extensions: &[],
        is_telltale: |line, file| {
            starts_with_any(
                line,
                "%rule %after-shift %before-reduce %after-reduce %after-pop-stack %no-stdlib",
            ) || file.notation == Notation::Yacc
                && calls_standard_rule(line)
                && line.contains([':', '|'])
        },
        advice: "write out its rules with parameters, or write them in `.lr`, which has such rules too",
    },
    Dialect {
        name: "a grammar for Menhir or ocamlyacc",
        extensions: &["mly", "vy"],
        is_telltale: |line, file| {
            starts_with_any(line, "%inline %public %on_error_reduce %parameter")
                || file.has_sections && starts_with_any(line, "(*")
                || file.has_sections && line.trim_start().starts_with("%start <")
        },
        advice: AS_YACC,
    },
    Dialect {
        name: "a grammar for grmtools",
        extensions: &[],
        is_telltale: |line, file| {
            starts_with_any(line, "%grmtools %actiontype %avoid_insert %epp")
                || file.has_sections
                    && after_name(line)
                        .is_some_and(|rest| rest.starts_with("-> ") && rest.ends_with(':'))
        },
        advice: AS_YACC,
    },
    Dialect {
        name: "a lexer for lex or flex",
        extensions: &["l", "ll", "lex", "flex", "jflex"],
        is_telltale: |line, _| starts_with_any(line, "%option %x %s"),
        advice: "give the grammar that goes with it; in `.lr`, each pattern becomes `token NAME = r\"…\";`",
    },
    Dialect {
        name: "a grammar for LALRPOP",
        extensions: &["lalrpop"],
        is_telltale: |line, _| {
            line.strip_prefix("grammar")
                .is_some_and(|rest| rest.starts_with([';', '<', '(']) && !rest.contains("::="))
        },
        advice: "write it as `.lr`, which is much like it",
    },
    Dialect {
        name: "a grammar for ANTLR",
        extensions: &["g4", "g3"],
        is_telltale: |line, _| {
            let words: Vec<&str> = line.split_whitespace().take(4).collect();
            matches!(words[..], ["grammar", name] | ["lexer" | "parser", "grammar", name] if name.ends_with(';'))
        },
        advice: AS_EBNF,
    },
    Dialect {
        name: "a grammar for tree-sitter",
        extensions: &[],
        is_telltale: |line, file| line.contains("grammar({") || file.is_tree_sitter_json,
        advice: AS_EBNF,
    },
    Dialect {
        name: "a grammar for JavaCC",
        extensions: &["jj", "jjt"],
        is_telltale: |line, _| line.starts_with("PARSER_BEGIN("),
        advice: AS_EBNF,
    },
    Dialect {
        name: "a grammar for Lark",
        extensions: &["lark"],
        is_telltale: |line, file| {
            starts_with_any(line, "%import %ignore %declare")
                || !file.has_sections
                    && line
                        .strip_prefix('?')
                        .and_then(after_name)
                        .is_some_and(|rest| rest.starts_with(':'))
        },
        advice: AS_EBNF,
    },
    Dialect {
        name: "a grammar for nearley",
        extensions: &["ne"],
        is_telltale: |line, file| {
            starts_with_any(line, "@builtin @lexer @preprocessor @{%")
                || !file.has_sections && line.contains("{%") && line.contains("%}")
        },
        advice: AS_EBNF,
    },
    Dialect {
        name: "a grammar for TatSu or Grako",
        extensions: &["tatsu"],
        is_telltale: |line, _| line.starts_with("@@") && line.contains("::"),
        advice: AS_PEG,
    },
    Dialect {
        name: "a grammar for Lezer",
        extensions: &[],
        is_telltale: |line, _| starts_with_any(line, "@top @tokens"),
        advice: AS_EBNF,
    },
    Dialect {
        name: "a grammar for REx",
        extensions: &[],
        is_telltale: |line, _| line.trim() == "<?TOKENS?>",
        advice: "keep the rules before `<?TOKENS?>`, and write each token as `NAME ::= /* what it is */`",
    },
    Dialect {
        name: "a grammar for Ruby's `ebnf` library",
        extensions: &[],
        is_telltale: |line, _| starts_with_any(line, "@terminals @pass"),
        advice: "take out the lines with `@terminals` and `@pass`: the rest is W3C's EBNF",
    },
    Dialect {
        name: "a grammar for Coco/R",
        extensions: &["atg"],
        is_telltale: |line, _| line.trim() == "PRODUCTIONS",
        advice: "keep the rules after `PRODUCTIONS`, without their actions: they are Wirth's EBNF",
    },
    Dialect {
        name: "a grammar for GOLD",
        extensions: &["grm"],
        is_telltale: |line, file| {
            file.has_bnf_arrows
                && line
                    .strip_prefix("\"\"")
                    .is_some_and(|rest| rest.trim_start().starts_with("= <"))
        },
        advice: "keep its rules, which are BNF, in a `.bnf` file",
    },
    Dialect {
        name: "a grammar for BNFC",
        extensions: &["cf", "lbnf"],
        is_telltale: |line, _| {
            after_name(line)
                .and_then(|rest| rest.strip_prefix('.'))
                .and_then(|rest| after_name(rest.trim_start()))
                .is_some_and(|rest| rest.starts_with("::="))
                && line.starts_with(char::is_alphabetic)
        },
        advice: "keep its rules, without their labels, in a `.bnf` file",
    },
    Dialect {
        name: "a grammar for pest",
        extensions: &["pest"],
        is_telltale: |line, file| {
            let body =
                after_name(line).and_then(|rest| rest.strip_prefix('=')).map(str::trim_start);
            !file.has_sections
                && body.is_some_and(|body| {
                    ["_{", "@{", "${", "!{"].iter().any(|opener| body.starts_with(opener))
                        || body.starts_with('{') && body.contains(" ~ ")
                })
        },
        advice: AS_PEG,
    },
    Dialect {
        name: ABNF,
        extensions: &["abnf"],
        is_telltale: |line, file| {
            let is_repeat = |word: &str| {
                let Some((least, rest)) = word.split_once('*') else { return false };
                least.bytes().all(|byte| byte.is_ascii_digit())
                    && rest.starts_with(|c: char| c.is_alphanumeric() || "(\"%".contains(c))
            };
            let is_rule = after_name(line.trim_start()).is_some_and(|rest| rest.starts_with('='));
            !file.has_sections
                && !file.has_bnf_arrows
                && file.notation != Notation::Cup
                && (has_abnf_code(line)
                    || is_rule && line.contains("=/ ")
                    || is_rule
                        && !file.has_terminators
                        && !file.has_bars
                        && (line.split_whitespace().any(is_repeat) || line.contains(" ; ")))
        },
        advice: "write it as W3C's EBNF: `::=` for `=`, `|` for `/`, `x+` for `1*x`, `[#x41-#x5A]` for `%x41-5A`; ABNF's quoted texts also match in the other case",
    },
    Dialect {
        name: "a parsing expression grammar (PEG)",
        extensions: &["peg", "pegjs", "peggy", "leg", "gram", "ohm", "treetop"],
        is_telltale: |line, file| {
            !file.has_sections
                && after_name(line.trim_start())
                    .is_some_and(|rest| rest.starts_with("<-") || rest.starts_with('←'))
                && !file.has_bnf_arrows
                && !line.contains('→')
                && !line.contains("->")
        },
        advice: AS_PEG,
    },
    Dialect {
        name: "ABNF or a parsing expression grammar (PEG)",
        extensions: &[],
        is_telltale: |line, file| {
            let is_choice = line.contains("\" / ")
                || line.contains(" / \"")
                || line.contains("' / ")
                || line.trim_start().starts_with("/ ");
            is_choice
                && !file.has_sections
                && !file.has_bars
                && !file.has_bnf_arrows
                && (!file.has_terminators || file.has_script_actions)
        },
        advice: "in EBNF, alternatives are parted by `|`, and their order means nothing",
    },
];

/// Says which dialect a file is in, if it seems to be in one. `diagnostics` are those of reading it
/// as `notation`, and their errors give way to one that names the dialect.
pub fn name_dialect(
    path: &Path,
    notation: Notation,
    sources: &Sources,
    diagnostics: &mut Diagnostics,
) {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let Some(source) = sources.files.iter().next() else { return };
    // The other readers are strict, so a file that passes one is in its notation.
    if extension == "lr" || !diagnostics.has_errors() && notation != Notation::Bnf {
        return;
    }
    let lines = code_lines(&source.text);
    let any_line = |test: &dyn Fn(&str) -> bool| lines.iter().any(|(line, _)| test(line));
    let file = File {
        has_rule_keyword: any_line(&|line| line.trim() == "rule"),
        has_script_actions: any_line(&|line| line.contains("{ return ")),
        is_tree_sitter_json: source.text.starts_with('{')
            && source.text.contains(r#""type": "SYMBOL""#),
        notation,
        has_sections: any_line(&|line| line.starts_with("%%")),
        has_bars: any_line(&|line| line.contains('|') && !line.contains("||")),
        has_bnf_arrows: any_line(&|line| line.contains("::=")),
        has_terminators: any_line(&|line| {
            line.ends_with([';', '.']) && !line.starts_with(';') && !line.contains(" ; ")
        }),
    };
    let telltale =
        |dialect: &Dialect| lines.iter().find(|(line, _)| (dialect.is_telltale)(line, &file));
    let by_extension = DIALECTS.iter().find(|dialect| dialect.extensions.contains(&&*extension));
    let Some(dialect) = by_extension.or_else(|| DIALECTS.iter().find(|d| telltale(d).is_some()))
    else {
        return;
    };
    let (loc, label) = match telltale(dialect) {
        Some((_, loc)) => (*loc, "this line is typical of it"),
        None => (Loc::new(FileId(0), 0, 0), "the file's extension says so"),
    };
    let message = format!("this looks like {}, which lrbuild does not read", dialect.name);
    // Read as BNF, `%x41` would be two terminals, which nobody means.
    let is_misread = dialect.name == ABNF && any_line(&has_abnf_code);
    if !diagnostics.has_errors() && !is_misread {
        let warning = Diagnostic::warning(message)
            .at(loc, label)
            .note("it is read as BNF, in which its signs may mean something else");
        diagnostics
            .push(warning.help(dialect.advice).help("`--notation bnf` confirms that it is BNF"));
        return;
    }
    let said = std::mem::take(diagnostics).list;
    diagnostics.push(Diagnostic::error(message).at(loc, label).help(dialect.advice));
    // One line can mislead, so the reader's own first error stays.
    if by_extension.is_none()
        && let Some(error) = said.into_iter().find(|said| said.severity == Severity::Error)
    {
        diagnostics.push(error);
    }
}

/// The lines that are not blank, each with its place. Comments are taken out, and so is the text
/// between quotes.
fn code_lines(text: &str) -> Vec<(String, Loc)> {
    let mut lines = Vec::new();
    let mut comment_closer: Option<&str> = None;
    let mut start = 0;
    for line in text.split('\n') {
        let (mut code, mut rest) = (String::new(), line);
        while let Some(c) = rest.chars().next() {
            if let Some(closer) = comment_closer {
                let Some((_, after)) = rest.split_once(closer) else { break };
                (rest, comment_closer) = (after, None);
            } else if rest.starts_with("//") || rest.starts_with("# ") {
                break;
            } else if let Some(after) = rest.strip_prefix("/*") {
                (rest, comment_closer) = (after, Some("*/"));
            } else if let Some(after) = rest.strip_prefix("(* ") {
                // The mark stays, since it tells OCaml from C.
                code.push_str("(* ");
                (rest, comment_closer) = (after, Some("*)"));
            } else {
                code.push(c);
                rest = &rest[c.len_utf8()..];
                if matches!(c, '"' | '\'')
                    && let Some((_, after)) = rest.split_once(c)
                {
                    code.push(c);
                    rest = after;
                }
            }
        }
        if !code.trim().is_empty() {
            lines
                .push((code.trim_end().to_owned(), Loc::new(FileId(0), start, start + line.len())));
        }
        start += line.len() + 1;
    }
    lines
}

/// Whether the first word of `line` is one of `words`, which are parted by spaces.
fn starts_with_any(line: &str, words: &str) -> bool {
    let is_in_word = |c: char| c.is_alphanumeric() || c == '_' || c == '-';
    let after = |word| line.trim_start().strip_prefix(word);
    words.split(' ').filter_map(after).any(|rest| !rest.starts_with(is_in_word))
}

/// What follows the name that `line` starts with, if it starts with one.
fn after_name(line: &str) -> Option<&str> {
    let rest = line.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_' || c == '-');
    (rest.len() < line.len()).then(|| rest.trim_start())
}

/// Whether `line` has one of ABNF's numbered characters, such as `%x41` or `%d13`.
fn has_abnf_code(line: &str) -> bool {
    line.as_bytes().windows(4).any(|bytes| match bytes {
        [b' ' | b'(' | b'*' | b'/' | b'=', b'%', b'x', digit] => digit.is_ascii_hexdigit(),
        [b' ' | b'(' | b'*' | b'/' | b'=', b'%', b'd' | b'b', digit] => digit.is_ascii_digit(),
        _ => false,
    })
}

/// Whether `line` uses a rule with parameters from the library that lrama has from Menhir.
fn calls_standard_rule(line: &str) -> bool {
    let calls =
        ["option(", "list(", "nonempty_list(", "separated_list(", "separated_nonempty_list("];
    let before_action = line.split('{').next().unwrap_or_default();
    before_action
        .split([' ', '\t', ':'])
        .any(|word| calls.iter().any(|call| word.starts_with(call)))
}
