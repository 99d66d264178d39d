#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    presume_fuzz::read_specification("input.structuredslugs", bytes, &presume::ReadOptions::new());
});
