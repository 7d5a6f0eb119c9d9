//! The `ifp` command.

fn main() -> std::process::ExitCode {
    isetl::main("ifp")
}
