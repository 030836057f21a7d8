//! The program `pdacert-check`.
#![forbid(unsafe_code)]

fn main() -> std::process::ExitCode {
    pdacert_check::cli::main()
}
