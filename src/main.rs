//! The `rustcp` command.

fn main() -> std::process::ExitCode {
    rustcp::run()
}
