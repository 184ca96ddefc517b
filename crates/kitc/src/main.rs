/// A build makes many small values, which the system's allocator is slow to provide.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    kitc::__run_command_line()
}
