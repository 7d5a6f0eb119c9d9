//! A terminal IDE for ISETL, IFP and Isis. `docs/architecture.md` maps the modules.

mod cli;
mod engine;
mod graphics;
mod ide;
mod ifp;
mod isetl;
mod isis;
mod limits;
mod line;
mod number;
mod text;

pub use cli::main;
