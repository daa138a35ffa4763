//! Writes the regex for a text that ends at the first closing delimiter, as a comment or a string
//! does. The longest match wins, so the regex itself must keep that delimiter out of its middle.

/// The regex for `opener`, then any characters but the `excluded`, up to the first `closer`.
///
/// There is a short one if the closer is a run of one character, as `"""` is, or such a run and one
/// other character, as `*/` and `-->` are. For any other closer this gives `None`.
pub fn delimited(opener: &str, closer: &str, excluded: &str) -> Option<String> {
    let first = closer.chars().next()?;
    let last = closer.trim_start_matches(first);
    let run = (closer.len() - last.len()) / first.len_utf8();
    let none_of = |also: &str| format!("[^{}]", in_class(&format!("{first}{also}{excluded}")));
    let (sign, other) = (literal(&first.to_string()), none_of(""));
    // The middle is made of runs of the first character, each with a character that ends the run
    // and does not make a closer of it.
    let short_run = match run {
        1 => other,
        2 => format!("{sign}?{other}"),
        _ => format!("{sign}{{0,{}}}{other}", run - 1),
    };
    let (opener, full_run) = (literal(opener), sign.repeat(run));
    match last.chars().count() {
        0 if run == 1 => Some(format!("{opener}{short_run}*{sign}")),
        0 => Some(format!("{opener}({short_run})*{full_run}")),
        1 => {
            let long_run = format!("{full_run}+{}", none_of(last));
            Some(format!("{opener}({short_run}|{long_run})*{full_run}+{}", literal(last)))
        }
        _ => None,
    }
}

fn literal(text: &str) -> String {
    escaped(text, r"\.+*?()|[]{}^$")
}

/// `&&`, `--` and `~~` are operators in a class.
fn in_class(characters: &str) -> String {
    escaped(characters, r"\[]^-&~")
}

/// Unlike `regex_syntax::escape`, this leaves alone what is not `special`, and spells out controls.
fn escaped(text: &str, special: &str) -> String {
    let mut regex = String::new();
    for c in text.chars() {
        if c.is_control() {
            regex += &c.escape_default().to_string();
            continue;
        }
        if special.contains(c) {
            regex.push('\\');
        }
        regex.push(c);
    }
    regex
}
