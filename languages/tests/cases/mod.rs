//! Reads a table of short files and their verdicts. The top of each table explains its form.

/// The valid files of `table`, and the invalid ones.
pub fn read(table: &str) -> (Vec<Vec<u8>>, Vec<Vec<u8>>) {
    let (mut valid, mut invalid) = (Vec::new(), Vec::new());
    for line in table.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let (mark, text) = line.split_once(' ').unwrap_or((line, ""));
        match mark {
            "+" => valid.push(bytes(text)),
            "-" => invalid.push(bytes(text)),
            _ => panic!("this line has no verdict: {line}"),
        }
    }
    (valid, invalid)
}

fn bytes(text: &str) -> Vec<u8> {
    let text = text.replace('⏎', "\n");
    let mut pieces = text.split('‹');
    let mut bytes = pieces.next().unwrap().as_bytes().to_vec();
    for (code, rest) in pieces.map(|piece| piece.split_once('›').unwrap()) {
        bytes.push(u8::from_str_radix(code, 16).unwrap());
        bytes.extend(rest.bytes());
    }
    bytes
}
