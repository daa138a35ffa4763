//! C: hard cases, and real code beside gcc.

mod harness;

use std::path::{Path, PathBuf};
use std::process::Command;

use harness::{Comparison, Verdict};
use languages::c::parser::{SyntaxKind, TranslationUnitParser, ast};
use languages::c::{C, Scopes};
use languages::{Language, MAX_DEPTH};

/// Each of these follows `typedef int T;`, and parses only if every `T` gets the right kind.
const VALID: &[&str] = &[
    // The end of a scope frees a name that is already the lookahead.
    "void f(void) { { int T; T = 1; } T x; }",
    "void g(void) { for (int T = 0; T;) if (1); T y; }",
    "void f(int T) { T++; } T x;",
    "void f(int T); T x; void g(int (*h)(int T), T y);",
    // A selection, a loop and each of their statements is a scope.
    "void f(int x) { if (sizeof(enum { T })) x = T; else x = T; T y; }",
    "void f(int x) { if (x) (void)sizeof(enum { T }); else x = (T)x; }",
    "void f(int x) { do (void)sizeof(enum { T }); while ((T)x); }",
    // A scope starts after the declarator, or after the enumerator.
    "void f(void) { T T = T + 1; }",
    "void f(void) { int T[sizeof(T *)], x = T[0]; }",
    "void f(void) { enum { T = (T)1, U = T + 1 }; }",
    "void f(void) { typedef T U, V[sizeof(U *)]; V v; int typedef W; W w; }",
    "typedef int (*F)(int a), G; G g(int a) { return a; }",
    "void f(int T, int a[T + 1]);",
    // The body sees the parameters that are nearest to the function's name.
    "int (*f(int T))(int a) { T++; return 0; }",
    "int (*f(int a))(int T) { T x; return 0; }",
    "int (f)(enum { T } a) { return T + 1; }",
    "int f(a, b) T a; char *b; { return a; } int (*g(a))() T a; { return 0; }",
    // After a type, the name is a declarator.
    "void f(void) { unsigned T; T = 1; } void g(void) { const T x; T (T); T = 1; }",
    "struct S { unsigned T : 3; const T : 3; }; T x;",
    "int f(int (T), T x); int g(int ((T)), T x); int h(int (*T), int a[*T]);",
    // Tags, members and labels hide nothing.
    "struct T { T T; } s = { .T = 1 }; void f(void) { T: s.T = 1; goto T; T x; }",
    "_Atomic(T) a; _Atomic T b; T *_Atomic (c); _Alignas(T) _Alignas(8) T d; _Noreturn void f();",
    "_Static_assert(_Generic(1, T: 1, default: 0), \"a\" \"b\"); int n = _Alignof(T);",
    "void f(int a[static const 1], int b[const static 1], int [*], int (*)(), ...);",
    "int n = sizeof (T){1} + sizeof(T) * 2 + (T)-1, a<:1:> = <% [0] = 1, %>;",
    "double a = 0x1.p-1f + .5e+3L + 09. + 1llu + L'\\x41' + '\\'' + sizeof u8\"\\u00e9\", é$;",
    "void f(void) { int asm, typeof; asm = 1; typeof++; }",
    "\n# 1 \"a.h\" 1 3\nint a;\n#pragma weak a\n/* b */ // c",
];

const VALID_WITH_GNU: &[&str] = &[
    "extern int f(const char *__restrict, ...) __asm__(\"\" \"g\") __attribute__((const, , nonnull(1)));",
    "struct __attribute__((packed)) S { __extension__ union {}; int a : 1 __attribute__(());; };;",
    "void (__attribute__((unused)) *f)(T a __attribute__((unused))), __attribute__((unused)) *g;",
    "__builtin_va_list v; _Complex _Float128 z = 1.0iF128; unsigned __int128 n = 0b1;",
    "int f(T a) { typeof(a) b = __extension__ ({ __auto_type T = a; T; }); __typeof__(T) c; return a ?: b; }",
    "void f(T a) { switch (a) { case 1 ... 2: __attribute__((fallthrough)); default: l: __attribute__((unused)); } }",
    "void f(T a) { __label__ l; l: asm volatile(\"\" : [x] \"=r\"(a) :: \"memory\"); goto *&&l; }",
    "struct S { T T[2]; } s = { T: { [0 ... 1] = __builtin_offsetof(struct S, T[1]) } }, e = {};",
];

