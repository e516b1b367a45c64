//! The SameBoy core behind a safe interface. This is the only module with `unsafe` code.
//!
//! The hardware checks need state that SameBoy has no getter for, such as whether VRAM is locked,
//! so [`View`] reads it from the core's own struct. The bindings give that struct's layout for the
//! pinned version. Only fields in its saved sections are used: later ones move with build flags.
#![allow(unsafe_code)]

/// Names a field of the core's struct.
macro_rules! field {
    ($view:expr, $section:ident.$($field:ident).+) => {
        (*$view.raw().cast::<sys::GB_gameboy_internal_s>()).$section.__bindgen_anon_1.$($field).+
    };
}

mod batches;
mod callbacks;
mod view;

use std::cell::Cell;
use std::ptr::{self, NonNull};
use std::sync::{Arc, Once};

use sameboy_sys as sys;

use self::callbacks::*;
use self::view::{Shared, View};
use super::{BreakpointTable, Bus, Core, CpuState, Hooks, Locks, PpuState, Setup};
use crate::Screen;
use crate::hardware::time::Time;
use crate::hardware::{Banks, Mapper, Memory, Model, PIXEL_COUNT, Registers, Rtc};

type Raw = *mut sys::GB_gameboy_t;

const CARTRIDGE_TYPE: usize = 0x147;
const MULTICART_MENU_SIZE: usize = 0x8000;
const MULTICART_TYPES: [u8; 4] = [0x0B, 0x0C, 0x0D, 0x11];
const MBC3_WITH_RAM: u8 = 0x12;

/// One console, emulated by SameBoy.
pub(crate) struct SameBoy {
    view: View,
    setup: Setup,
    keys: u8,
    /// 0 while it makes no sound.
    sample_rate: u32,
}

// SAFETY: the core's state is all in allocations that this value owns, and none is tied to a thread.
unsafe impl Send for SameBoy {}

impl SameBoy {
    /// The ROM has been validated, which matters since the core takes any bytes.
    pub(crate) fn new(setup: &Setup) -> Self {
        // The core's generator is shared by all threads, so the machine brings its own noise.
        static NO_RANDOM: Once = Once::new();
        // SAFETY: no core exists before this has returned.
        NO_RANDOM.call_once(|| unsafe { sys::GB_random_set_enabled(false) });

        let model = match setup.model {
            Model::Dmg => sys::GB_model_t_GB_MODEL_DMG_B,
            Model::Cgb => sys::GB_model_t_GB_MODEL_CGB_E,
        };
        // The core takes a ROM for an MMM01 multicart if its last 32 KiB have such a header, as all
        // of a short MBC3 ROM does. The header's RAM size decides whether there is RAM, so the type
        // that it is shown while loading is the same board to it.
        let mut rom = std::borrow::Cow::from(setup.rom.bytes());
        let last_type = rom.len().next_power_of_two() - MULTICART_MENU_SIZE + CARTRIDGE_TYPE;
        let true_type = (rom.get(last_type).copied()).filter(|code| MULTICART_TYPES.contains(code));
        if true_type.is_some() {
            rom.to_mut()[last_type] = MBC3_WITH_RAM;
        }
        let [drawing, shown] = [(); 2].map(|()| Box::into_raw(Box::new([0; PIXEL_COUNT])));
        let shared = NonNull::from(Box::leak(Box::new(Shared {
            hooks: Cell::new(ptr::null()),
            instruction: Cell::default(),
            step_start: Cell::new(0),
            is_peeking: Cell::new(false),
            levels: Cell::default(),
            drawing,
            shown,
        })));
        let boot_rom = setup.boot_rom;
        // SAFETY: the core is initialised before any other use. It copies both ROMs, and `shared`
        // and `drawing`, which is the size of its screen without a border, live until it is freed.
        let raw = unsafe {
            let raw = sys::GB_init(sys::GB_alloc(), model);
            sys::GB_set_user_data(raw, shared.as_ptr().cast());
            sys::GB_set_log_callback(raw, Some(discard_log));
            sys::GB_set_border_mode(raw, sys::GB_border_mode_t_GB_BORDER_NEVER);
            sys::GB_set_pixels_output(raw, drawing.cast());
            sys::GB_set_rgb_encode_callback(raw, Some(encode_rgb));
            sys::GB_set_turbo_mode(raw, true, true);
            sys::GB_set_rtc_mode(raw, sys::GB_rtc_mode_t_GB_RTC_MODE_ACCURATE);
            // Its bounce depends on how it happens to batch its work, so the machine has its own.
            sys::GB_set_emulate_joypad_bouncing(raw, false);
            sys::GB_set_allow_illegal_inputs(raw, true);
            sys::GB_load_boot_rom_from_buffer(raw, boot_rom.as_ptr(), boot_rom.len());
            sys::GB_load_rom_from_buffer(raw, rom.as_ptr(), rom.len());
            raw
        };
        let raw = NonNull::new(raw).expect("the core was allocated");
        let mut core = Self {
            view: View { raw, shared },
            setup: setup.clone(),
            keys: 0,
            sample_rate: 0,
        };
        if let Some(code) = true_type {
            core.memory_mut(Memory::Rom)[last_type] = code;
        }
        core
    }

