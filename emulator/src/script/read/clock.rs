//! Parses what follows `clock`.

use super::cursor::Cursor;
use crate::hardware::Rtc;
use crate::{Error, Rom};

const WHAT: &str = "a time from `00:00:00` to `23:59:59`";

/// `HH:MM:SS [day N]`.
pub(super) fn parse(cursor: &mut Cursor, rom: &Rom) -> Result<Rtc, Error> {
    if !rom.board().clock {
        return Err(cursor.error(Error::NoClock.to_string()));
    }
    let seconds = time_of_day(cursor.word(WHAT)?);
    let seconds = seconds.ok_or_else(|| cursor.error(format!("expected {WHAT}")))?;
    let day = match cursor.take("day") {
        true => cursor.number(rom.symbols(), 0..=Rtc::DAYS as u32 - 1)?,
        false => 0,
    };
    Ok(Rtc::at(u64::from(day) * Rtc::DAY + seconds))
}

fn time_of_day(word: &str) -> Option<u64> {
    let parts: [&str; 3] = Vec::from_iter(word.split(':')).try_into().ok()?;
    (parts.iter().zip([24, 60, 60])).try_fold(0, |time, (part, limit)| {
        let is_plain = part.len() <= 2 && part.bytes().all(|byte| byte.is_ascii_digit());
        let number = part
            .parse::<u64>()
            .ok()
            .filter(|it| is_plain && *it < limit)?;
        Some(time * limit + number)
    })
}
