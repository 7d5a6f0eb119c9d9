//! Calling an address to read or store, and the primitives on blocks of memory.

use std::mem::discriminant;

use super::memory_types::{BYTE, MemoryType};
use super::{Answer, Args, Context, MANY, Primitive, effect};
use crate::isis::arena::{Arena, BAD_ACCESS};
use crate::isis::fault::Fault;
use crate::isis::value::{List, Value};

pub const PRIMITIVES: &[Primitive] = &[
    effect("allocate-memory", 1..=1, allocate),
    effect("malloc", 1..=1, allocate),
    effect("pack", 2..=2, pack),
    effect("free-memory", 0..=MANY, free),
    effect("free", 0..=MANY, free),
    effect("copy-memory", 3..=3, copy),
    effect("move-memory", 3..=3, copy),
    effect("set-memory", 3..=3, fill),
    effect("reverse-bytes", 4..=4, reverse_bytes),
    effect("compare-memory", 3..=3, compare),
    effect("search-memory", 3..=3, search),
];

/// What a call of an address asks for.
struct Request {
    kind: MemoryType,
    /// `None` for one value, or for the whole of a list that is stored.
    count: Option<usize>,
    offset: i32,
}

impl Request {
    fn parse(request: &Value) -> Option<Self> {
        let (kind, count, offset) = match request.as_list().map(|list| &**list) {
            None => (request, 0, 0),
            Some([kind, count]) => (kind, count.as_integer()?, 0),
            Some([kind, count, offset]) => (kind, count.as_integer()?, offset.as_integer()?),
            Some(_) => return None,
        };
        let count = Some(usize::try_from(count).ok()?).filter(|&count| count > 0);
        Some(Self { kind: MemoryType::numbered(kind.as_integer()?)?, count, offset })
    }
}

/// The call `(address ...)`.
pub fn access(address: u64, context: &mut Context, args: &mut Args) -> Answer {
    let request = match &**args {
        [] => Some(Request { kind: BYTE, count: None, offset: 0 }),
        [request] | [request, _] => Request::parse(request),
        _ => None,
    };
    let Request { kind, count, offset } =
        request.ok_or(Fault::Memory("Improper memory access."))?;
    let (arena, address) = (&mut context.runtime.arena, address.wrapping_add_signed(offset.into()));
    match (args.get(1), count) {
        (None, None) => return Ok(kind.read(arena.bytes(address, kind.size)?)),
        (None, Some(count)) => {
            let bytes = arena.bytes(address, count.saturating_mul(kind.size))?;
            let mut values = List::room_for(count)?;
            values.extend(bytes.chunks(kind.size).map(|bytes| kind.read(bytes)));
            return Ok(values.into());
        }
        (Some(Value::List(list)), _) => {
            check_storable(kind, list)?;
            store(arena, address, kind, &list[..list.len().min(count.unwrap_or(MANY))])?;
        }
        (Some(value), _) => {
            let bytes = kind.encode(value)?;
            arena.bytes(address, kind.size)?.copy_from_slice(&bytes[..kind.size]);
        }
    }
    Ok(args[1].take())
}

fn check_storable(kind: MemoryType, values: &[Value]) -> Result<(), Fault> {
    if values.windows(2).any(|pair| discriminant(&pair[0]) != discriminant(&pair[1])) {
        return Err(Fault::Memory("memPokeArray: Value was not a homogeneous list."));
    }
    values.first().map_or(Ok(()), |first| kind.encode(first).map(drop))
}

fn store(arena: &mut Arena, address: u64, kind: MemoryType, values: &[Value]) -> Result<(), Fault> {
    let places = arena.bytes(address, values.len() * kind.size)?.chunks_mut(kind.size);
    for (place, value) in places.zip(values) {
        place.copy_from_slice(&kind.encode(value)?[..kind.size]);
    }
    Ok(())
}

/// No block holds a negative number of bytes.
pub fn byte_count(count: i32) -> Result<usize, Fault> {
    usize::try_from(count).map_err(|_| Fault::Memory(BAD_ACCESS))
}

fn allocate(context: &mut Context, args: &mut Args) -> Answer {
    let size =
        usize::try_from(args.integer(0)?).map_err(|_| Fault::refused("Size is negative."))?;
    Ok(Value::Address(context.runtime.arena.allocate(size)?))
}

fn pack(context: &mut Context, args: &mut Args) -> Answer {
    let (values, kind) = (args.list(0)?, MemoryType::numbered(args.integer(1)?));
    let kind = kind.ok_or_else(|| Fault::expected("memory type", 1))?;
    check_storable(kind, values)?;
    let address = context.runtime.arena.allocate(values.len() * kind.size)?;
    store(&mut context.runtime.arena, address, kind, values)?;
    Ok(Value::Address(address))
}

fn free(context: &mut Context, args: &mut Args) -> Answer {
    let addresses = (0..args.len()).map(|index| args.address(index)).collect::<Result<_, _>>()?;
    context.runtime.arena.free(addresses).map(|()| Value::Null)
}

fn copy(context: &mut Context, args: &mut Args) -> Answer {
    let (count, from, to) = (args.integer(0)?, args.address(1)?, args.address(2)?);
    let bytes = context.runtime.arena.copy(from, byte_count(count)?)?;
    context.runtime.arena.bytes(to, bytes.len())?.copy_from_slice(&bytes);
    Ok(Value::Address(to))
}

fn fill(context: &mut Context, args: &mut Args) -> Answer {
    let (count, byte, to) = (args.integer(0)?, args.integer(1)?, args.address(2)?);
    context.runtime.arena.bytes(to, byte_count(count)?)?.fill(byte as u8);
    Ok(Value::Address(to))
}

fn reverse_bytes(context: &mut Context, args: &mut Args) -> Answer {
    let (size, count) = (args.integer(0)?, args.integer(1)?);
    let (from, to) = (args.address(2)?, args.address(3)?);
    let size = byte_count(size)?;
    let mut bytes = context.runtime.arena.copy(from, size.saturating_mul(byte_count(count)?))?;
    bytes.chunks_mut(size.max(1)).for_each(<[u8]>::reverse);
    context.runtime.arena.bytes(to, bytes.len())?.copy_from_slice(&bytes);
    Ok(Value::Address(to))
}

fn compare(context: &mut Context, args: &mut Args) -> Answer {
    let (count, a, b) = (args.integer(0)?, args.address(1)?, args.address(2)?);
    let bytes = context.runtime.arena.copy(a, byte_count(count)?)?;
    Ok(Value::boolean(*context.runtime.arena.bytes(b, bytes.len())? == *bytes))
}

fn search(context: &mut Context, args: &mut Args) -> Answer {
    let (count, byte, start) = (args.integer(0)?, args.integer(1)?, args.address(2)?);
    let found = memchr::memchr(byte as u8, context.runtime.arena.bytes(start, byte_count(count)?)?);
    Ok(found.map(|offset| Value::Address(start + offset as u64)).unwrap_or_default())
}
