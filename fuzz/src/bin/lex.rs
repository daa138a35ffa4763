#![no_main]

// The data is a grammar, a lexer and a text, with form feeds between them.
libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut parts = data.splitn(3, |&byte| byte == b'\x0C');
    let [grammar, lexer, text] = [(); 3].map(|()| parts.next().unwrap_or_default());
    let text = &*String::from_utf8_lossy(text);
    if let Some(parsed) = lrbuild::fuzzing::run_with_lexer(grammar, lexer, text) {
        lrbuild_fuzz::check_tree(&parsed.tree, text);
        lrbuild_fuzz::check_errors(parsed.first.as_ref(), &parsed.errors, text);
    }
});
