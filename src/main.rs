//! The `presume` program.

fn main() -> std::process::ExitCode {
    presume::command_line()
}
