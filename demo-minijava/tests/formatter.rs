//! The formatter, run as a program.

use assert_cmd::Command;
use demo_minijava::parser::ProgramParser;

fn run(text: &str) -> std::process::Output {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    Command::new(env!("CARGO_BIN_EXE_minijava-fmt")).arg(file.path()).output().unwrap()
}

fn format(text: &str) -> String {
    let output = run(text);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// The tokens and the comments.
fn words(text: &str) -> Vec<&str> {
    let all = ProgramParser::new().tokens(text).map(|token| token.text.trim());
    all.filter(|text| !text.is_empty()).collect()
}

const MESSY: &str = "// Top.
class A{public static void main(String [ ] a){System.out.println(new B ( ).f( 1,/* two */ 2 ));}}
/* B. */
class B extends A{int [] x; // Trailing.


// Own line.
public int f(int a,int b){int c;if(a<b)c=(a+1)*b;else if(!true){c=x [0];

while(c<9)c=c+1;
// Last.
}else{}return c;}}
// End.";

#[test]
fn it_lays_out_code_and_keeps_comments_in_place() {
    let expected = "// Top.
class A {
    public static void main(String[] a) {
        System.out.println(new B().f(1, /* two */ 2));
    }
}

/* B. */
class B extends A {
    int[] x; // Trailing.

    // Own line.
    public int f(int a, int b) {
        int c;
        if (a < b)
            c = (a + 1) * b;
        else if (!true) {
            c = x[0];

            while (c < 9)
                c = c + 1;
            // Last.
        } else {
        }
        return c;
    }
}
// End.
";
    assert_eq!(format(MESSY), expected);
}

#[test]
fn a_comment_in_any_gap_survives_and_formatting_again_changes_nothing() {
    let mut texts = vec![MESSY.to_owned(), include_str!("../samples/Shapes.java").to_owned()];
    for comment in [" /* c */ ", " // c\n", "\n/* c\n d */", "\r\n\r\n// c\r\n"] {
        texts.push(words(MESSY).iter().map(|word| format!("{word}\n{comment}")).collect());
        let code = words(MESSY).into_iter().filter(|word| !word.starts_with('/'));
        texts.push(code.collect::<Vec<_>>().join(comment));
    }
    for text in texts {
        let once = format(&text);
        assert_eq!(words(&once), words(&text));
        assert_eq!(format(&once), once);
    }
}

#[test]
fn a_file_with_errors_is_not_formatted() {
    let output = run(include_str!("../samples/Slips.java"));
    assert_eq!((output.status.code(), &output.stdout[..]), (Some(1), &b""[..]));
    assert!(String::from_utf8_lossy(&output.stderr).contains("expected"));
}

#[test]
fn an_error_names_the_file_and_shows_its_line() {
    let said = String::from_utf8(run("class 1").stderr).unwrap();
    let lines: Vec<&str> = said.lines().collect();
    assert!(lines[1].ends_with(":1:7") && !lines[1].contains("class"), "{said}");
    assert_eq!(lines[3], "1 | class 1", "{said}");
}
