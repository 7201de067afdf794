//! No bytes make the reader of FlatZinc JSON panic, overflow its stack or hang.

#![no_main]

use std::io::Read;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    // The brace makes it JSON.
    let _ = rustcp::Model::from_flatzinc(b"{".chain(input));
});
