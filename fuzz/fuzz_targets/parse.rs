//! Checks that any text parses into views that can be read.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| dlsp_fuzz::parse(bytes));
