//! Integers, rationals and floats, and their text, for all three languages.
