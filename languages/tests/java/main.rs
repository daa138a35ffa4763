//! Java: hard cases, and the sources of the JDK beside javac's parser.

#[path = "../harness/mod.rs"]
mod harness;

use std::path::PathBuf;
use std::process::Command;

use harness::{Comparison, Verdict};
use languages::Language;
use languages::java::Java;

const VALID_UNITS: &[&str] = &[
    "",
    "@A package a.record; ; import static a.B.*;; import a.var; @B class C {};",
    "import a.B; @A open module a.to { requires transitive; requires static transitive a.b; }",
    "module module { exports to to to, with; opens a; uses a.B; provides with with with; }",
    "sealed interface A<T extends B & C> permits D, E.F {} non-sealed class D implements A<X> {}",
    "record R<T>(@A int x, T... y) implements I { R {} R(int x) { this(x); } static int z; }",
    "enum A { , } enum B { @X C(1) { void f() {} }, D, ; B() {} }",
    "@interface A { int f() default 1; B[] g() default { @B(x = 1), @B({,}), }; int X = 1; }",
    "class A { <T> @X T f(@Y A this, int @Z [] @W ... a)[] throws @X E {} A(B B.this) {} }",
    "class A { sealed.B sealed; record.C record() {} int permits, yield, var, open, to; }",
];

const INVALID_UNITS: &[&str] = &[
    "import a;",
    "class A {} import a.B;",
    "public package a;",
    "module a {} class A {}",
    "class record {}",
    "class A permits B {}",
    "class A { B() {} }",
    "class A { A {} }",
    "class A { var x = 1; }",
    "class A { void x; }",
    "class A { public static public int x; }",
    "class A { void f(int... a, int b) {} }",
    "class A { void f() throws B<C> {} }",
    "interface A { int x; }",
    "interface A { {} }",
    "record R(final int x) {}",
    "record R(int x[]) {}",
    "record R() { int x; }",
    "record R() { {} }",
    "enum A { B C }",
    "class A {} /* ",
];

const VALID_STATEMENTS: &[&str] = &[
    "Map<A, List<List<? extends B[]>>> x = new HashMap<>(), y[] = {{}, {,}};",
    "x = a >> b >>> c >= d; x >>= 1; x >>>= 1; b = x instanceof List<?> == true;",
    "x = (List<List<A>>) y; x = (a < b >> c); x = (A<B<C<D>>>[]) y;",
    "x = (A & B) () -> {}; x = (a & b) + c; x = (@X A) y; x = (@X A y) -> y;",
    "f(a < b, c > d); f(A<B, C>::d); f(int[]::new, A[]::clone, super::f, @X A::f, A::<B>new);",
    "f(() -> {}, (a) -> a, (a, b) -> a, (var a, final var b) -> a, (int a, B... c) -> a);",
    "x = a ? b -> c : d -> e -> g = h;",
    "x = a instanceof final B b && c instanceof @X D && e instanceof @X F<G> h;",
    "switch (a) { case A -> b(); case B, (C) -> {} case (int) D -> throw e; default -> a++; }",
    "x = switch (a) { case A -> b -> c; case B -> { yield (1); } default -> { yield ++a; } };",
    "int yield = 1; yield = 2; yield++; yield[0] = 1; yield.f(); a.yield(); yield: ; yield -1;",
    "var var = record; record.f(); record = sealed; record R() {} x = non-sealed;",
    "final @X int a; final @X abstract class B {} enum C {} interface D {}",
    "try (var a = b; c; this.d;) {} catch (final A | B e) {} finally {}",
    "for (int i = 0, j[]; i < n; i++, --k) for (final var a : b) for (;;) if (a) if (b) ; else ;",
    "a.<B>f(); a.new <B> C<>() {}; A.super.f(); A.this.x = int[].class; <A>this(); a.super();",
    "x = new int[1][2][]; x = new int[] {1}[0]; x = new @X A @Y [1] @Z []; a.@X B c;",
    "x = -2147483648 + 0xFFFF_FFFF + 0_7 + 0b1L + -9223372036854775808L;",
    "x = 1. + .5e-3f + 09.0 + 0x1.fffffeP+127f + 0x0.0000000000001P-1022 + 0e999;",
    "x = '\\'' + '\\377' + '\\uuu0041' + \"\\s\" + \"\"\" \n \"\" \\\"\"\" \\\n \"\"\"; int \\u0041é$;",
];

const INVALID_STATEMENTS: &[&str] = &[
    "a + b;",
    "++a < b;",
    "(a());",
    "a -> b = c;",
    "if (a) int b;",
    "static int a;",
    "sealed class A {}",
    "var a = 1, b = 2;",
    "var a[] = b;",
    "int _, goto;",
    "x = yield(1);",
    "x = (a + b) c;",
    "x = (a, int b) -> c;",
    "x = (var a, int b) -> c;",
    "x = a > > b;",
    "x = a instanceof B < c;",
    "x = new int[1] {};",
    "x = new int[][1];",
    "x = new A<>[1];",
    "x = new A() { A() {} };",
    "x = A<B>.class;",
    "x = super;",
    "switch (a) { case A -> b; }",
    "switch (a) { case A b -> {} }",
    "try {}",
    "try (f()) {}",
    "x = 2147483648;",
    "x = -(2147483648);",
    "x = 0x1_0000_0000;",
    "x = 09;",
    "x = 1_;",
    "x = 0x1.length;",
    "x = 1e39f;",
    "x = 1e-400;",
    "x = 0x1.ffffffP127f;",
    "x = 0x1P-1075;",
    "x = '';",
    "x = '\\400';",
    "x = \"\\q\";",
    "x = \"\"\"a\"\"\";",
];

