//! Limits on time and memory, as users type them.

use std::time::Duration;

use crate::error::{Error, Result, fail};

/// Splits `1.5GiB` into the number and the unit in lower case.
fn quantity(text: &str) -> Option<(f64, String)> {
    let number = text.trim_end_matches(char::is_alphabetic);
    let value = number.trim().parse().ok().filter(|value: &f64| *value >= 0.0)?;
    Some((value, text[number.len()..].to_lowercase()))
}

/// Seconds, or a time such as `5m`. `none` is no limit.
pub fn parse_time_limit(text: &str) -> Result<Option<Duration>> {
    const EXPECTED: &str = "expected seconds such as 10 or 0.5, a time such as 5m or 2h, or none";
    if text == "none" {
        return Ok(None);
    }
    let (value, unit) = quantity(text).ok_or_else(|| Error::new(EXPECTED))?;
    let seconds = match unit.as_str() {
        "ms" => 0.001,
        "" | "s" => 1.0,
        "m" | "min" => 60.0,
        "h" => 3600.0,
        _ => fail!("{EXPECTED}"),
    };
    Ok(Duration::try_from_secs_f64(value * seconds).ok())
}

/// The bytes in a size such as `4GiB`. `none` is no limit.
pub fn parse_memory_limit(text: &str) -> Result<usize> {
    const EXPECTED: &str = "expected a size such as 500MB or 4GiB";
    if text == "none" {
        return Ok(usize::MAX);
    }
    let (value, unit) = quantity(text).ok_or_else(|| Error::new(EXPECTED))?;
    let (prefix, suffix) =
        unit.split_at_checked(unit.len().min(1)).ok_or_else(|| Error::new(EXPECTED))?;
    let power = ["k", "m", "g", "t"].iter().position(|&known| known == prefix);
    let unit = match (power, suffix) {
        (Some(power), "" | "i" | "ib") => 1024_f64.powi(power as i32 + 1),
        (Some(power), "b") => 1000_f64.powi(power as i32 + 1),
        // A small bare number is meant as megabytes or gigabytes, and we cannot tell which.
        _ if unit == "b" || (unit.is_empty() && value >= 65536.0) => 1.0,
        _ => fail!("{EXPECTED}"),
    };
    Ok((value * unit) as usize)
}
