//! `#[after]`.

lrbuild_runtime::include_parser!(g, "after");
use g::FileParser;

#[test]
fn a_token_counts_only_after_those_that_it_lists() {
    let text = "\na -\n -b.return\n\nreturn\n/x/ /a/ b /*\n*/ c /* */ - /*\n*/ d\n";
    let expected = ["(a-~b.return)", "return()", "((</x/>/a)/b)", "(c-d)"];
    assert_eq!(FileParser::new().parse(text).unwrap(), expected);
}
