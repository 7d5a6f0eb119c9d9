//! Files by name. A failure gives Null or False in silence, unless `--safe` is its cause.

use std::path::Path;
use std::{fs, io};

use super::strings::strings;
use super::{Answer, Args, Context, Primitive, effect};
use crate::engine::Access;
use crate::isis::fault::Fault;
use crate::isis::ports::Mode;
use crate::isis::runtime::Runtime;
use crate::isis::value::Value;
use crate::{limits, text};

pub const PRIMITIVES: &[Primitive] = &[
    effect("open-input", 1..=1, |context, args| open(context, args, Mode::Input)),
    effect("open-output", 1..=1, |context, args| open(context, args, Mode::Output)),
    effect("open-update", 1..=1, |context, args| open(context, args, Mode::Update)),
    effect("file-size", 1..=1, file_size),
    effect("read-directory", 1..=1, read_directory),
    effect("copy-file", 2..=2, |context, args| change(context, args, copy_file)),
    effect("rename-file", 2..=2, |context, args| {
        change(context, args, |_, from, to| fs::rename(from, to))
    }),
    effect("remove-file", 1..=1, |context, args| {
        change(context, args, |_, name, _| fs::remove_file(name))
    }),
];

/// Does `work` on files that are up to date. `None` if it fails.
fn attempt<T>(
    context: &mut Context,
    args: &Args,
    work: impl FnOnce(&mut Runtime) -> io::Result<T>,
) -> Result<Option<T>, Fault> {
    context.runtime.flush_files();
    let outcome = work(context.runtime);
    limits::poll()?;
    if let Err(error) = &outcome
        && context.runtime.access == Access::Safe
        && error.kind() == io::ErrorKind::PermissionDenied
    {
        context.complain(&text::describe(error), args);
    }
    Ok(outcome.ok())
}

fn open(context: &mut Context, args: &mut Args, mode: Mode) -> Answer {
    let name = args.path(0)?;
    let port = attempt(context, args, |runtime| {
        if mode != Mode::Input {
            runtime.access.allow_writing()?;
        }
        let path = if mode == Mode::Output { name } else { runtime.access.find(&name)? };
        runtime.ports.open(&path, mode)
    })?;
    Ok(port.map(Value::Address).unwrap_or_default())
}

fn file_size(context: &mut Context, args: &mut Args) -> Answer {
    let name = args.path(0)?;
    let found = attempt(context, args, |runtime| runtime.access.find(&name)?.metadata())?;
    Ok(found.map(|found| Value::integer(found.len() as i32)).unwrap_or_default())
}

fn read_directory(context: &mut Context, args: &mut Args) -> Answer {
    let folder = args.path(0)?;
    let names = attempt(context, args, |runtime| {
        let entries = runtime.access.find(&folder)?.read_dir()?;
        let names = entries.map(|entry| Ok(entry?.file_name().to_string_lossy().into_owned()));
        names.chain([".", ".."].map(|name| Ok(name.to_owned()))).collect::<io::Result<Vec<_>>>()
    })?;
    let Some(mut names) = names else { return Ok(Value::Null) };
    names.sort();
    strings(names.iter().map(String::as_str))
}

/// `work` gets the first and the last argument, as they are: no name is guessed for a change.
fn change(
    context: &mut Context,
    args: &mut Args,
    work: fn(Access, &Path, &Path) -> io::Result<()>,
) -> Answer {
    let (first, last) = (args.path(0)?, args.path(args.len() - 1)?);
    let done = attempt(context, args, |runtime| {
        runtime.access.allow_writing()?;
        work(runtime.access, &first, &last)
    })?;
    Ok(Value::boolean(done.is_some()))
}

/// Reads all before it writes, so that a file copied onto itself is not lost.
fn copy_file(access: Access, from: &Path, to: &Path) -> io::Result<()> {
    text::save(to, &text::read_bytes(&access.find(from)?, usize::MAX)?)
}