    fn memory_mut(&mut self, memory: Memory) -> &mut [u8] {
        // SAFETY: the core owns the bytes, and cannot be used while they are borrowed.
        unsafe { &mut *self.view.memory(memory) }
    }

    /// Calls `work` with the hooks in place.
    fn hooked<H: Hooks, T>(&mut self, hooks: &H, work: impl FnOnce(&mut Self) -> T) -> T {
        let raw = self.view.raw();
        self.view.shared().hooks.set(ptr::from_ref(hooks).cast());
        // SAFETY: the core is live and not running, and the pointer just set is to an `H`.
        unsafe {
            sys::GB_set_execution_callback(raw, Some(on_execute::<H>));
            sys::GB_set_read_memory_callback(raw, Some(on_read::<H>));
            sys::GB_set_write_memory_callback(raw, Some(on_write::<H>));
            sys::GB_set_lcd_line_callback(raw, Some(on_line::<H>));
            sys::GB_set_vblank_callback(raw, Some(on_frame::<H>));
            sys::GB_set_serial_transfer_bit_end_callback(raw, Some(on_serial_bit::<H>));
        }
        let result = work(self);
        self.view.shared().hooks.set(ptr::null());
        result
    }

    #[inline]
    fn one_step(&mut self) -> Time {
        // SAFETY: the core is live and not running.
        let ticks = u64::from(unsafe { sys::GB_run(self.view.raw()) });
        self.view.end_guessed_batch();
        let cpu_ticks = ticks << u8::from(self.view.cpu().double_speed);
        Time { ticks, cpu_ticks }
    }

    /// Has the mixer's level sampled from now on, with no filter.
    pub(crate) fn start_sound(&mut self, sample_rate: u32) {
        self.sample_rate = sample_rate;
        // This makes the APU do the work that it has put off, which is more than a sample may span.
        self.view.read(0xFF26);
        // SAFETY: the core is live and not running.
        unsafe {
            sys::GB_apu_set_sample_callback(self.view.raw(), Some(on_sample));
            sys::GB_set_sample_rate(self.view.raw(), sample_rate);
        }
    }

    /// The left and right levels that have been sampled since the last call.
    pub(crate) fn take_levels(&mut self) -> Vec<[i16; 2]> {
        self.view.shared().levels.take()
    }
}

delegate_bus!(SameBoy, |core| core.view);

impl Core for SameBoy {
    fn run(&mut self, hooks: &impl Hooks, limit: Time) -> Time {
        self.hooked(hooks, |core| {
            let mut time = Time::default();
            loop {
                core.view.shared().step_start.set(time.cpu_ticks);
                time = time + core.one_step();
                if hooks.wants_attention() || time.reaches(limit) {
                    return time;
                }
            }
        })
    }

    fn step(&mut self, hooks: &impl Hooks, _: Time) -> Time {
        self.view.shared().step_start.set(0);
        self.hooked(hooks, Self::one_step)
    }

    fn settle(&mut self, _: &impl Hooks) {}

    fn reset(&mut self) {
        // SAFETY: the core is live and not running.
        unsafe { sys::GB_reset(self.view.raw()) }
        // RAM on a cartridge with no mapper is always on, but the core waits for a mapper to open it.
        if self.setup.rom.board().mapper == Mapper::None {
            // SAFETY: as for the fields that are read, and the core is not running.
            unsafe { field!(self.view, __bindgen_anon_4.mbc_ram_enable) = true }
        }
    }

    fn boot(&mut self) {
        while !self.cpu().booted {
            self.one_step();
        }
        let entry = self.registers().pc;
        self.view.shared().instruction.set((entry, 0));
    }

