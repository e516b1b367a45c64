//! Reads the state of a live core.

use std::cell::Cell;
use std::ffi::c_void;
use std::ptr::{self, NonNull};

use sameboy_sys as sys;

use super::Raw;
use crate::cores::{Bus, CpuState, Locks, PpuState};
use crate::hardware::{Banks, Memory, PIXEL_COUNT, Registers, io};

type Pixels = [u32; PIXEL_COUNT];

const WAVE_RAM_SIZE: usize = 16;

/// What the callbacks find through the core's user data.
pub(super) struct Shared {
    /// The hooks of the run that is under way. They are of the type that the callbacks were made for.
    pub(super) hooks: Cell<*const c_void>,
    /// The address and opcode of the instruction that is running, or ran last.
    pub(super) instruction: Cell<(u16, u8)>,
    pub(super) step_start: Cell<u64>,
    /// Set while a read is the harness's own.
    pub(super) is_peeking: Cell<bool>,
    /// The mixer's levels, until they are taken.
    pub(super) levels: Cell<Vec<[i16; 2]>>,
    pub(super) drawing: *mut Pixels,
    pub(super) shown: *mut Pixels,
}

/// A live core, as its owner and its hooks see it.
pub(super) struct View {
    pub(super) raw: NonNull<sys::GB_gameboy_t>,
    pub(super) shared: NonNull<Shared>,
}

impl View {
    pub(super) fn raw(&self) -> Raw {
        self.raw.as_ptr()
    }

    pub(super) fn shared(&self) -> &Shared {
        // SAFETY: it lives as long as the core, and is never borrowed mutably.
        unsafe { self.shared.as_ref() }
    }

    pub(super) fn memory(&self, memory: Memory) -> *mut [u8] {
        let access = match memory {
            Memory::Rom => sys::GB_direct_access_t_GB_DIRECT_ACCESS_ROM,
            Memory::Vram => sys::GB_direct_access_t_GB_DIRECT_ACCESS_VRAM,
            Memory::Sram => sys::GB_direct_access_t_GB_DIRECT_ACCESS_CART_RAM,
            Memory::Wram => sys::GB_direct_access_t_GB_DIRECT_ACCESS_RAM,
            Memory::Oam => sys::GB_direct_access_t_GB_DIRECT_ACCESS_OAM,
            Memory::Hram => sys::GB_direct_access_t_GB_DIRECT_ACCESS_HRAM,
            Memory::ObjectPalettes => sys::GB_direct_access_t_GB_DIRECT_ACCESS_OBP,
            Memory::WaveRam => sys::GB_direct_access_t_GB_DIRECT_ACCESS_IO,
        };
        let mut size = 0;
        // SAFETY: the core is live, and takes null for the bank.
        let start =
            unsafe { sys::GB_get_direct_access(self.raw(), access, &mut size, ptr::null_mut()) };
        let Some(start) = NonNull::new(start.cast::<u8>()) else {
            return ptr::slice_from_raw_parts_mut(ptr::dangling_mut(), 0);
        };
        let (skipped, size) = match memory {
            Memory::WaveRam => (usize::from(io::WAVE_RAM - io::P1), WAVE_RAM_SIZE),
            _ => (0, size),
        };
        ptr::slice_from_raw_parts_mut(start.as_ptr().wrapping_add(skipped), size)
    }

    /// Brings the PPU, which runs in batches, up to date.
    pub(super) fn catch_up(&self) {
        self.read(io::STAT);
    }
}

impl Bus for View {
    #[inline]
    fn registers(&self) -> Registers {
        // SAFETY: the core is live, and every view of the register union is plain integers.
        let [af, bc, de, hl, sp, pc] =
            unsafe { field!(self, __bindgen_anon_2.__bindgen_anon_1.registers) };
        Registers {
            af,
            bc,
            de,
            hl,
            sp,
            pc,
        }
    }

    fn step_start(&self) -> u64 {
        self.shared().step_start.get()
    }

