fn main() -> std::process::ExitCode {
    kerfline::run_command_line()
}
