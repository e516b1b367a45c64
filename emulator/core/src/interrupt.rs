//! The bits of IE and IF.

pub(crate) const VBLANK: u8 = 0x01;
pub(crate) const STAT: u8 = 0x02;
pub(crate) const TIMER: u8 = 0x04;
pub(crate) const SERIAL: u8 = 0x08;
pub(crate) const JOYPAD: u8 = 0x10;
pub(crate) const ALL: u8 = 0x1F;
