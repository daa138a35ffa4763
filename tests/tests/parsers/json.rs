//! A parser of JSON, which other tests use too.

lrbuild_runtime::include_parser!(pub parser, "json");

use parser::ValueParser;

#[derive(Debug, PartialEq)]
pub enum Json<'a> {
    Null,
    Bool(bool),
    Number(f64),
    String(&'a str),
    Array(Vec<Self>),
    Object(Vec<(&'a str, Self)>),
}

#[test]
fn a_document_gives_its_value() {
    let value =
        ValueParser::new().parse(r#" {"a": [1.5e1, true, null], "é\n": {"": "x"}} "#).unwrap();
    let array = Json::Array(vec![Json::Number(15.0), Json::Bool(true), Json::Null]);
    assert_eq!(
        value,
        Json::Object(vec![
            ("\"a\"", array),
            (r#""é\n""#, Json::Object(vec![("\"\"", Json::String("x"))]))
        ])
    );
}

#[test]
fn a_byte_order_mark_is_passed_over_and_counted() {
    assert_eq!(ValueParser::new().parse("\u{FEFF}1").unwrap(), Json::Number(1.0));
    let error = ValueParser::new().parse("\u{FEFF}[,").unwrap_err();
    assert_eq!((error.span().range(), error.location().unwrap().column), (4..5, 2));
}

#[test]
#[ignore = "needs the corpus"]
fn every_file_of_the_corpus_gets_its_verdict() {
    let folder = std::path::Path::new(&std::env::var_os("LRBUILD_CORPUS").unwrap()).join("json");
    let mut count = 0;
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_name().unwrap().to_str().unwrap();
        if name.starts_with("y_") || name.starts_with("n_") {
            let is_accepted = std::fs::read_to_string(&path)
                .is_ok_and(|text| ValueParser::new().parse(&text).is_ok());
            assert_eq!(is_accepted, name.starts_with("y_"), "{name}");
            count += 1;
        }
    }
    assert_eq!(count, 283);
}
