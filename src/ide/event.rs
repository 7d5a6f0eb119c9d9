//! Everything that can happen to the IDE. One loop takes these, from one channel.

use super::key::Key;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    Key(Key),
    Mouse(Mouse),
    Paste(String),
    Resize,
    /// A session has messages.
    Wake,
    /// Work in the background went wrong.
    Failure(String),
    /// The terminal is gone, or the process was told to end.
    Closed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mouse {
    pub action: MouseAction,
    pub x: u16,
    pub y: u16,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MouseAction {
    Click,
    Drag,
    /// Notches, negative for up.
    Wheel(isize),
}