    #[inline]
    fn cpu(&self) -> CpuState {
        let (instruction, opcode) = self.shared().instruction.get();
        // SAFETY: the core is live, and each section's union only overlays a marker byte.
        unsafe {
            CpuState {
                instruction,
                opcode,
                ime: field!(self, __bindgen_anon_2.ime) != 0,
                interrupt_enable: field!(self, __bindgen_anon_2.interrupt_enable),
                halted: field!(self, __bindgen_anon_2.halted),
                switching_speed: field!(self, __bindgen_anon_6.speed_switch_halt_countdown) != 0,
                halt_bug: field!(self, __bindgen_anon_2.halt_bug),
                cgb_mode: field!(self, __bindgen_anon_2.cgb_mode),
                double_speed: field!(self, __bindgen_anon_2.cgb_double_speed),
                booted: field!(self, __bindgen_anon_2.boot_rom_finished),
            }
        }
    }

    #[inline]
    fn banks(&self) -> Banks {
        // SAFETY: as for the CPU's fields, and every mapper's view of its union is plain bits.
        unsafe {
            let mbc3 = field!(self, __bindgen_anon_4.__bindgen_anon_1.mbc3);
            Banks {
                rom: field!(self, __bindgen_anon_4.mbc_rom_bank),
                vram: field!(self, __bindgen_anon_9.cgb_vram_bank).into(),
                sram: field!(self, __bindgen_anon_4.mbc_ram_bank),
                wram: field!(self, __bindgen_anon_2.cgb_ram_bank),
                sram_enabled: field!(self, __bindgen_anon_4.mbc_ram_enable),
                clock_selected: mbc3.rtc_mapped(),
            }
        }
    }

    #[inline]
    fn ppu(&self) -> PpuState {
        use sys::GB_gameboy_internal_s__bindgen_ty_9__bindgen_ty_1_GB_FRAMESKIP_LCD_TURNED_ON as ON;
        // SAFETY: as for the CPU's fields.
        unsafe {
            PpuState {
                line: field!(self, __bindgen_anon_9.current_line),
                window_reached: field!(self, __bindgen_anon_9.wy_triggered),
                window_line: field!(self, __bindgen_anon_9.window_y),
                frame_is_hidden: field!(self, __bindgen_anon_9.frame_skip_state) == ON,
                dma_progress: field!(self, __bindgen_anon_3.dma_current_dest),
            }
        }
    }

    fn locks(&self) -> Locks {
        // This read also brings the locks up to date.
        let mode = self.read(io::STAT) & 3;
        // SAFETY: as for the CPU's fields.
        unsafe {
            Locks {
                mode,
                stat_line: field!(self, __bindgen_anon_9.stat_interrupt_line),
                vram_read: field!(self, __bindgen_anon_9.vram_read_blocked),
                vram_write: field!(self, __bindgen_anon_9.vram_write_blocked),
                oam_read: field!(self, __bindgen_anon_9.oam_read_blocked),
                oam_write: field!(self, __bindgen_anon_9.oam_write_blocked),
                palettes: field!(self, __bindgen_anon_9.cgb_palettes_blocked),
            }
        }
    }

    #[inline]
    fn io(&self, address: u16) -> u8 {
        // SAFETY: as for the CPU's fields.
        unsafe { field!(self, __bindgen_anon_5.io_registers)[usize::from(address & 0x7F)] }
    }

    fn read(&self, address: u16) -> u8 {
        let was_peeking = self.shared().is_peeking.replace(true);
        // SAFETY: the core is live, and allows this call from its callbacks.
        let value = unsafe { sys::GB_safe_read_memory(self.raw(), address) };
        self.shared().is_peeking.set(was_peeking);
        value
    }

    fn size(&self, memory: Memory) -> usize {
        self.memory(memory).len()
    }

    fn byte(&self, memory: Memory, index: usize) -> u8 {
        // SAFETY: the core owns that many initialised bytes, and the borrow ends here.
        let bytes = unsafe { &*self.memory(memory) };
        bytes.get(index).copied().unwrap_or(0xFF)
    }

    fn copy(&self, memory: Memory, start: usize, bytes: &mut [u8]) {
        // SAFETY: as for one byte.
        let source = unsafe { &*self.memory(memory) }
            .get(start..)
            .unwrap_or_default();
        let (known, rest) = bytes.split_at_mut(source.len().min(bytes.len()));
        known.copy_from_slice(&source[..known.len()]);
        rest.fill(0xFF);
    }
}