const INVALID: &[&str] = &[
    "void f(void) { int T; T x; }",
    "void f(int T) { T x; }",
    "void f(void) { for (int T;;) { T x; } }",
    "void f(void) { { typedef int U; } U x; }",
    "void f(int x) { if (sizeof(enum { T })) x = (T)x; }",
    "void f(void) { T = 1; }",
    "int f(int T, T x);",
    "int x = T;",
    "int _Atomic (x);",
    "struct S { int a; } int x;",
    "int f(void) int g(void);",
    "int (*f)(void) {}",
    "static x;",
    "int f(...);",
    "enum E {};",
    "void f(void) { if (1) int x; }",
    "void f(int a) { a + 1 = 2; }",
    "int x = 0xe+1;",
    "int x = 08;",
    "int x = 1lL;",
    "int x = '';",
    "int x; # 1 \"a.h\"",
    "int x;\n# int y;",
    "int x; /*",
];

fn texts(cases: &[&[&str]]) -> Vec<String> {
    cases.concat().iter().map(|case| format!("# 1 \"a.c\"\ntypedef int T; {case}")).collect()
}

#[test]
fn hard_cases_get_their_verdicts() {
    harness::assert_verdicts::<C>(&texts(&[VALID, VALID_WITH_GNU]), &texts(&[INVALID]));
}

fn count_errors_of_recover(text: &str) -> usize {
    let (mut builder, mut scopes) = (ast::Builder::with_max_depth(MAX_DEPTH), Scopes::default());
    let recovered = TranslationUnitParser::with(&mut builder, &mut scopes).recover(text);
    assert!(recovered.value.is_some());
    recovered.errors.len()
}

#[test]
fn recovery_keeps_the_scopes() {
    for text in texts(&[VALID, VALID_WITH_GNU]) {
        assert_eq!(count_errors_of_recover(&text), 0, "{text}");
    }
    let text = "typedef int T; void f(int T) { T = 1 T++; } T x; void g(void) { T y = ; T *z; }";
    assert_eq!(count_errors_of_recover(text), 2);
    // The type is declared only once the `;` is there.
    assert_eq!(count_errors_of_recover("typedef struct S A A *f(A a); typedef A B; B b;"), 1);
    let (tree, errors) = C::tree(text);
    let types = tree.root().descendants().filter(|node| node.kind() == SyntaxKind::TYPE_NAME);
    assert_eq!((errors.len(), types.count()), (2, 4));
}

/// A trial takes `a` for a type, which the parser then refuses.
#[test]
fn recovery_ends_when_a_repair_does_not_hold() {
    let pieces = ["a", "T", ")", "@", ";", "int"];
    for number in 0..pieces.len().pow(3) {
        let piece = |place| pieces[number / pieces.len().pow(place) % pieces.len()];
        let text = format!("typedef int T; ) {} {} {} b;", piece(0), piece(1), piece(2));
        assert!(harness::verdict::<C>(text.as_bytes(), &text).is_some());
        assert!(!C::tree(&text).1.is_empty(), "{text}");
    }
}

#[test]
fn the_scope_decides_between_a_declaration_and_a_product() {
    let (tree, _) = C::tree("typedef int T; void f(int b) { T * a; int T; T * b; }");
    let texts_of = |kind| -> Vec<&str> {
        tree.root().descendants().filter(|it| it.kind() == kind).map(|it| it.text()).collect()
    };
    assert_eq!(texts_of(SyntaxKind::Declaration), ["typedef int T;", "T * a;", "int T;"]);
    assert_eq!(texts_of(SyntaxKind::Expression), ["T * b"]);
}

#[test]
fn errors_name_what_is_missing() {
    for (text, expected) in [
        ("int f(void) { return 1 + ; }", "expected an expression, found `;`"),
        ("int f(void) { if (1) }", "expected a statement, found `}`"),
    ] {
        assert_eq!(C::check(text).unwrap_err().to_string(), expected);
    }
}

/// What gcc prints about a preprocessed file.
fn gcc_says(file: &Path, flags: &[&str]) -> String {
    let mut gcc = Command::new("gcc");
    gcc.args(["-fsyntax-only", "-fdiagnostics-plain-output", "-Wsystem-headers"]).args(flags);
    let output = gcc.args(["-x", "cpp-output"]).arg(file).env("LC_ALL", "C").output();
    String::from_utf8_lossy(&output.expect("gcc is not installed").stderr).into_owned()
}

fn first_error(file: &Path, standard: &str) -> Verdict {
    // C11 has no implicit `int`.
    let said = gcc_says(file, &[standard, "-Werror=implicit-int", "-fmax-errors=1"]);
    said.lines().find_map(|line| Some(line.split_once(" error: ")?.1.to_owned()))
}

