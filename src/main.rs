//! The `termwerk` binary.

fn main() -> std::process::ExitCode {
    termwerk::main()
}
