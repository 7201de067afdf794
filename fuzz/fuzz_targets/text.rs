//! No bytes make the reader of FlatZinc text panic, overflow its stack or hang.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let _ = rustcp::Model::from_flatzinc(input);
});
