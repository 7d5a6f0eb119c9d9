//! The picture as data.

/// One change to a picture.
#[derive(Clone, Debug, PartialEq)]
pub enum Change {
    Clear,
}