    /// Every instruction is reported anyway.
    fn set_breakpoints(&mut self, _: Option<Arc<BreakpointTable>>) {}

    fn set_keys(&mut self, mask: u8) {
        self.keys = mask;
        // SAFETY: the core is live.
        unsafe { sys::GB_set_key_mask(self.view.raw(), mask.into()) }
    }

    fn write(&mut self, address: u16, value: u8) {
        // SAFETY: the core is live.
        unsafe { sys::GB_write_memory(self.view.raw(), address, value) }
    }

    fn store(&mut self, memory: Memory, start: usize, bytes: &[u8]) {
        self.view.catch_up();
        for (byte, new) in self.memory_mut(memory).iter_mut().skip(start).zip(bytes) {
            *byte = *new;
        }
        if memory == Memory::ObjectPalettes {
            // SAFETY: the core is live. Setting this makes it work out its colours again.
            unsafe { sys::GB_set_rgb_encode_callback(self.view.raw(), Some(encode_rgb)) }
        }
    }

    fn clock_serial(&mut self, bit: bool) {
        // SAFETY: the core is live.
        unsafe { sys::GB_serial_set_data_bit(self.view.raw(), bit) }
    }

    fn set_cpu(&mut self, registers: Registers, ime: bool, halted: bool) {
        let Registers {
            af,
            bc,
            de,
            hl,
            sp,
            pc,
        } = registers;
        // SAFETY: as for the fields that are read, and the core is not running.
        unsafe {
            field!(self.view, __bindgen_anon_2.__bindgen_anon_1.registers) =
                [af, bc, de, hl, sp, pc];
            field!(self.view, __bindgen_anon_2.ime) = ime.into();
            field!(self.view, __bindgen_anon_2.halted) = halted;
            field!(self.view, __bindgen_anon_2.ime_toggle) = false;
            field!(self.view, __bindgen_anon_2.halt_bug) = false;
            field!(self.view, __bindgen_anon_2.just_halted) = false;
        }
    }

    fn rtc(&self) -> Rtc {
        // SAFETY: as in `View::cpu`, and every view of a clock's union is plain bytes.
        unsafe {
            Rtc {
                running: field!(self.view, __bindgen_anon_8.rtc_real.data),
                latched: field!(self.view, __bindgen_anon_8.rtc_latched.data),
            }
        }
    }

    fn set_rtc(&mut self, rtc: Rtc) {
        // SAFETY: as for the fields that are read, and the core is not running.
        unsafe {
            field!(self.view, __bindgen_anon_8.rtc_real.data) = rtc.running;
            field!(self.view, __bindgen_anon_8.rtc_latched.data) = rtc.latched;
            field!(self.view, __bindgen_anon_8.rtc_cycles) = 0;
        }
    }

    fn sram(&self) -> &[u8] {
        // SAFETY: only calls that take `&mut self` write to SRAM.
        unsafe { &*self.view.memory(Memory::Sram) }
    }

    fn draw(&self, screen: &mut Screen) {
        // SAFETY: only a running core writes to it.
        let shown = unsafe { &*self.view.shared().shown };
        screen.pixels_mut().copy_from_slice(shown);
    }
}

impl Clone for SameBoy {
    fn clone(&self) -> Self {
        let mut copy = Self::new(&self.setup);
        copy.set_keys(self.keys);
        if self.sample_rate != 0 {
            copy.start_sound(self.sample_rate);
        }
        let (ours, theirs) = (self.view.shared(), copy.view.shared());
        theirs.instruction.set(ours.instruction.get());
        // SAFETY: both cores are live and not running, and the buffer has the size that was asked for.
        unsafe {
            let mut state = vec![0; sys::GB_get_save_state_size(self.view.raw())];
            sys::GB_save_state_to_buffer(self.view.raw(), state.as_mut_ptr());
            sys::GB_load_state_from_buffer(copy.view.raw(), state.as_ptr(), state.len());
            *theirs.drawing = *ours.drawing;
            *theirs.shown = *ours.shown;
        }
        copy
    }
}

impl Drop for SameBoy {
    fn drop(&mut self) {
        // SAFETY: all were allocated in `new`, and the core goes before what it points at.
        unsafe {
            sys::GB_dealloc(self.view.raw());
            let shared = Box::from_raw(self.view.shared.as_ptr());
            drop(Box::from_raw(shared.drawing));
            drop(Box::from_raw(shared.shown));
        }
    }
}
