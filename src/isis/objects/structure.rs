//! A structure: a hash table from any value to any other, which remembers the order of its keys.

use std::hash::{BuildHasher, Hasher};

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use crate::isis::fault::Fault;
use crate::isis::primitives::{Answer, Args};
use crate::isis::value::{Value, Values};
use crate::limits::{self, Stop};

/// About the memory that a list of two elements takes.
const PAIR_BYTES: usize = 128;

struct Entry {
    hash: u64,
    /// How many keys had been added before this one.
    age: u64,
    key: Value,
    value: Value,
}

#[derive(Default)]
pub struct Structure {
    entries: HashTable<Entry>,
    hasher: RandomState,
    added: u64,
}

impl Structure {
    pub fn call(&mut self, args: &mut Args) -> Answer {
        match &mut **args {
            [] => {
                limits::reserve(self.size() * PAIR_BYTES)?;
                Ok(self.pairs().map(Value::from).collect())
            }
            [key] => Ok(self.get(key)?),
            [key, value] => {
                self.put(key, value)?;
                Ok(value.take())
            }
            _ => Err(Fault::refused("Expects at most 2 arguments.")),
        }
    }

    fn hash(&self, key: &Value) -> u64 {
        let mut hasher = self.hasher.build_hasher();
        key.hash_start(&mut hasher);
        hasher.finish()
    }

    /// Comparing keys can be interrupted, which the table's own search does not allow for.
    fn find(&self, hash: u64, key: &Value) -> Result<Option<&Entry>, Stop> {
        for entry in self.entries.iter_hash(hash) {
            if entry.hash == hash && entry.key.equals(key)? {
                return Ok(Some(entry));
            }
        }
        Ok(None)
    }

    fn get(&self, key: &Value) -> Result<Value, Stop> {
        Ok(self.find(self.hash(key), key)?.map(|entry| entry.value.clone()).unwrap_or_default())
    }

    /// Null removes the key.
    pub fn put(&mut self, key: &Value, value: &Value) -> Result<(), Stop> {
        let hash = self.hash(key);
        let age = self.find(hash, key)?.map(|entry| entry.age);
        match (self.entries.find_entry(hash, |entry| Some(entry.age) == age), value) {
            (Ok(found), Value::Null) => drop(found.remove()),
            (Ok(found), _) => found.into_mut().value = value.clone(),
            (Err(_), Value::Null) => {}
            (Err(_), _) => {
                if self.entries.len() == self.entries.capacity() {
                    limits::reserve(self.entries.allocation_size())?;
                }
                let entry = Entry { hash, age: self.added, key: key.clone(), value: value.clone() };
                self.entries.insert_unique(hash, entry, |entry| entry.hash);
                self.added += 1;
            }
        }
        Ok(())
    }

    pub fn size(&self) -> usize {
        self.entries.len()
    }

    /// Each key with its value, the oldest first.
    pub fn pairs(&self) -> impl Iterator<Item = Vec<Value>> {
        let mut entries: Vec<&Entry> = self.entries.iter().collect();
        entries.sort_unstable_by_key(|entry| entry.age);
        entries.into_iter().map(|entry| vec![entry.key.clone(), entry.value.clone()])
    }

    pub fn contents(&self) -> impl Iterator<Item = &Value> {
        self.entries.iter().flat_map(|entry| [&entry.key, &entry.value])
    }

    pub fn take_contents(&mut self) -> Values {
        Values(self.entries.drain().flat_map(|entry| [entry.key, entry.value]).collect())
    }
}

impl Drop for Structure {
    fn drop(&mut self) {
        drop(self.take_contents());
    }
}
