//! Whether a literal's value fits its type.

/// Whether the literal `text` is in range. One that is no number always is. The least `int` and
/// `long` can be written only after a minus sign.
pub fn is_in_range(text: &str, is_negated: bool) -> bool {
    if !text.starts_with(|first: char| first.is_ascii_digit() || first == '.') {
        return true;
    }
    let text = text.replace('_', "").to_ascii_lowercase();
    match text.strip_prefix("0x") {
        Some(digits) if digits.contains('p') => hexadecimal_float_fits(digits),
        Some(digits) => integer_fits(digits, 16, false),
        None if text.contains(['.', 'e', 'f', 'd']) => decimal_float_fits(&text),
        None if text.starts_with("0b") => integer_fits(&text[2..], 2, false),
        None if text.starts_with('0') => integer_fits(&text, 8, false),
        None => integer_fits(&text, 10, is_negated),
    }
}

fn integer_fits(text: &str, radix: u32, is_negated: bool) -> bool {
    let bits = if text.ends_with('l') { 64 } else { 32 };
    // Only decimal digits cannot set the sign bit.
    let end = if radix == 10 { (1 << (bits - 1)) + u128::from(is_negated) } else { 1 << bits };
    u128::from_str_radix(text.trim_end_matches('l'), radix).is_ok_and(|value| value < end)
}

/// A float fits unless it rounds to infinity, or to zero from something else.
fn decimal_float_fits(text: &str) -> bool {
    let value = match text.strip_suffix('f') {
        Some(number) => number.parse::<f32>().map(f64::from),
        None => text.trim_end_matches('d').parse::<f64>(),
    };
    let mut digits = text.chars().take_while(|&character| character != 'e');
    let is_zero = !digits.any(|digit| matches!(digit, '1'..='9'));
    is_zero || value.is_ok_and(|value| value.is_finite() && value != 0.0)
}

fn hexadecimal_float_fits(text: &str) -> bool {
    let Some((significand, exponent)) = text.split_once('p') else { return false };
    let (precision, least, greatest) =
        if exponent.ends_with('f') { (24, -149, 127) } else { (53, -1074, 1023) };
    let digits = significand.chars().filter_map(|digit| digit.to_digit(16));
    let bits: String = digits.map(|digit| format!("{digit:04b}")).collect();
    let Some(first) = bits.find('1') else { return true };
    let Ok(exponent) = exponent.trim_end_matches(['f', 'd']).parse::<i32>() else { return false };

    // The first bit that is set stands for two to this power.
    let whole_bits = 4 * significand.find('.').unwrap_or(significand.len());
    let power = i64::from(exponent) + whole_bits as i64 - first as i64 - 1;
    let rounds_up_to_next_power = bits[first..].starts_with(&"1".repeat(precision + 1));
    let rounds_up_to_least = power == least - 1 && bits[first + 1..].contains('1');
    (power >= least || rounds_up_to_least) && power + i64::from(rounds_up_to_next_power) <= greatest
}
