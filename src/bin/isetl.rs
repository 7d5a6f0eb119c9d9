//! The `isetl` command.

fn main() -> std::process::ExitCode {
    isetl::main("isetl")
}
