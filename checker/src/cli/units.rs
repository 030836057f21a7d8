//! Amounts of time and memory, as users type and read them.

use std::time::Duration;

const MEBIBYTE: f64 = (1u64 << 20) as f64;
const LEAST_MEMORY: f64 = 16.0 * MEBIBYTE;

/// Reads the value of `--timeout`. `none` is the longest duration.
pub fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    match text.strip_suffix('s').unwrap_or(text).parse::<f64>() {
        _ if text == "none" => Ok(Duration::MAX),
        Ok(seconds) if seconds >= 0.0 => Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)),
        _ => Err("expected a number of seconds, such as 10 or 0.5, or `none`"),
    }
}

/// Reads the value of `--memory`.
pub fn parse_bytes(text: &str) -> Result<u64, &'static str> {
    const EXPECTED: &str = "expected a size such as 512M or 2G; a bare number counts MiB";
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit = match unit.to_ascii_lowercase().as_str() {
        "k" | "kb" | "kib" => 1024.0,
        "" | "m" | "mb" | "mib" => MEBIBYTE,
        "g" | "gb" | "gib" => MEBIBYTE * 1024.0,
        "t" | "tb" | "tib" => MEBIBYTE * MEBIBYTE,
        _ => return Err(EXPECTED),
    };
    let bytes = number.trim().parse::<f64>().map_err(|_| EXPECTED)? * unit;
    if bytes >= LEAST_MEMORY { Ok(bytes as u64) } else { Err("the program needs at least 16M") }
}

/// An amount of memory in MiB or GiB.
pub fn show_bytes(bytes: u64) -> String {
    let mebibytes = bytes as f64 / MEBIBYTE;
    if mebibytes < 1024.0 { format!("{mebibytes:.0} MiB") } else { format!("{:.1} GiB", mebibytes / 1024.0) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes() {
        for text in ["1536", "1536M", "1536 MiB", "1.5g", "1.5GB", "1572864k"] {
            assert_eq!(parse_bytes(text).map(show_bytes).as_deref(), Ok("1.5 GiB"), "{text}");
        }
        for (text, shown) in [("1023", "1023 MiB"), ("1024", "1.0 GiB"), ("2T", "2048.0 GiB")] {
            assert_eq!(parse_bytes(text).map(show_bytes).as_deref(), Ok(shown));
        }
        for text in ["", "G", "-1G", "15M", "nan", "inf", "2X", "1e3"] {
            assert!(parse_bytes(text).is_err(), "{text}");
        }
    }

    #[test]
    fn times() {
        assert_eq!(parse_seconds("0.25"), Ok(Duration::from_millis(250)));
        assert_eq!(parse_seconds("3s"), Ok(Duration::from_secs(3)));
        for text in ["none", "inf", "1e300"] {
            assert_eq!(parse_seconds(text), Ok(Duration::MAX), "{text}");
        }
        for text in ["", "-1", "nan", "1m"] {
            assert!(parse_seconds(text).is_err(), "{text}");
        }
    }
}
