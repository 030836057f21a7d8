#[global_allocator]
static ALLOCATOR: pdacert::cli::CountingAllocator = pdacert::cli::CountingAllocator;

fn main() -> std::process::ExitCode {
    pdacert::cli::main()
}
