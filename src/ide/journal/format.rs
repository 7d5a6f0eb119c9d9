//! A journal as bytes: a header line, then one edit a line, as a checksum and a JSON array.
//!
//! Every later release must read what this one writes. A new kind of record may be added within a
//! version, since unknown kinds are passed over; any other change needs a new version.

use std::io::Write;
use std::path::{Path, PathBuf};

use serde_json::{Value, to_vec};

use super::work::{Edit, Line, Splice, Work};

pub const HEADER: &[u8] = b"isetl journal 1\n";
const ANY_HEADER: &[u8] = b"isetl journal ";

/// Whether a file that starts so is a journal of another version, to be left alone.
pub fn is_foreign(start: &[u8]) -> bool {
    start.starts_with(ANY_HEADER) && !start.starts_with(HEADER) && !HEADER.starts_with(start)
}

/// A whole journal that holds `work`.
pub fn snapshot(work: &Work) -> Vec<u8> {
    let mut bytes = HEADER.to_vec();
    work.edits().for_each(|edit| append(&edit, &mut bytes));
    bytes
}

pub fn append(edit: &Edit, bytes: &mut Vec<u8>) {
    let record = match edit {
        Edit::Language(command) => to_vec(&("language", command)),
        Edit::Transcript(Splice { at, removed, lines }) => {
            let lines: Vec<_> = lines.iter().map(|line| (line.kind, &line.text)).collect();
            to_vec(&("transcript", at, removed, lines))
        }
        Edit::Window { id, path, splice: Splice { at, removed, lines } } => {
            to_vec(&("window", id, path.as_deref().map(path_to_json), at, removed, lines))
        }
        Edit::Seen { id, fingerprint } => to_vec(&("seen", id, fingerprint)),
        Edit::DropWindow(id) => to_vec(&("drop", id)),
    };
    let record = record.expect("strings and numbers always have a JSON form");
    let _ = write!(bytes, "{:08x} ", crc32fast::hash(&record));
    bytes.extend(record);
    bytes.push(b'\n');
}

/// The work up to the first damaged record; later edits would land on the wrong lines.
pub fn replay(bytes: &[u8]) -> Option<Work> {
    let mut work = Work::default();
    for record in bytes.strip_prefix(HEADER)?.split(|&byte| byte == b'\n').map_while(verified) {
        if let Some(edit) = parse(&record) {
            work.apply(edit);
        }
    }
    Some(work)
}

fn verified(line: &[u8]) -> Option<Vec<Value>> {
    let (checksum, record) = line.split_at_checked(9)?;
    let checksum = u32::from_str_radix(str::from_utf8(checksum).ok()?.trim_end(), 16).ok()?;
    (checksum == crc32fast::hash(record)).then(|| serde_json::from_slice(record).ok())?
}

fn parse(record: &[Value]) -> Option<Edit> {
    let (kind, fields) = record.split_first()?;
    Some(match (kind.as_str()?, fields) {
        ("language", [command]) => Edit::Language(string(command)?),
        ("transcript", fields) => Edit::Transcript(splice(fields, |line| {
            Some(Line { kind: number(&line[0])?, text: string(&line[1])? })
        })?),
        ("window", [id, path, fields @ ..]) => Edit::Window {
            id: number(id)?,
            path: path_from_json(path),
            splice: splice(fields, string)?,
        },
        ("seen", [id, crc]) => Edit::Seen { id: number(id)?, fingerprint: number(crc) },
        ("drop", [id]) => Edit::DropWindow(number(id)?),
        _ => return None,
    })
}

fn splice<T>(fields: &[Value], line: impl Fn(&Value) -> Option<T>) -> Option<Splice<T>> {
    let [at, removed, Value::Array(lines)] = fields else { return None };
    let lines = lines.iter().map(line).collect::<Option<_>>()?;
    Some(Splice { at: number(at)?, removed: number(removed)?, lines })
}

fn string(value: &Value) -> Option<String> {
    value.as_str().map(str::to_owned)
}

fn number<T: TryFrom<u64>>(value: &Value) -> Option<T> {
    value.as_u64()?.try_into().ok()
}

/// A name that is not Unicode is kept as its bytes.
fn path_to_json(path: &Path) -> Value {
    path.to_str().map_or_else(|| path.as_os_str().as_encoded_bytes().into(), Value::from)
}

fn path_from_json(value: &Value) -> Option<PathBuf> {
    #[cfg(unix)]
    if let Value::Array(bytes) = value {
        use std::os::unix::ffi::OsStringExt;
        let bytes = bytes.iter().map(number).collect::<Option<_>>()?;
        return Some(std::ffi::OsString::from_vec(bytes).into());
    }
    value.as_str().map(PathBuf::from)
}
