//! Floats, and their text as C's `printf` writes it: the exact binary value, rounded to even.

/// No float has more digits than this, before or after the point. Any further ones are zeros.
const EXACT_DIGITS: usize = 1100;

/// The float that equals a word, if all words of that size have one.
#[inline(always)]
pub fn exact_float(n: i64) -> Option<f64> {
    (n.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS).then_some(n as f64)
}

/// `%.*f`
pub fn fixed(x: f64, decimals: usize) -> String {
    if !x.is_finite() {
        return not_finite(x);
    }
    let exact = decimals.min(EXACT_DIGITS);
    format!("{x:.exact$}") + &"0".repeat(decimals - exact)
}

/// `%.*e`
pub fn scientific(x: f64, decimals: usize) -> String {
    if !x.is_finite() {
        return not_finite(x);
    }
    let exact = decimals.min(EXACT_DIGITS);
    let (mantissa, exponent) = mantissa_and_exponent(x, exact);
    format!("{mantissa}{}e{exponent:+03}", "0".repeat(decimals - exact))
}

/// `%.*g`
pub fn general(x: f64, digits: usize) -> String {
    if !x.is_finite() {
        return not_finite(x);
    }
    let decimals = digits.clamp(1, EXACT_DIGITS) - 1;
    let (mantissa, exponent) = mantissa_and_exponent(x, decimals);
    match decimals.checked_add_signed(-exponent) {
        Some(decimals) if exponent >= -4 => without_final_zeros(&fixed(x, decimals)).to_owned(),
        _ => format!("{}e{exponent:+03}", without_final_zeros(&mantissa)),
    }
}

fn mantissa_and_exponent(x: f64, decimals: usize) -> (String, isize) {
    let text = format!("{x:.decimals$e}");
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (mantissa.to_owned(), exponent.parse().unwrap_or(0))
}

fn without_final_zeros(text: &str) -> &str {
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }
}

fn not_finite(x: f64) -> String {
    x.to_string().to_lowercase()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ties_round_to_even() {
        assert_eq!([0.5, 1.5, 2.5, -0.0].map(|x| fixed(x, 0)), ["0", "2", "2", "-0"]);
        assert_eq!([fixed(0.125, 2), fixed(0.375, 2), fixed(1.005, 2)], ["0.12", "0.38", "1.00"]);
        assert_eq!([2.5, 3.5, 25.0].map(|x| scientific(x, 0)), ["2e+00", "4e+00", "2e+01"]);
    }

    #[test]
    fn an_exponent_has_a_sign_and_two_digits() {
        assert_eq!(
            [0.0, 1e6, -1.5e-7, 1e300].map(|x| scientific(x, 3)),
            ["0.000e+00", "1.000e+06", "-1.500e-07", "1.000e+300"]
        );
    }

    #[test]
    fn the_general_form_is_chosen_after_rounding() {
        assert_eq!(
            [0.0, 100000.0, 999999.5, 0.0001, 0.00001234, 1.5, 1234567.0].map(|x| general(x, 6)),
            ["0", "100000", "1e+06", "0.0001", "1.234e-05", "1.5", "1.23457e+06"]
        );
        assert_eq!(general(25.0, 0), "2e+01");
    }

    #[test]
    fn any_precision_is_served() {
        assert_eq!(fixed(0.5, 70_000), format!("0.5{}", "0".repeat(69_999)));
        assert_eq!(scientific(0.5, 70_000), format!("5.{}e-01", "0".repeat(70_000)));
        assert_eq!(general(0.5, usize::MAX), "0.5");
        assert!(fixed(5e-324, 1074).ends_with("625"));
    }

    #[test]
    fn infinities_and_nan_have_names() {
        for write in [fixed, scientific, general] {
            let texts = [f64::INFINITY, f64::NEG_INFINITY, -f64::NAN].map(|x| write(x, 3));
            assert_eq!(texts, ["inf", "-inf", "nan"]);
        }
    }
}
