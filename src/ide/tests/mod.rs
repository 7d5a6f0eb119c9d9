//! Key scripts against the whole IDE, with real sessions and a screen in memory.

use super::config::Abilities;

pub const ABLE: Abilities = Abilities { colour: true, unicode: true, braille: true };
