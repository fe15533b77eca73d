//! The parts of Lua's tokens that no regex can describe. See section 3.1 of its reference manual.

/// A long bracket ends with as many `=` as it began with.
pub fn long_bracket(open: &str, rest: &str) -> Option<usize> {
    let close = open.trim_start_matches('-').replace('[', "]");
    Some(rest.find(&close)? + close.len())
}

/// Checks a numeral. As in Lua, the pattern matches every character that could belong to one.
pub fn numeral(text: &str) -> Result<&str, &'static str> {
    let (number, radix, marks) = match text.get(..2) {
        Some("0x" | "0X") => (&text[2..], 16, ['p', 'P']),
        _ => (text, 10, ['e', 'E']),
    };
    let (mantissa, exponent) = number.split_once(marks).unwrap_or((number, "0"));
    let digits = |text: &str, radix| !text.is_empty() && text.chars().all(|c| c.is_digit(radix));
    let is_valid = digits(&mantissa.replacen('.', "", 1), radix)
        && digits(exponent.trim_start_matches(['+', '-']), 10);
    is_valid.then_some(text).ok_or("it is malformed")
}

/// Checks the escapes of a string in quotes.
pub fn string(text: &str) -> Result<&str, &'static str> {
    let mut rest = text;
    while let Some((_, escape)) = rest.split_once('\\') {
        let run = |from: usize, radix| {
            escape[from..]
                .chars()
                .take_while(|c| c.is_digit(radix))
                .count()
        };
        let is_valid = match escape.as_bytes() {
            [b'x', ..] => run(1, 16) >= 2,
            [b'u', b'{', ..] => {
                let (digits, after) = escape[2..].split_at(run(2, 16));
                after.starts_with('}') && i32::from_str_radix(digits, 16).is_ok()
            }
            [b'0'..=b'9', ..] => escape[..run(0, 10).min(3)].parse::<u8>().is_ok(),
            _ => escape.starts_with(|c| "abfnrtvz\\\"'\n\r".contains(c)),
        };
        rest = escape
            .get(1..)
            .filter(|_| is_valid)
            .ok_or("it has an invalid escape")?;
    }
    Ok(text)
}

/// A file may begin with a `#!` line. Replacing it with spaces keeps every offset the same.
pub fn without_shebang(text: &str) -> String {
    let body = text.trim_start_matches('\u{feff}');
    let rest = match body.starts_with('#') {
        true => body.trim_start_matches(|c| c != '\n'),
        false => body,
    };
    " ".repeat(text.len() - rest.len()) + rest
}
