//! Parsers for yacc files that are not in this repository, and so are built when the program runs.

use std::collections::HashMap;

use cfgrammar::yacc::{YaccGrammar, YaccKind, YaccOriginalActionKind};
use lrlex::{DefaultLexerTypes, LRNonStreamingLexerDef, LexerDef};
use lrpar::{LexError, LexParseError, Lexeme, RTParserBuilder};
use lrtable::{Minimiser, StateTable};

/// The tokens of one language. Each list has a text or a pattern, and then its token's name.
pub struct Lexicon {
    keywords: &'static str,
    signs: &'static str,
    patterns: &'static [(&'static str, &'static str)],
}

pub const LUA: Lexicon = Lexicon {
    keywords: "and break do else elseif end false for function goto if in local nil not or repeat \
        return then true until while",
    signs: "( LBRACKET ) RBRACKET ; SEMICOL = EQ , COMMA :: COLCOL : COL . DOT [ LSQUARE ] RSQUARE \
        < LT > GT <= LE >= GE ~= NOTEQ == EQEQ | PIPE ~ TILDE & AMP << LTLT >> GTGT .. DOTDOT + PLUS \
        - MINUS * STAR / FSLASH // FSFS % MOD # HASH ^ CARET ... DOTDOTDOT { LCURLY } RCURLY",
    patterns: &[
        (r"--\[\[(?s:.*?)\]\]|--[^\n]*|\s+", ""),
        (r"[A-Za-z_][A-Za-z0-9_]*", "NAME"),
        (r"0[xX][0-9a-fA-F.]+|\.?[0-9][0-9.]*([eE][-+]?[0-9]+)?", "NUMERAL"),
        (r#""([^"\\\n]|\\(?s:.))*"|'([^'\\\n]|\\(?s:.))*'"#, "SHORT_STR"),
        (r"\[\[(?s:.*?)\]\]|\[=+\[(?s:.*?)\]=+\]", "LONG_STR"),
    ],
};

pub const JAVA_7: Lexicon = Lexicon {
    keywords: "abstract assert boolean break byte case catch char class continue default do double \
        else enum extends final finally float for if implements import instanceof int interface long \
        native new package private protected public return short static strictfp super switch \
        synchronized this throw throws transient try void volatile while",
    signs: "< LT . DOT > GT ? QUESTION >> RSHIFT >>> URSHIFT , COMMA ; SEMICOLON * MULT { LBRACE \
        } RBRACE ( LPAREN ) RPAREN = EQ [ LBRACK ] RBRACK ... ELLIPSIS @ AT : COLON | OR ++ PLUSPLUS \
        -- MINUSMINUS + PLUS - MINUS ~ COMP ! NOT / DIV % MOD << LSHIFT <= LTEQ >= GTEQ == EQEQ \
        != NOTEQ & AND ^ XOR && ANDAND || OROR *= MULTEQ /= DIVEQ %= MODEQ += PLUSEQ -= MINUSEQ \
        <<= LSHIFTEQ >>= RSHIFTEQ >>>= URSHIFTEQ &= ANDEQ ^= XOREQ |= OREQ null NULL_LITERAL",
    patterns: &[
        (r"/\*(?s:.*?)\*/|//[^\n]*|\s+", ""),
        ("true|false", "BOOLEAN_LITERAL"),
        (r"[A-Za-z_$][A-Za-z0-9_$]*", "IDENTIFIER"),
        (r"0[xXbB][0-9a-fA-F_]+[lL]?|[0-9][0-9_]*[lL]?", "INTEGER_LITERAL"),
        (r"\.?[0-9][0-9_.]*([eE][-+]?[0-9]+)?[fFdD]?", "FLOATING_POINT_LITERAL"),
        (r"'([^'\\\n]|\\.)+'", "CHARACTER_LITERAL"),
        (r#""([^"\\\n]|\\.)*""#, "STRING_LITERAL"),
    ],
};

impl Lexicon {
    /// In the notation of lrlex. The names are those of the corpus's grammars.
    fn lex_file(&self) -> String {
        let mut file = String::from("%%\n");
        for word in self.keywords.split_whitespace() {
            file += &format!("{word} \"T_{}\"\n", word.to_uppercase());
        }
        let signs: Vec<&str> = self.signs.split_whitespace().collect();
        for pair in signs.chunks(2) {
            let pattern: String = pair[0].bytes().map(|byte| format!("\\x{byte:02x}")).collect();
            file += &format!("{pattern} \"T_{}\"\n", pair[1]);
        }
        for (pattern, name) in self.patterns {
            let target = if name.is_empty() { ";".to_owned() } else { format!("\"T_{name}\"") };
            file += &format!("(?:{pattern}) {target}\n");
        }
        file
    }
}

pub struct Loaded {
    grammar: YaccGrammar<u32>,
    table: StateTable<u32>,
    lexer: LRNonStreamingLexerDef<DefaultLexerTypes>,
}

impl Loaded {
    pub fn new(yacc: &str, lexicon: &Lexicon) -> Result<Self, String> {
        let kind = YaccKind::Original(YaccOriginalActionKind::NoAction);
        let grammar = YaccGrammar::new(kind, yacc).map_err(|errors| format!("{errors:?}"))?;
        let (_, table) =
            lrtable::from_yacc(&grammar, Minimiser::Pager).map_err(|it| it.to_string())?;
        let lexer = LRNonStreamingLexerDef::from_str(&lexicon.lex_file());
        let mut lexer = lexer.map_err(|errors| format!("{errors:?}"))?;
        let ids: HashMap<&str, u32> =
            grammar.tokens_map().into_iter().map(|(name, id)| (name, id.0)).collect();
        lexer.set_rule_ids(&ids);
        Ok(Self { grammar, table, lexer })
    }

    /// The offset of each syntax error.
    pub fn errors(&self, text: &str) -> Vec<usize> {
        let parser = RTParserBuilder::new(&self.grammar, &self.table);
        let (_, errors) = parser.parse_map(&self.lexer.lexer(text), &|_| (), &|_, _| ());
        let offset = |error: &LexParseError<u32, DefaultLexerTypes>| match error {
            LexParseError::LexError(error) => error.span().start(),
            LexParseError::ParseError(error) => error.lexeme().span().start(),
        };
        errors.iter().map(offset).collect()
    }
}
