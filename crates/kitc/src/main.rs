fn main() -> std::process::ExitCode {
    kitc::__run_command_line()
}
