//! The input is a grammar, a lexer and a text, with form feeds between them.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut parts = data.splitn(3, |&byte| byte == b'\x0C');
    let [grammar, lexer, text] = [(); 3].map(|()| parts.next().unwrap_or_default());
    let text = &*String::from_utf8_lossy(text);
    lrbuild_fuzz::check_parsed(lrbuild::fuzzing::run_with_lexer(grammar, lexer, text), text);
});
