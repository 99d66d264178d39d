#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match presume::Game::read_pgsolver("input.pg", bytes) {
        Ok((game, objective)) => {
            drop(game.templates(&objective).expect("a game that was read is valid"))
        }
        Err(error) => presume_fuzz::refused(&error),
    }
});