fn in_method(statements: &str) -> String {
    format!("class A {{ void f() {{ {statements} }} }}")
}

fn texts(units: &[&str], statements: &[&str]) -> Vec<String> {
    let units = units.iter().map(ToString::to_string);
    units.chain(statements.iter().copied().map(in_method)).collect()
}

#[test]
fn hard_cases_get_their_verdicts() {
    let valid = texts(VALID_UNITS, VALID_STATEMENTS);
    harness::assert_verdicts::<Java>(&valid, &texts(INVALID_UNITS, INVALID_STATEMENTS));
}

/// The variants of `ast::Expression` in the statements, each before those within it.
fn expressions(statements: &str) -> String {
    use languages::java::parser::{CompilationUnitParser, ast};
    struct Variants(Vec<String>);
    impl<'a> ast::Visitor<'a> for Variants {
        fn visit_expression(&mut self, node: &'a ast::Expression<'a>) {
            self.0.push(format!("{node:?}").split(' ').next().unwrap().to_owned());
            ast::walk_expression(self, node);
        }
    }
    let text = in_method(statements);
    let mut variants = Variants(Vec::new());
    let unit = CompilationUnitParser::new().parse(&text).unwrap();
    ast::Visitor::visit_compilation_unit(&mut variants, &unit);
    variants.0.join(" ")
}

#[test]
fn texts_that_look_alike_get_their_own_trees() {
    for (statements, expected) in [
        ("return (a) - b;", "Binary Parenthesized Name Name"),
        ("return (int) - b;", "Cast Prefix Name"),
        ("return (a) (b);", "Cast Parenthesized Name"),
        ("return (a) b + c;", "Binary Cast Name Name"),
        ("return (a) -> b + c;", "Lambda Binary Name Name"),
        ("f(a < b, c > d);", "Call Binary Name Name Binary Name Name"),
        ("f(a < b, c > :: d);", "Call TypeMethodReference"),
        ("return new int[1][2];", "NewArray Literal Literal"),
        ("switch (a) { case b -> c(); }", "Name Name Call"),
        ("a < b > c = d;", "Name"),
        ("yield - a = b;", "Assignment Prefix Name Name"),
    ] {
        assert_eq!(expressions(statements), expected, "{statements}");
    }
}

#[test]
fn errors_name_what_is_missing() {
    for (statements, expected) in [
        ("x = ;", "expected an expression, found `;`"),
        ("List<> x;", "expected a type, found `>`"),
        ("if (a) else ;", "expected a statement, found `else`"),
    ] {
        assert_eq!(Java::check(&in_method(statements)).unwrap_err().to_string(), expected);
    }
}

/// Where Debian puts JDK 17. A later javac takes a larger language, and judges otherwise.
fn jdk_tool(name: &str) -> Command {
    let jdks = std::fs::read_dir("/usr/lib/jvm").unwrap().map(|entry| entry.unwrap().path());
    let mut jdks = jdks.filter(|path| path.to_string_lossy().contains("java-17-openjdk"));
    Command::new(jdks.next().expect("JDK 17 is not installed").join("bin").join(name))
}

fn javac(files: &[PathBuf]) -> Vec<Verdict> {
    let judge = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/java/Judge.java");
    let quick_start = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xss64m"];
    let output = jdk_tool("java").args(quick_start).arg(judge).args(files).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let lines = String::from_utf8_lossy(&output.stdout);
    lines.lines().map(|line| (!line.is_empty()).then(|| line.to_owned())).collect()
}

#[test]
#[ignore = "needs the Debian package openjdk-17-jdk-headless"]
fn javac_agrees_on_the_hard_cases() {
    let valid = texts(VALID_UNITS, VALID_STATEMENTS);
    harness::assert_judge_agrees(javac, "java", &valid, &texts(INVALID_UNITS, INVALID_STATEMENTS));
}

#[test]
#[ignore = "needs the Debian package openjdk-17-source"]
fn real_files_and_damaged_ones_get_the_verdict_of_javac() {
    let folder = tempfile::tempdir().unwrap();
    let mut unpack = jdk_tool("jar");
    unpack.args(["xf", "/usr/lib/jvm/openjdk-17/lib/src.zip"]).current_dir(&folder);
    assert!(unpack.status().unwrap().success());
    let comparison = Comparison {
        files: harness::files(&[&folder], &["java"]),
        sample: 200,
        copies: 2,
        judge: javac,
        is_excused: |_, _, _| false,
    };
    comparison.run::<Java>();
}
