//! The `presume` program.

// The searches make many small formulas on several threads, and the system's allocator took a
// sixth of their time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    presume::command_line()
}
