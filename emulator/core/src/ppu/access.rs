//! The CPU's access to the memories that it shares with the PPU.

use super::Ppu;
use super::memory::{OAM, OAM_SIZE};
use super::timing::{DOT, Event, SEARCH_DOT, VBLANK_LINE};
use crate::Unmodelled;

/// The dot of the search from which a DMG has VRAM, and lets writes to OAM through.
const LATE_SEARCH_DOT: u64 = 80;
/// OAM is searched a row of two objects at a time.
const ROW_SIZE: usize = 8;

/// What the PPU keeps from the CPU at this moment.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is true while that access is blocked")]
pub struct Locks {
    pub vram_read: bool,
    pub vram_write: bool,
    pub oam_read: bool,
    pub oam_write: bool,
    pub palettes: bool,
}

impl Ppu {
    #[inline]
    pub(crate) fn locks(&self) -> Locks {
        let (is_color, double_speed) = (self.style.is_color, self.double_speed);
        let locks = |vram, oam, palettes| Locks {
            vram_read: vram,
            vram_write: vram,
            oam_read: oam,
            oam_write: oam,
            palettes,
        };
        let none = Locks::default();
        match self.event {
            Event::ShowLine => Locks {
                oam_write: is_color && (!double_speed || self.dot() >= 2),
                ..none
            },
            Event::Search => Locks {
                oam_read: true,
                oam_write: is_color,
                ..none
            },
            Event::Mode3 if self.is_first_line => Locks {
                oam_write: self.dot() >= 76,
                ..none
            },
            Event::Mode3 => {
                let is_late_on_dmg = !is_color && self.dot() >= LATE_SEARCH_DOT;
                Locks {
                    vram_read: is_late_on_dmg,
                    oam_read: true,
                    oam_write: !is_late_on_dmg,
                    ..none
                }
            }
            Event::Draw if self.is_first_line => {
                locks(double_speed || !is_color, true, self.dot() >= 80)
            }
            Event::Draw => locks(true, true, self.dot() >= 87),
            Event::Drawing => locks(true, true, true),
            Event::Hblank => Locks {
                oam_read: is_color,
                ..locks(double_speed, double_speed, true)
            },
            Event::OfferDma => locks(false, false, true),
            Event::NextLine if self.line < VBLANK_LINE => {
                let lingers = !double_speed && self.now <= self.drawn_at + 5 * DOT;
                locks(false, false, lingers)
            }
            _ => none,
        }
    }

    /// Whether the fetcher is at work.
    pub(crate) fn is_drawing(&self) -> bool {
        matches!(self.event, Event::Draw | Event::Drawing | Event::Hblank)
    }

    pub(crate) fn read_vram(&self, index: usize) -> Result<u8, Unmodelled> {
        if self.locks().vram_read {
            return Ok(0xFF);
        }
        // The fetcher's last address is still on the bus.
        if self.event == Event::Hblank && (self.style.is_color || index & 0x1000 != 0) {
            return Err(Unmodelled::VramReadAtHblank);
        }
        Ok(self.memory[index])
    }

    #[inline]
    pub(crate) fn write_vram(&mut self, index: usize, value: u8) {
        if !self.locks().vram_write {
            self.store(index, value);
        }
    }

    /// Where in OAM a DMG's search is, while an access can corrupt it.
    fn searched_row(&self) -> Option<usize> {
        match self.event {
            _ if self.style.is_color || self.is_first_line => None,
            Event::ShowLine | Event::Search => Some(0),
            Event::Mode3 => Some((self.dot() - SEARCH_DOT + 2) as usize / 4 * ROW_SIZE),
            _ => None,
        }
    }

    /// `offset` is from $FE00, and may be past the end of OAM.
    pub(crate) fn peek_oam(&self, offset: u8) -> u8 {
        let locks = self.locks();
        let is_locked = locks.oam_read || locks.oam_write && !self.style.is_color;
        if is_locked || self.dma.is_active() && self.dma.progress != 0 {
            0xFF
        } else if usize::from(offset) < OAM_SIZE {
            self.memory[OAM + usize::from(offset)]
        } else if self.style.is_color {
            offset & 0xF0 | offset >> 4
        } else {
            0
        }
    }

    pub(crate) fn read_oam(&self, offset: u8) -> Result<u8, Unmodelled> {
        match self.searched_row() {
            Some(_) if self.locks().oam_read => Err(Unmodelled::OamCorruption),
            _ => Ok(self.peek_oam(offset)),
        }
    }

    pub(crate) fn write_oam(&mut self, offset: u8, value: u8) {
        if self.locks().oam_write {
            self.corrupt_oam();
        } else if self.dma.is_active() {
            // DMA has OAM.
        } else if self.searched_row().is_some() {
            self.unmodelled = Some(Unmodelled::OamCorruption);
        } else if usize::from(offset) < OAM_SIZE {
            self.store(OAM + usize::from(offset), value);
        }
    }

    /// An address in $FE00-$FEFF is on the bus with no read. The row that a DMG is searching becomes
    /// the one before, except that its first word is the majority of three.
    pub(crate) fn corrupt_oam(&mut self) {
        let Some(row @ ROW_SIZE..OAM_SIZE) = self.searched_row() else {
            return;
        };
        self.disturb_objects();
        for index in (OAM + row..).take(ROW_SIZE) {
            let [own, above, third] = [0, 8, 4].map(|back| self.memory[index - back]);
            let is_first_word = index < OAM + row + 2;
            let majority = own & above | own & third | above & third;
            self.store(index, if is_first_word { majority } else { above });
        }
    }
}
