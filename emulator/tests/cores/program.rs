//! Makes ROMs from machine code.

use brainfox_emulator::Rom;

pub(crate) const ENTRY: usize = 0x150;

/// Puts a header with no logo on an image that has its code at [`ENTRY`].
pub(crate) fn with_header(mut image: Vec<u8>, is_color: bool, board: u8, ram_size: u8) -> Rom {
    image[0x100..ENTRY].fill(0);
    image[0x100..0x103].copy_from_slice(&[0xC3, 0x50, 0x01]);
    image[0x143] = if is_color { 0x80 } else { 0 };
    let rom_size = (image.len() >> 15).ilog2() as u8;
    image[0x147..0x14A].copy_from_slice(&[board, rom_size, ram_size]);
    let checksum = |sum: u8, byte: &u8| sum.wrapping_sub(*byte).wrapping_sub(1);
    image[0x14D] = image[0x134..0x14D].iter().fold(0, checksum);
    Rom::new(image).unwrap()
}

/// `ld a, value` and `ldh [register], a`.
pub(crate) fn put(register: u8, value: u8) -> [u8; 4] {
    [0x3E, value, 0xE0, register]
}

/// `ld a, value` and `ld [address], a`.
pub(crate) fn store(address: u16, value: u8) -> [u8; 5] {
    let [low, high] = address.to_le_bytes();
    [0x3E, value, 0xEA, low, high]
}
