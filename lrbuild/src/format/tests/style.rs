//! The style, case by case.

use crate::format::promises;

#[track_caller]
fn assert_formats(text: &str, expected: &str) {
    let formatted = promises::check(text.as_bytes()).expect("the text has a fault");
    assert!(formatted == format!("{expected}\n"), "it gave:\n{formatted}");
}

#[test]
fn words_are_spaced() {
    for (text, expected) in [
        ("token  A=\"a\" ,B , ;;", "token A = \"a\", B;"),
        ("use a :: { b,c } ;import\"x.lr\";", "use a::{b, c};\nimport \"x.lr\";"),
        ("type Context=Vec < ( u8,&'a str ) >;", "type Context = Vec<(u8, &'a str)>;"),
        ("# ! [ expect ( shift_reduce=1 ) ]", "#![expect(shift_reduce = 1)]"),
        (
            "#[priority= - 1]#[scan( a :: b )]skip\"x\";",
            "#[priority = -1]\n#[scan(a::b)]\nskip \"x\";",
        ),
        ("#![new (a=B,c(\"(\"\")\",\"[\" \"]\"))]", "#![new(a = B, c(\"(\" \")\", \"[\" \"]\"))]"),
        (
            "pub P < A,B, > :( A,B ){mut x : ( A|B ( ) ) * ? Sep < A , \",\" >->L,}",
            "pub P<A, B>: (A, B) { mut x:(A | B ())*? Sep<A, \",\"> -> L }",
        ),
        ("S: ::a::B{x:A=>(x ,)}", "S: ::a::B { x:A => (x,) }"),
        (
            "pub (in a :: b)S{l : @ start A @end=>?f(l)}",
            "pub(in a::b) S { l:@start A @end =>? f(l) }",
        ),
        (
            "parameters < 'a,T: A<B>, > (a :u8,b:&'a mut T,)where T: C;",
            "parameters<'a, T: A<B>>(a: u8, b: &'a mut T) where T: C;",
        ),
        ("S<G>{#[if(G!=\"a\"|\"b\")]A}", "S<G> {\n    #[if(G != \"a\" | \"b\")]\n    A,\n}"),
        ("extern T{\"a\":u8=T::A(_)}", "extern T {\n    \"a\": u8 = T::A(_);\n}"),
        ("S {\n}\nmode M {\n}", "S {}\nmode M {}"),
        ("precedence{left\"+\"A;right B}", "precedence {\n    left \"+\" A;\n    right B;\n}"),
        (
            "extern T<'a>{A:u8=T::A( _ )|T::B(_)}",
            "extern T<'a> {\n    A: u8 = T::A(_) | T::B(_);\n}",
        ),
    ] {
        assert_formats(text, expected);
    }
    assert_eq!(promises::check(b" \n\n").as_deref(), Some(""));
}

#[test]
fn a_simple_rule_stays_on_one_line_or_on_several() {
    assert_formats("S{A,B,}", "S { A, B }");
    assert_formats("S{A,B\n}", "S {\n    A,\n    B,\n}");
    assert_formats("S{A=>1,B=>{2},}", "S {\n    A => 1,\n    B => { 2 }\n}");
    assert_formats("S{#[prec(X)]A}", "S {\n    #[prec(X)]\n    A,\n}");
}

#[test]
fn a_comma_stays_where_the_meaning_needs_it() {
    assert_formats("S{A=>{1},as B}", "S {\n    A => { 1 },\n    as B,\n}");
    assert_formats("precedence{left X,}", "precedence {\n    left X,\n}");
}

#[test]
fn blank_lines_surround_blocks_and_are_never_doubled() {
    assert_formats(
        "\n\ntoken A;\n\n\n\ntoken B;\n// S\n#[inline]\n\nS {\n\nA,\n\n\nB\n\n}\nT { A }",
        "token A;\n\ntoken B;\n\n// S\n#[inline]\nS {\n    A,\n\n    B,\n}\n\nT { A }",
    );
}

#[test]
fn comments_stay_between_their_words() {
    assert_formats(
        "S { // a\n/* b */ A /* c */ B // d  \nC /* e */, // f\n\n// g\n} // h\n// i",
        "S { // a\n    /* b */ A /* c */ B // d\n        C, /* e */ // f\n\n    // g\n} // h\n// i",
    );
    assert_formats("  /**\n   * A\n   */\n  token A;", "/**\n * A\n */\ntoken A;");
}

#[test]
fn long_lines_are_broken() {
    let word = "Abcdefghijklmnopqrs";
    let words = |count: usize| vec![word; count].join(" ");
    let rule = |body: String| format!("S {{\n    {body},\n}}");
    assert_formats(&rule(format!("{word}\n{word}")), &rule(words(2)));
    assert_formats(&rule(words(6)), &rule(format!("{}\n        {}", words(4), words(2))));
    let kept = rule(format!("{}\n        {}", words(2), words(4)));
    assert_formats(&kept, &kept);
    assert_formats(
        &rule(format!("{} ({})", words(3), words(2))),
        &rule(format!("{}\n        ({})", words(3), words(2))),
    );
    assert_formats(
        &rule(format!("{} => {word}(1,2)", words(4))),
        &rule(format!("{}\n        => {word}(1, 2)", words(4))),
    );
    assert_formats(
        &format!("S {{ {} => {{{word}}} }}", words(4)),
        &format!("S {{\n    {} => {{\n        {word}\n    }}\n}}", words(4)),
    );
}

#[test]
fn rust_is_laid_out() {
    assert_formats(
        "S{A=>{let x=vec![1,2];f(x)}B=>match x{A=>1,_=>return Err(e)}}",
        "S {
    A => {
        let x = vec![1, 2];
        f(x)
    }
    B => match x {
        A => 1,
        _ => return Err(e),
    },
}",
    );
    assert_formats(
        "S{A=>format!(\"{}\",f::<A>(|x|-x))}",
        "S { A => format!(\"{}\", f::<A>(|x| -x)) }",
    );
    assert_formats("S{A=>stringify!(a+b  c).len( )}", "S { A => stringify!(a+b  c).len() }");
}

#[test]
fn rust_with_a_comment_or_a_long_string_only_moves() {
    assert_formats(
        "S {\n\t\tA => {\n\t\t\tf( 1 ); // one\n\n\t\t\t\"a\n b\"\n\t\t}\nB => x // two\n.f( )\n}",
        "S {
    A => {
        f( 1 ); // one

        \"a\n b\"
    }
    B => x // two
        .f( ),
}",
    );
}

#[test]
fn rust_that_prettyplease_cannot_print_stays_as_it_is() {
    for action in ["builtin # offset_of(a,b)", "become  f()", "vec![become  f()]", "{ fn f( ); }"] {
        let rule = format!("S {{ A => {action} }}");
        assert_formats(&rule, &rule);
    }
}
