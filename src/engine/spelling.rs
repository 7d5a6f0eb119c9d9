//! Guesses the name that a misspelt one was meant to be.

/// The candidate most like `name`, if one differs only in case or by a slip or two.
pub fn nearest_name<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    const LONGEST_NAME: usize = 100;
    if name.len() > LONGEST_NAME {
        return None;
    }
    let lower = name.to_lowercase();
    let slips = (name.chars().count() / 3).min(2);
    let near = |other: &&str| *other != name && other.len().abs_diff(name.len()) <= slips;
    let distance = |other: &'a str| (strsim::osa_distance(&lower, &other.to_lowercase()), other);
    let (least, nearest) = candidates.into_iter().filter(near).map(distance).min()?;
    (least <= slips).then_some(nearest)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slip_is_mended_but_a_different_word_is_not() {
        let nearest = |name| nearest_name(name, ["length", "True", "x", "total"]);
        assert_eq!(["lenght", "true", "X"].map(nearest), ["length", "True", "x"].map(Some));
        assert_eq!(["y", "width", "total"].map(nearest), [None; 3]);
    }
}
