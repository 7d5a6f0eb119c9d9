//! What `!table` and `!graph` share: elements known by their positions, and answers with a witness.

use crate::isetl::value::{Image, Key, Outcome, Set, Value};
use crate::limits;

/// A map from each of some distinct elements to its position among them.
pub struct Positions(Set);

impl Positions {
    pub fn of(elements: &[Value]) -> Outcome<Self> {
        let mut positions = Set::new();
        for (position, element) in elements.iter().enumerate() {
            limits::poll()?;
            positions.set_image(element, position.into(), 1)?;
        }
        Ok(Self(positions))
    }

    pub fn find(&self, element: &Value) -> Option<usize> {
        let Image::At(at) = self.0.find_image(Key::One(element)) else { return None };
        self.0.image_at(at).as_clamped_int().map(|position| position as usize)
    }
}

/// Whether a property holds, given the witness against it.
pub fn verdict(witness: Option<String>) -> String {
    witness.map_or("yes".to_owned(), |witness| format!("no, {witness}"))
}
