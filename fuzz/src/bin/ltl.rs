#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let options = presume::ReadOptions::new().inputs(["request", "Go", "/^r/"]);
    presume_fuzz::read_specification("input.ltl", bytes, &options);
});
