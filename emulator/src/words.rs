//! Numbers and times as reports write them.

use std::time::Duration;

/// `0.25 s`, `12.0 s`, `3 min 5 s`, `2 h 10 min`.
pub(crate) fn time(time: Duration) -> String {
    let both = |large: u64, unit: &str, small: u64, small_unit: &str| match small {
        0 => format!("{large} {unit}"),
        _ => format!("{large} {unit} {small} {small_unit}"),
    };
    match time.as_secs() {
        0 => format!("{:.2} s", time.as_secs_f64()),
        1..60 => format!("{:.1} s", time.as_secs_f64()),
        seconds @ 60..3600 => both(seconds / 60, "min", seconds % 60, "s"),
        seconds => both(seconds / 3600, "h", seconds / 60 % 60, "min"),
    }
}

/// `1,234,567`.
pub(crate) fn grouped(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// `1 test`, `2 tests`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
