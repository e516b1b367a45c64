//! The hardware's vocabulary. It depends on nothing else in the crate.

mod address;
mod board;
mod buttons;
pub(crate) mod io;
pub(crate) mod logo;
mod memory;
mod model;
mod noise;
pub(crate) mod opcodes;
mod registers;
mod rtc;
pub(crate) mod time;

pub use self::address::Address;
pub(crate) use self::address::{Area, ROM_BANK_SIZE, SRAM_BANK_SIZE};
pub(crate) use self::board::{Board, Mapper};
pub use self::buttons::Buttons;
pub(crate) use self::memory::{Banks, Memory};
pub use self::model::Model;
pub use self::noise::Fill;
pub(crate) use self::noise::Noise;
pub use self::registers::Registers;
pub(crate) use self::rtc::Rtc;

pub(crate) const SCREEN_WIDTH: usize = 160;
pub(crate) const SCREEN_HEIGHT: usize = 144;
pub(crate) const PIXEL_COUNT: usize = SCREEN_WIDTH * SCREEN_HEIGHT;
