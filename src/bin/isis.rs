//! The `isis` command.

fn main() -> std::process::ExitCode {
    isetl::main("isis")
}
