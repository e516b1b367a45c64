//! Arithmetic and number formats for cells of any width.

use num_bigint::BigUint;

use super::is_space;
use crate::RunErrorKind;

/// The widest value that a cell may hold. Converting one to decimal cannot be interrupted, and
/// at this size takes a fraction of a second. Small values may lie at any z.
const MAX_VALUE_BITS: u64 = 1 << 20;
const TOO_WIDE: RunErrorKind = RunErrorKind::ValueTooWide(MAX_VALUE_BITS);

fn all_ones(width: u64) -> Result<BigUint, RunErrorKind> {
    if width > MAX_VALUE_BITS {
        return Err(TOO_WIDE);
    }
    Ok((BigUint::from(1_u8) << width) - 1_u8)
}

/// `value` modulo 2 to the power of `width`.
pub(super) fn reduce(value: BigUint, width: u64) -> Result<BigUint, RunErrorKind> {
    match value.bits() {
        bits if bits > width => Ok(value & all_ones(width)?),
        bits if bits > MAX_VALUE_BITS => Err(TOO_WIDE),
        _ => Ok(value),
    }
}

pub(super) fn decrement(value: BigUint, width: u64) -> Result<BigUint, RunErrorKind> {
    if value == BigUint::ZERO {
        return all_ones(width);
    }
    Ok(value - 1_u8)
}

/// A line as binary, in which any character but `0` is a 1.
pub(super) fn from_binary(line: &[u8], width: u64) -> Result<BigUint, RunErrorKind> {
    let digits = significant(line, width)?.iter();
    let bits: Vec<u8> = digits.map(|&digit| u8::from(digit != b'0')).collect();
    Ok(BigUint::from_radix_be(&bits, 2).unwrap_or_default())
}

/// The signed decimal number at the start of a line.
pub(super) fn from_decimal(line: &[u8], width: u64) -> Result<BigUint, RunErrorKind> {
    let spaces = line.iter().take_while(|&&byte| is_space(byte.into()));
    let (negative, rest) = match &line[spaces.count()..] {
        [b'-', rest @ ..] => (true, rest),
        [b'+', rest @ ..] | rest => (false, rest),
    };
    let length = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
    if length == 0 {
        return Err(RunErrorKind::NoNumber);
    }
    let magnitude = BigUint::parse_bytes(significant(&rest[..length], width)?, 10);
    let magnitude = reduce(magnitude.unwrap_or_default(), width)?;
    if negative && magnitude != BigUint::ZERO {
        return Ok(all_ones(width)? - magnitude + 1_u8);
    }
    Ok(magnitude)
}

/// The digits that matter to a cell. In an even base those are among the last `width`.
fn significant(digits: &[u8], width: u64) -> Result<&[u8], RunErrorKind> {
    let last = &digits[(digits.len() as u64).saturating_sub(width) as usize..];
    let zeros = last.iter().take_while(|&&digit| digit == b'0').count();
    let digits = &last[zeros..];
    if digits.len() as u64 > MAX_VALUE_BITS {
        return Err(TOO_WIDE);
    }
    Ok(digits)
}
