//! The hardware registers and memory areas that the harness knows by name.

pub(crate) const ROMX: u16 = 0x4000;
pub(crate) const VRAM: u16 = 0x8000;
pub(crate) const SRAM: u16 = 0xA000;
pub(crate) const WRAM: u16 = 0xC000;
pub(crate) const WRAMX: u16 = 0xD000;
pub(crate) const ECHO: u16 = 0xE000;
pub(crate) const OAM: u16 = 0xFE00;
pub(crate) const UNUSABLE: u16 = 0xFEA0;
pub(crate) const HRAM: u16 = 0xFF80;

pub(crate) const P1: u16 = 0xFF00;
pub(crate) const SB: u16 = 0xFF01;
pub(crate) const SC: u16 = 0xFF02;
pub(crate) const IF: u16 = 0xFF0F;
pub(crate) const NR10: u16 = 0xFF10;
pub(crate) const NR30: u16 = 0xFF1A;
pub(crate) const NR32: u16 = 0xFF1C;
pub(crate) const NR34: u16 = 0xFF1E;
pub(crate) const NR51: u16 = 0xFF25;
pub(crate) const NR52: u16 = 0xFF26;
pub(crate) const WAVE_RAM: u16 = 0xFF30;
pub(crate) const WAVE_RAM_LAST: u16 = 0xFF3F;
pub(crate) const LCDC: u16 = 0xFF40;
pub(crate) const STAT: u16 = 0xFF41;
pub(crate) const SCY: u16 = 0xFF42;
pub(crate) const SCX: u16 = 0xFF43;
pub(crate) const DMA: u16 = 0xFF46;
pub(crate) const BGP: u16 = 0xFF47;
pub(crate) const OBP0: u16 = 0xFF48;
pub(crate) const OBP1: u16 = 0xFF49;
pub(crate) const WY: u16 = 0xFF4A;
pub(crate) const WX: u16 = 0xFF4B;
pub(crate) const KEY1: u16 = 0xFF4D;
pub(crate) const HDMA5: u16 = 0xFF55;
pub(crate) const BCPS: u16 = 0xFF68;
pub(crate) const BCPD: u16 = 0xFF69;
pub(crate) const OCPS: u16 = 0xFF6A;
pub(crate) const OCPD: u16 = 0xFF6B;
pub(crate) const IE: u16 = 0xFFFF;

pub(crate) const LCDC_ON: u8 = 0x80;
pub(crate) const LCDC_WINDOW_MAP: u8 = 0x40;
pub(crate) const LCDC_WINDOW: u8 = 0x20;
pub(crate) const LCDC_LOW_TILES: u8 = 0x10;
pub(crate) const LCDC_BACKGROUND_MAP: u8 = 0x08;
pub(crate) const LCDC_TALL_OBJECTS: u8 = 0x04;
pub(crate) const LCDC_OBJECTS: u8 = 0x02;
pub(crate) const LCDC_BACKGROUND: u8 = 0x01;

/// The bit of an object's or a cell's attributes that takes its tile from a Color's second bank.
pub(crate) const ATTRIBUTE_BANK: u8 = 0x08;

/// Its bit in IE and IF.
pub(crate) const STAT_INTERRUPT: u8 = 0x02;

/// Written, it asks for a block in each HBlank. Read, it is clear while such a transfer goes on.
pub(crate) const HDMA5_HBLANK: u8 = 0x80;

pub(crate) const SC_BUSY: u8 = 0x80;
/// The bits of SC that are set while the console clocks a transfer itself.
pub(crate) const SC_SENDING: u8 = SC_BUSY | 0x01;
