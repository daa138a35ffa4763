//! Compares what an original and its port make of real files, and of changed copies of those.

use crate::Input;
use crate::report::Table;

/// How many broken copies are made of each file.
const BROKEN_COPIES: usize = 4;

/// The debug text of an AST, with every position, and the errors.
#[derive(PartialEq)]
struct Outcome {
    ast: Option<String>,
    /// Each is the place and the message.
    errors: Vec<String>,
}

impl Outcome {
    fn of(result: Result<String, String>) -> Self {
        Self { errors: result.as_ref().err().cloned().into_iter().collect(), ast: result.ok() }
    }

    /// The errors without their lists of expected tokens.
    fn bare_errors(&self) -> Vec<&str> {
        self.errors.iter().map(|error| error.split(" expect").next().unwrap_or(error)).collect()
    }
}

macro_rules! solang {
    ($krate:ident) => {
        |text| {
            let errors = $krate::parse(text, 0).err().unwrap_or_default();
            Outcome {
                ast: $krate::probe::parse(text, $krate::probe::lex(text))
                    .map(|ast| format!("{ast:?}")),
                errors: errors.iter().map(|it| format!("{:?} {}", it.loc, it.message)).collect(),
            }
        }
    };
}

macro_rules! starlark {
    ($krate:ident) => {
        |text| {
            use $krate::syntax::module::AstModuleFields;
            let dialect = &$krate::syntax::Dialect::AllOptionsInternal;
            let module = $krate::syntax::AstModule::parse("input", text.to_owned(), dialect);
            Outcome::of(module.map(|it| format!("{:?}", AstModuleFields::statement(&it))).map_err(
                |error| {
                    format!("{:?} {}", error.span().map(|it| it.span), error.without_diagnostic())
                },
            ))
        }
    };
}

macro_rules! rustpython {
    ($krate:ident) => {
        |text| {
            let module = $krate::parse(text, $krate::Mode::Module, "input");
            Outcome::of(module.map(|it| format!("{it:?}")).map_err(|error| match error.error {
                $krate::ParseErrorType::UnrecognizedToken(token, expected) => {
                    format!("{:?} {token:?}, expected {expected:?}", error.offset)
                }
                other => format!("{:?} {other:?}", error.offset),
            }))
        }
    };
}

/// Prints the table and each difference. It gives whether the ASTs of all valid texts were the same.
pub fn run(inputs: &[Vec<Input>; 3]) -> bool {
    let pairs: [(&str, [fn(&str) -> Outcome; 2]); 3] = [
        ("solang", [solang!(solang_original), solang!(solang_port)]),
        ("starlark", [starlark!(starlark_original), starlark!(starlark_port)]),
        ("rustpython", [rustpython!(rustpython_original), rustpython!(rustpython_port)]),
    ];
    let forms: [(&str, fn(&str) -> Vec<String>); 3] = [
        ("as they are", |text| vec![text.to_owned()]),
        ("spaced out", |text| vec![spaced_out(text)]),
        ("broken", broken),
    ];
    let mut table = Table::new([
        "Inputs",
        "Texts",
        "With an AST",
        "With errors",
        "Other AST",
        "Other errors",
        "Other expected tokens",
    ]);
    let (mut differences, mut has_same_asts) = (Vec::new(), true);
    for ((name, parsers), inputs) in pairs.into_iter().zip(inputs) {
        for (form, texts_of) in forms {
            let mut counts = [0usize; 6];
            for (input, text) in inputs
                .iter()
                .flat_map(|it| texts_of(&it.text).into_iter().map(move |text| (it, text)))
            {
                let [original, port] = parsers.map(|parse| parse(&text));
                let (other_ast, other_errors) =
                    (original.ast != port.ast, original.bare_errors() != port.bare_errors());
                let other_lists = !other_errors && original.errors != port.errors;
                let facts = [
                    true,
                    original.ast.is_some(),
                    !original.errors.is_empty(),
                    other_ast,
                    other_errors,
                    other_lists,
                ];
                counts
                    .iter_mut()
                    .zip(facts)
                    .for_each(|(count, holds)| *count += usize::from(holds));
                has_same_asts &=
                    !other_ast || !original.errors.is_empty() && !port.errors.is_empty();
                // The lists differ for one reason, so one example of that is enough.
                if other_ast || other_errors || other_lists && counts[5] == 1 {
                    let path = input.path.display();
                    differences
                        .push(format!("- {path}, {form}:\n{}", first_difference(&original, &port)));
                }
            }
            table.row(std::array::from_fn(|at| {
                if at == 0 { format!("{name}, {form}") } else { counts[at - 1].to_string() }
            }));
        }
    }
    table.print();
    differences.iter().for_each(|difference| println!("{difference}"));
    has_same_asts
}

fn first_difference(original: &Outcome, port: &Outcome) -> String {
    let [old, new] = [original, port].map(|it| match &it.ast {
        _ if original.bare_errors() != port.bare_errors() => format!("{:?}", it.bare_errors()),
        ast if original.ast != port.ast => ast.clone().unwrap_or_else(|| "no AST".to_owned()),
        _ => it.errors.join("; "),
    });
    let same = old.chars().zip(new.chars()).take_while(|(old, new)| old == new).count();
    let around =
        |text: &str| text.chars().skip(same.saturating_sub(70)).take(140).collect::<String>();
    format!("  - LALRPOP: `{}`\n  - lrbuild: `{}`", around(&old), around(&new))
}

/// `text` with blanks around its brackets and separators, so that the end of one token is seldom
/// the start of the next.
fn spaced_out(text: &str) -> String {
    let (mut spaced, mut last) = (String::new(), ' ');
    for c in text.chars() {
        let is_gap = "()[]{},;".contains(c) && !"\\{}N".contains(last)
            || "([,".contains(last)
            || c == ':' && last == ')';
        if is_gap && !last.is_whitespace() {
            spaced.push(' ');
        }
        spaced.push(c);
        last = c;
    }
    spaced
}

/// Copies of `text`, in each of which a word or a sign is lost, and another is doubled.
fn broken(text: &str) -> Vec<String> {
    let is_in_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut random = fastrand::Rng::with_seed(text.len() as u64);
    let mut slip = |text: &mut String, copies: usize| {
        let starts: Vec<usize> =
            text.char_indices().filter(|it| !it.1.is_whitespace()).map(|it| it.0).collect();
        let Some(start) = random.choice(starts) else { return };
        let word = text[start..].find(|c| !is_in_word(c)).unwrap_or(text.len() - start);
        let end = start
            + if word > 0 { word } else { text[start..].chars().next().map_or(0, char::len_utf8) };
        let new = format!("{} ", &text[start..end]).repeat(copies);
        text.replace_range(start..end, &new);
    };
    let copy = |_| {
        let mut text = text.to_owned();
        slip(&mut text, 0);
        slip(&mut text, 2);
        text
    };
    (0..BROKEN_COPIES).map(copy).collect()
}
