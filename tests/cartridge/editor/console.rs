//! A Game Boy with the committed cartridge in it, seen through its pad, screen and SRAM.

use brainfox_emulator::{Buttons, Config, Fill, Machine, Model};

use super::model::{ROW, SLOTS, Saved};
use crate::cartridge::{ROM, label};

const PATIENCE_FRAMES: u64 = 120;
const WINDOW_ROWS: usize = 10;

pub(super) struct Console {
    pub(super) machine: Machine,
}

impl Console {
    pub(super) fn new(model: Model, seed: u64) -> Self {
        let mut config = Config::default();
        config.model = Some(model);
        config.seed = seed;
        config.sram = Fill::Noise;
        config.bounce = true;
        let machine = Machine::new(&ROM, &config);
        Self { machine }
    }

    /// Whether the code at this label runs within that many frames.
    pub(super) fn reaches(&mut self, name: &str, frames: u64) -> bool {
        self.machine.set_breakpoints([label(name)]);
        self.machine.run_to_breakpoint(frames).is_some()
    }

    pub(super) fn hold(&mut self, buttons: Buttons, frames: u64) {
        self.machine.set_buttons(buttons);
        self.machine.run_frames(frames);
    }

    /// The shortest press that must never be lost, with the modifier held around it.
    pub(super) fn tap(&mut self, modifier: Buttons, button: Buttons) {
        self.hold(modifier, 2);
        self.hold(modifier | button, 4);
        self.hold(Buttons::NONE, 2);
    }

    /// Waits until the editor has drawn and saved every key.
    pub(super) fn settle(&mut self) {
        let is_idle = self.reaches("HookEditorIdle", 4 * PATIENCE_FRAMES);
        assert!(is_idle, "not in the editor:\n{}", self.machine.text());
        self.machine.run_frames(2);
    }

    pub(super) fn switch_off_and_on(&mut self) {
        self.machine.set_buttons(Buttons::NONE);
        self.machine.power_cycle();
    }

    pub(super) fn boot_to_editor(&mut self) {
        assert!(self.reaches("HookSaveLoaded", PATIENCE_FRAMES));
        self.tap(Buttons::NONE, Buttons::START);
        self.settle();
    }

    /// From any screen, by the buttons that the user guide gives for going back.
    pub(super) fn find_editor(&mut self) {
        self.hold(Buttons::NONE, 4);
        for button in [Buttons::B, Buttons::START, Buttons::B].repeat(4) {
            if self.reaches("HookEditorIdle", PATIENCE_FRAMES / 2) {
                break;
            }
            self.tap(Buttons::NONE, button);
        }
        self.settle();
    }

    /// Changes the slots behind the cartridge's back, as the original or a PC would.
    pub(super) fn write_slots(&mut self, slots: &[u8], cursor: usize) {
        let mut save = self.machine.sram().to_vec();
        save[0x200..][..SLOTS].copy_from_slice(slots);
        save[0x0A..0x0C].copy_from_slice(&(cursor as u16).to_le_bytes());
        self.machine.load_save(&save).expect("a whole save");
    }

    /// Reads SRAM as docs/design/save-format.md describes it.
    pub(super) fn saved(&self) -> Saved {
        let sram = self.machine.sram();
        assert_eq!((&sram[..9], sram[0x0C]), (&b"BRAINFOX\x01"[..], 0));
        let slots = sram[0x200..][..SLOTS].to_vec();
        assert!(slots.iter().all(|slot| b"\0+-<>.,[]".contains(slot)));
        Saved {
            slots,
            cursor: u16::from_le_bytes([sram[0x0A], sram[0x0B]]).into(),
            settings: sram[0x09],
        }
    }

    /// Checks the save, the editor's screen and the hardware checks' findings.
    pub(super) fn expect(&self, expected: &Saved) {
        let (saved, text) = (self.saved(), self.machine.text());
        let wrong_slot = (0..SLOTS).find(|&index| saved.slots[index] != expected.slots[index]);
        assert_eq!(
            (wrong_slot, saved.cursor, saved.settings),
            (None, expected.cursor, expected.settings),
            "\n{text}"
        );
        assert!(
            text.has_at(1, 0, &format!("AT {}·", saved.cursor)),
            "\n{text}"
        );
        assert!(
            text.has_at(10, 0, &format!("USED {}·", saved.used())),
            "\n{text}"
        );

        let rows = text.rows().skip(1).take(WINDOW_ROWS);
        let window: String = rows.flat_map(|row| inside_frame(&row)).collect();
        let cursor_row = saved.cursor / ROW;
        let mut tops = cursor_row.saturating_sub(WINDOW_ROWS - 1)..=cursor_row;
        let is_shown = tops.any(|top| window.chars().eq(shown_from(&saved, top * ROW)));
        assert!(is_shown, "not the slots at the cursor:\n{text}");

        assert!(!self.machine.sram_is_open());
        let findings = self.machine.findings();
        assert!(findings.is_empty(), "{findings:?}");
    }
}

fn inside_frame(row: &str) -> Vec<char> {
    row.chars().skip(1).take(ROW).collect()
}

fn shown_from(saved: &Saved, first: usize) -> impl Iterator<Item = char> {
    let slots = saved.slots[first..].iter();
    let glyphs = slots.map(|&slot| char::from(slot.max(b' ')));
    glyphs.chain(std::iter::repeat('·')).take(WINDOW_ROWS * ROW)
}
