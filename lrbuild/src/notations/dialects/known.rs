//! The dialects that can be named, and the lines that betray each.

use crate::syntax::tree::Notation;

pub struct Dialect {
    /// It completes "this looks like …".
    pub name: &'static str,
    pub extensions: &'static [&'static str],
    /// Whether a file that has a telltale line, and reads as BNF, may be meant as BNF.
    pub could_be_bnf: bool,
    /// Whether a line betrays the dialect. The line has no comment, and its quoted texts are empty.
    pub is_telltale: fn(&str, &File) -> bool,
    pub advice: &'static str,
}

/// What is known of the file as a whole.
pub struct File {
    pub notation: Notation,
    /// It has yacc's `%%`, so its lines may be C code, which can look like anything.
    pub has_sections: bool,
    pub has_bars: bool,
    pub has_bnf_arrows: bool,
    /// Some line ends with a `;` or `.` that starts no comment.
    pub has_terminators: bool,
    /// Some line is the word `rule`, with which racc starts the rules.
    pub has_rule_keyword: bool,
    /// It has actions in JavaScript, as PEG.js writes them.
    pub has_script_actions: bool,
    pub is_tree_sitter_json: bool,
}

const AS_YACC: &str = "its rules are close to yacc's: keep those and the tokens, in a `.y` file";
const AS_EBNF: &str = "write its rules as EBNF or as `.lr`, with its lexical rules as tokens";
const AS_PEG: &str = "its choice is ordered and it can look ahead, so its rules may mean something else in an LR grammar; write them anew as `.lr`";
pub const ABNF: &str = "ABNF";

/// The first that fits is named, so a dialect stands before those that it borrows from.
pub const DIALECTS: &[Dialect] = &[
    Dialect {
        name: "a grammar for Happy",
        extensions: &["ly"],
        could_be_bnf: false,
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
        could_be_bnf: true,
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
        could_be_bnf: true,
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
        could_be_bnf: true,
        is_telltale: |line, file| {
            matches!(line.trim(), "%lex" | "/lex")
                || file.has_sections && starts_with_any(line, "%ebnf %options")
        },
        advice: AS_YACC,
    },
    Dialect {
        name: "a grammar for lrama",
        extensions: &[],
        could_be_bnf: true,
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
        could_be_bnf: true,
        is_telltale: |line, file| {
            starts_with_any(line, "%inline %public %on_error_reduce %parameter")
                || file.has_sections && starts_with_any(line, "(*")
                || file.has_sections && line.trim_start().starts_with("%start <")
        },
        advice: AS_YACC,
    },
    Dialect {
        name: "a lexer for lex or flex",
        extensions: &["l", "ll", "lex", "flex", "jflex"],
        could_be_bnf: true,
        is_telltale: |line, _| starts_with_any(line, "%option %x %s"),
        advice: "give the grammar that goes with it, and this file after `--lexer`",
    },
    Dialect {
        name: "a grammar for ANTLR",
        extensions: &["g4", "g3"],
        could_be_bnf: false,
        is_telltale: |line, _| {
            let words: Vec<&str> = line.split_whitespace().take(4).collect();
            matches!(words[..], ["grammar", name] | ["lexer" | "parser", "grammar", name] if name.ends_with(';'))
        },
        advice: AS_EBNF,
    },
    Dialect {
        name: "a grammar for tree-sitter",
        extensions: &[],
        could_be_bnf: false,
        is_telltale: |line, file| line.contains("grammar({") || file.is_tree_sitter_json,
        advice: AS_EBNF,
    },
    Dialect {
        name: "a grammar for JavaCC",
        extensions: &["jj", "jjt"],
        could_be_bnf: false,
        is_telltale: |line, _| line.starts_with("PARSER_BEGIN("),
        advice: AS_EBNF,
    },
    Dialect {
        name: "a grammar for Lark",
        extensions: &["lark"],
        could_be_bnf: false,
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
        could_be_bnf: false,
        is_telltale: |line, file| {
            starts_with_any(line, "@builtin @lexer @preprocessor @{%")
                || !file.has_sections && line.contains("{%") && line.contains("%}")
        },
        advice: AS_EBNF,
    },
    Dialect {
        name: "a grammar for TatSu or Grako",
        extensions: &["tatsu"],
        could_be_bnf: false,
        is_telltale: |line, _| line.starts_with("@@") && line.contains("::"),
        advice: AS_PEG,
    },
    Dialect {
        name: "a grammar for Lezer",
        extensions: &[],
        could_be_bnf: true,
        is_telltale: |line, _| starts_with_any(line, "@top @tokens"),
        advice: AS_EBNF,
    },
    Dialect {
        name: "a grammar for REx",
        extensions: &[],
        could_be_bnf: true,
        is_telltale: |line, _| line.trim() == "<?TOKENS?>",
        advice: "keep the rules before `<?TOKENS?>`, and write each token as `NAME ::= /* what it is */`",
    },
    Dialect {
        name: "a grammar for Ruby's `ebnf` library",
        extensions: &[],
        could_be_bnf: true,
        is_telltale: |line, _| starts_with_any(line, "@terminals @pass"),
        advice: "take out the lines with `@terminals` and `@pass`: the rest is W3C's EBNF",
    },
    Dialect {
        name: "a grammar for Coco/R",
        extensions: &["atg"],
        could_be_bnf: true,
        is_telltale: |line, _| line.trim() == "PRODUCTIONS",
        advice: "keep the rules after `PRODUCTIONS`, without their actions: they are Wirth's EBNF",
    },
    Dialect {
        name: "a grammar for GOLD",
        extensions: &["grm"],
        could_be_bnf: true,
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
        could_be_bnf: true,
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
        could_be_bnf: false,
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
        could_be_bnf: true,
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
        could_be_bnf: false,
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
        could_be_bnf: true,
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
pub fn has_abnf_code(line: &str) -> bool {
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
