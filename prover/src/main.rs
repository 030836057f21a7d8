fn main() -> std::process::ExitCode {
    pdacert::cli::main()
}
