#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| lrbuild_fuzz::grammar("lalrpop", data));
