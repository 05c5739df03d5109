//! Checks that an edited document equals a fresh parse.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| dlsp_fuzz::edit(bytes));
