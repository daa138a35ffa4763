//! A token before a soft keyword can turn it into a name. That must not pass for the repair.

lrbuild_runtime::include_parser!(soft_keywords);

/// The errors of a record whose second field, on line 3, is `field`.
fn errors(field: &str) -> Vec<String> {
    let text = format!("{{\n  int a = 1;\n  {field}\n  int b = 2;\n}}");
    let errors = soft_keywords::RecordParser::new().recover(&text).errors;
    errors.iter().map(ToString::to_string).collect()
}

fn blamed(place: &str, keyword: &str) -> [String; 1] {
    [format!(
        "{place}: `{keyword}` is a keyword here, and cannot be an identifier; \
         replace `{keyword}` with an identifier"
    )]
}

#[test]
fn a_soft_keyword_that_is_meant_as_a_name_is_blamed() {
    assert_eq!(errors("map m = 1;"), blamed("3:3", "map"));
    assert_eq!(errors("int c = 3; map m = 1;"), blamed("3:14", "map"));
    assert_eq!(errors("optional group g = 1;"), blamed("3:12", "group"));
}

#[test]
fn the_same_repair_goes_on_to_what_else_is_missing() {
    let [keyword] = blamed("3:3", "map");
    assert_eq!(errors("map m;"), [keyword + ", then insert `=` and a number"]);
}

#[test]
fn a_soft_keyword_is_not_blamed_where_something_after_it_is_missing() {
    assert_eq!(errors("map int> m = 1;"), ["3:7: expected `<`, found `int`; insert `<`"]);
    assert_eq!(
        errors("optional m = 1;"),
        ["3:14: expected an identifier, found `=`; insert an identifier"]
    );
}

#[test]
fn a_word_that_starts_a_line_is_not_put_at_the_end_of_the_line_before() {
    assert_eq!(errors("map = 1;"), ["3:3: expected an identifier; insert an identifier"]);
}