fn gcc(files: &[PathBuf]) -> Vec<Verdict> {
    let judge = |file: &PathBuf| {
        let is_strict = file.to_string_lossy().ends_with(".c11.i");
        first_error(file, if is_strict { "-std=c11" } else { "-std=gnu11" })
    };
    files.iter().map(judge).collect()
}

/// gcc has no parser apart from its other checks. These are in its messages about syntax.
const SYNTAX: &[&str] = &[
    "expected ",
    "stray ",
    "missing terminating",
    "invalid suffix",
    "unterminated",
    "without a previous",
];

/// gcc takes these, and says with `-pedantic` that they are not C11. The grammar refuses them.
const NOT_C11: &[&str] = &[
    "no semicolon at end of struct or union",
    "a label can only be part of a statement",
    "label at end of compound statement",
    "nested functions",
    "obsolete use of designated initializer without",
    "omitting the string in",
    "attributes before C2",
    "empty declaration",
    "type defaults to 'int'",
    "data definition has no type or storage class",
];

fn is_excused(file: &Path, ours: &Verdict, theirs: &Verdict) -> bool {
    if let Some(message) = theirs {
        return !SYNTAX.iter().any(|it| message.contains(it));
    }
    // gcc keeps quiet about an implicit `int` in what the line markers call a system header.
    let text = C::decode(&std::fs::read(file).unwrap()).unwrap();
    let lines: Vec<&str> = text.lines().filter(|line| !line.starts_with("# ")).collect();
    let unmarked = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&unmarked, lines.join("\n")).unwrap();
    let said = gcc_says(unmarked.path(), &["-std=gnu11", "-pedantic"]);
    let reason = NOT_C11.iter().find(|it| said.contains(*it));
    reason
        .inspect(|it| println!("only gcc takes it: {it}\n{}", ours.as_deref().unwrap_or("")))
        .is_some()
}

#[test]
#[ignore = "needs gcc"]
fn gcc_agrees_on_the_hard_cases() {
    // `asm` and `typeof` are names in C11, and keywords in GNU C.
    harness::assert_judge_agrees(gcc, "c11.i", &texts(&[VALID]), &texts(&[INVALID]));
    harness::assert_judge_agrees(gcc, "i", &texts(&[VALID_WITH_GNU]), &texts(&[]));
}

/// Preprocesses `source` into `folder`, as C11 or as GNU C. Gives nothing if gcc refuses the result,
/// as it does for a header that needs another, or a file for another system.
fn preprocessed(source: &Path, index: usize, folder: &Path) -> Option<PathBuf> {
    let stem = source.file_stem().unwrap().to_string_lossy().replace(['-', '.'], "_");
    let (flags, extension) = match index % 2 {
        0 => (&["-O2", "-D_GNU_SOURCE"][..], "i"),
        _ => (&["-std=c11"][..], "c11.i"),
    };
    let file = folder.join(format!("{index}_{stem}.{extension}"));
    let mut command = Command::new("gcc");
    // The headers of stb hold their code behind this macro.
    command.args(flags).arg(format!("-D{}_IMPLEMENTATION", stem.to_uppercase()));
    let output = command.args(["-E", "-x", "c"]).arg(source).arg("-o").arg(&file).output().unwrap();
    (output.status.success() && gcc(std::slice::from_ref(&file))[0].is_none()).then_some(file)
}

#[test]
#[ignore = "needs gcc and the Debian package libstb-dev"]
fn real_files_and_damaged_ones_get_the_verdict_of_gcc() {
    let sources = match std::env::var_os("LANGUAGES_C") {
        Some(folders) => {
            harness::files(&Vec::from_iter(std::env::split_paths(&folders)), &["c", "h"])
        }
        None => {
            let headers = ["complex", "math", "pthread", "stdio", "stdlib", "tgmath", "wchar"];
            let headers = headers.map(|name| PathBuf::from(format!("/usr/include/{name}.h")));
            [harness::files(&["/usr/include/stb"], &["h"]), headers.to_vec()].concat()
        }
    };
    let folder = tempfile::tempdir().unwrap();
    let files = sources.iter().enumerate();
    let files: Vec<PathBuf> =
        files.filter_map(|(index, source)| preprocessed(source, index, folder.path())).collect();
    languages::with_large_stack(|| {
        for file in &files {
            let text = C::decode(&std::fs::read(file).unwrap()).unwrap();
            if C::check(&text).is_ok() {
                assert_eq!(count_errors_of_recover(&text), 0, "{}", file.display());
            }
        }
    });
    Comparison { files, sample: 16, copies: 4, judge: gcc, is_excused }.run::<C>();
}
