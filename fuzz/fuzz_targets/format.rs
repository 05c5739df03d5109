//! Checks that formatting is idempotent and keeps meaning.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| dlsp_fuzz::format(bytes));
