//! The SameBoy core behind a safe interface. This is the only module with `unsafe` code.
//!
//! The hardware checks need state that SameBoy has no getter for, such as whether VRAM is locked,
//! so [`Bus`] reads it from the core's own struct. The bindings give that struct's layout for the
//! pinned version. Only fields in its saved sections are used: later ones move with build flags.
#![allow(unsafe_code)]

use std::ffi::c_char;
use std::marker::PhantomData;
use std::ops::Deref;
use std::ptr::{self, NonNull};
use std::sync::Once;

use sameboy_sys as sys;

use crate::machine::{Model, Registers};
use crate::screen::PIXEL_COUNT;

/// A block of memory that can be reached whatever the bus and the mapper are doing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Memory {
    Rom,
    Vram,
    Sram,
    Wram,
    Oam,
    Hram,
    ObjectPalettes,
}

/// What the core calls while it runs. [`Bus::read`] may re-enter a hook, hence `&self`.
pub(crate) trait Hooks {
    /// The opcode has been fetched, and the instruction is about to run.
    fn execute(&self, bus: &Bus, pc: u16, opcode: u8);
    /// Called after the read, and only while [`Core::report_reads`] is on.
    fn read(&self, bus: &Bus, address: u16, value: u8);
    /// Called before the write.
    fn write(&self, bus: &Bus, address: u16, value: u8);
    /// The PPU begins a line.
    fn line(&self, bus: &Bus, line: u8);
    /// A frame is over. It has no pixels if the LCD goes on showing the last one.
    fn frame(&self, bus: &Bus, pixels: Option<&[u32; PIXEL_COUNT]>);
    /// The next bit that arrives over the link cable.
    fn serial_bit(&self) -> bool;
}

/// A view of a live core, for its owner and for hooks.
pub(crate) struct Bus(NonNull<sys::GB_gameboy_t>);

/// Defines getters for fields of the core's struct.
macro_rules! fields {
    ($($(#[$doc:meta])* $name:ident: $type:ty = $section:ident.$field:ident;)*) => {$(
        $(#[$doc])*
        pub(crate) fn $name(&self) -> $type {
            let state = self.raw().cast::<sys::GB_gameboy_internal_s>();
            // SAFETY: the core is live, and each section's union only overlays a marker byte.
            unsafe { (*state).$section.__bindgen_anon_1.$field }
        }
    )*};
}

impl Bus {
    fields! {
        ime: u8 = __bindgen_anon_2.ime;
        interrupt_enable: u8 = __bindgen_anon_2.interrupt_enable;
        wram_bank: u8 = __bindgen_anon_2.cgb_ram_bank;
        /// False on a Color that runs a monochrome game.
        cgb_mode: bool = __bindgen_anon_2.cgb_mode;
        double_speed: bool = __bindgen_anon_2.cgb_double_speed;
        halted: bool = __bindgen_anon_2.halted;
        booted: bool = __bindgen_anon_2.boot_rom_finished;
        /// Whether the opcode just fetched will be fetched again.
        halt_bug: bool = __bindgen_anon_2.halt_bug;
        /// The address of the CPU's latest read. DMA does not change it.
        cpu_address: u16 = __bindgen_anon_2.address_bus;
        /// The OAM byte that DMA writes next: $FF as it starts and $A1 when it is idle.
        dma_progress: u8 = __bindgen_anon_3.dma_current_dest;
        raw_rom_bank: u16 = __bindgen_anon_4.mbc_rom_bank;
        sram_bank: u8 = __bindgen_anon_4.mbc_ram_bank;
        sram_enabled: bool = __bindgen_anon_4.mbc_ram_enable;
        speed_switch_countdown: i32 = __bindgen_anon_6.speed_switch_halt_countdown;
        vram_bank: bool = __bindgen_anon_9.cgb_vram_bank;
        vram_read_locked: bool = __bindgen_anon_9.vram_read_blocked;
        vram_write_locked: bool = __bindgen_anon_9.vram_write_blocked;
        oam_read_locked: bool = __bindgen_anon_9.oam_read_blocked;
        oam_write_locked: bool = __bindgen_anon_9.oam_write_blocked;
        palettes_locked: bool = __bindgen_anon_9.cgb_palettes_blocked;
        /// Unlike LY, this is 153 for all of the last line.
        line: u8 = __bindgen_anon_9.current_line;
        window_reached: bool = __bindgen_anon_9.wy_triggered;
        /// The line of the window that was drawn last, or 255 before the first.
        window_line: u8 = __bindgen_anon_9.window_y;
    }

    fn raw(&self) -> *mut sys::GB_gameboy_t {
        self.0.as_ptr()
    }

    /// Whether this is the first frame since the LCD came on, which a console does not show.
    pub(crate) fn frame_is_hidden(&self) -> bool {
        let state = self.raw().cast::<sys::GB_gameboy_internal_s>();
        // SAFETY: as for the other fields.
        let skip = unsafe { (*state).__bindgen_anon_9.__bindgen_anon_1.frame_skip_state };
        skip == sys::GB_gameboy_internal_s__bindgen_ty_9__bindgen_ty_1_GB_FRAMESKIP_LCD_TURNED_ON
    }

    /// Whether an MBC3 has a register of its clock selected. It means nothing on other mappers.
    pub(crate) fn mbc3_clock_selected(&self) -> bool {
        let state = self.raw().cast::<sys::GB_gameboy_internal_s>();
        // SAFETY: as for the other fields, and every mapper's view of the union is plain bits.
        let mbc3 = unsafe {
            (*state)
                .__bindgen_anon_4
                .__bindgen_anon_1
                .__bindgen_anon_1
                .mbc3
        };
        mbc3.rtc_mapped()
    }

    pub(crate) fn registers(&self) -> Registers {
        let state = self.raw().cast::<sys::GB_gameboy_internal_s>();
        // SAFETY: the core is live, and every view of the register union is plain integers.
        let [af, bc, de, hl, sp, pc] = unsafe {
            let cpu = &raw const (*state).__bindgen_anon_2.__bindgen_anon_1;
            (*cpu).__bindgen_anon_1.registers
        };
        Registers {
            af,
            bc,
            de,
            hl,
            sp,
            pc,
        }
    }

    /// A hardware register as stored, without the side effects of reading it.
    pub(crate) fn io(&self, address: u16) -> u8 {
        let state = self.raw().cast::<sys::GB_gameboy_internal_s>();
        let index = usize::from(address & 0x7F);
        // SAFETY: as for the other fields.
        unsafe { (*state).__bindgen_anon_5.__bindgen_anon_1.io_registers[index] }
    }

    fn memory(&self, memory: Memory) -> *mut [u8] {
        let access = match memory {
            Memory::Rom => sys::GB_direct_access_t_GB_DIRECT_ACCESS_ROM,
            Memory::Vram => sys::GB_direct_access_t_GB_DIRECT_ACCESS_VRAM,
            Memory::Sram => sys::GB_direct_access_t_GB_DIRECT_ACCESS_CART_RAM,
            Memory::Wram => sys::GB_direct_access_t_GB_DIRECT_ACCESS_RAM,
            Memory::Oam => sys::GB_direct_access_t_GB_DIRECT_ACCESS_OAM,
            Memory::Hram => sys::GB_direct_access_t_GB_DIRECT_ACCESS_HRAM,
            Memory::ObjectPalettes => sys::GB_direct_access_t_GB_DIRECT_ACCESS_OBP,
        };
        let mut size = 0;
        // SAFETY: the core is live, and takes null for the bank.
        let start =
            unsafe { sys::GB_get_direct_access(self.raw(), access, &mut size, ptr::null_mut()) };
        match NonNull::new(start.cast::<u8>()) {
            Some(start) => ptr::slice_from_raw_parts_mut(start.as_ptr(), size),
            None => ptr::slice_from_raw_parts_mut(ptr::dangling_mut(), 0),
        }
    }

    pub(crate) fn size(&self, memory: Memory) -> usize {
        self.memory(memory).len()
    }

    /// A byte of `memory`, or $FF past its end.
    pub(crate) fn byte(&self, memory: Memory, index: usize) -> u8 {
        // SAFETY: the core owns that many initialised bytes, and the borrow ends here.
        let bytes = unsafe { &*self.memory(memory) };
        bytes.get(index).copied().unwrap_or(0xFF)
    }

    /// Reads as the CPU would. For a PPU register this first brings the PPU, which runs in
    /// batches, up to date.
    pub(crate) fn read(&self, address: u16) -> u8 {
        // SAFETY: the core is live, and allows this call from its callbacks.
        unsafe { sys::GB_safe_read_memory(self.raw(), address) }
    }
}

/// What the callbacks find through the core's user data.
struct Shared<H> {
    hooks: H,
    pixels: *mut [u32; PIXEL_COUNT],
}

/// One emulated console.
pub(crate) struct Core<H> {
    bus: Bus,
    shared: NonNull<Shared<H>>,
    owned: PhantomData<H>,
}

// SAFETY: the core's state is all in allocations that this value owns, and none is tied to a thread.
unsafe impl<H: Send> Send for Core<H> {}

impl<H: Hooks> Core<H> {
    /// `rom` must have been validated: the core takes any bytes.
    pub(crate) fn new(model: Model, boot_rom: &[u8], rom: &[u8], bounce: bool, hooks: H) -> Self {
        // The core's generator is shared by all threads, so the machine brings its own noise.
        static NO_RANDOM: Once = Once::new();
        // SAFETY: no core exists before this has returned.
        NO_RANDOM.call_once(|| unsafe { sys::GB_random_set_enabled(false) });

        let model = match model {
            Model::Dmg => sys::GB_model_t_GB_MODEL_DMG_B,
            Model::Cgb => sys::GB_model_t_GB_MODEL_CGB_E,
        };
        let pixels = Box::into_raw(Box::new([0; PIXEL_COUNT]));
        let shared = NonNull::from(Box::leak(Box::new(Shared { hooks, pixels })));
        // SAFETY: the core is initialised before any other use. It copies both ROMs, and `shared`
        // and `pixels`, which is the size of its screen without a border, live until it is freed.
        let raw = unsafe {
            let raw = sys::GB_init(sys::GB_alloc(), model);
            sys::GB_set_user_data(raw, shared.as_ptr().cast());
            sys::GB_set_log_callback(raw, Some(discard_log));
            sys::GB_set_border_mode(raw, sys::GB_border_mode_t_GB_BORDER_NEVER);
            sys::GB_set_pixels_output(raw, pixels.cast());
            sys::GB_set_rgb_encode_callback(raw, Some(encode_rgb));
            sys::GB_set_turbo_mode(raw, true, true);
            sys::GB_set_rtc_mode(raw, sys::GB_rtc_mode_t_GB_RTC_MODE_ACCURATE);
            sys::GB_set_emulate_joypad_bouncing(raw, bounce);
            sys::GB_set_allow_illegal_inputs(raw, true);
            sys::GB_load_boot_rom_from_buffer(raw, boot_rom.as_ptr(), boot_rom.len());
            sys::GB_load_rom_from_buffer(raw, rom.as_ptr(), rom.len());
            sys::GB_set_execution_callback(raw, Some(on_execute::<H>));
            sys::GB_set_write_memory_callback(raw, Some(on_write::<H>));
            sys::GB_set_lcd_line_callback(raw, Some(on_line::<H>));
            sys::GB_set_vblank_callback(raw, Some(on_frame::<H>));
            sys::GB_set_serial_transfer_bit_end_callback(raw, Some(on_serial_bit::<H>));
            raw
        };
        Self {
            bus: Bus(NonNull::new(raw).expect("the core was allocated")),
            shared,
            owned: PhantomData,
        }
    }

    pub(crate) fn hooks(&self) -> &H {
        // SAFETY: `shared` lives as long as `self`, and is never borrowed mutably.
        unsafe { &self.shared.as_ref().hooks }
    }

    /// Runs an instruction, an interrupt dispatch or a cycle of `halt`. Returns its 8 MiHz ticks.
    #[inline]
    pub(crate) fn step(&mut self) -> u32 {
        // SAFETY: the core is live and not running.
        unsafe { sys::GB_run(self.raw()) }
    }

    /// Resets everything but SRAM, the cartridge's clock and the buttons.
    pub(crate) fn reset(&mut self) {
        // SAFETY: the core is live and not running.
        unsafe { sys::GB_reset(self.raw()) }
    }

    /// RAM on a cartridge with no mapper is always on, but the core waits for a mapper to open it.
    pub(crate) fn open_sram(&mut self) {
        let state = self.raw().cast::<sys::GB_gameboy_internal_s>();
        // SAFETY: as for the fields that `Bus` reads, and the core is not running.
        unsafe { (*state).__bindgen_anon_4.__bindgen_anon_1.mbc_ram_enable = true }
    }

    pub(crate) fn report_reads(&mut self, on: bool) {
        let callback = on.then_some(on_read::<H> as _);
        // SAFETY: the core is live, and its user data is a `Shared<H>`.
        unsafe { sys::GB_set_read_memory_callback(self.raw(), callback) }
    }

    /// Takes every hook off, leaving the core as it comes. Only the benchmark wants that.
    pub(crate) fn unhook(&mut self) {
        // SAFETY: the core is live and not running, and checks each of these for null.
        unsafe {
            sys::GB_set_execution_callback(self.raw(), None);
            sys::GB_set_read_memory_callback(self.raw(), None);
            sys::GB_set_write_memory_callback(self.raw(), None);
            sys::GB_set_lcd_line_callback(self.raw(), None);
            sys::GB_set_vblank_callback(self.raw(), None);
            sys::GB_set_serial_transfer_bit_end_callback(self.raw(), None);
        }
    }

    /// The core's own loop for a frame.
    pub(crate) fn run_frame(&mut self) {
        // SAFETY: the core is live and not running.
        unsafe { sys::GB_run_frame(self.raw()) };
    }

    pub(crate) fn set_keys(&mut self, mask: u8) {
        // SAFETY: the core is live.
        unsafe { sys::GB_set_key_mask(self.raw(), mask.into()) }
    }

    /// Writes as the CPU would.
    pub(crate) fn write(&mut self, address: u16, value: u8) {
        // SAFETY: the core is live.
        unsafe { sys::GB_write_memory(self.raw(), address, value) }
    }

    /// Clocks one bit in from the other end of the link cable.
    pub(crate) fn clock_serial(&mut self, bit: bool) {
        // SAFETY: the core is live.
        unsafe { sys::GB_serial_set_data_bit(self.raw(), bit) }
    }

    pub(crate) fn sram(&self) -> &[u8] {
        // SAFETY: only calls that take `&mut self` write to SRAM.
        unsafe { &*self.memory(Memory::Sram) }
    }

    pub(crate) fn memory_mut(&mut self, memory: Memory) -> &mut [u8] {
        // SAFETY: the core owns the bytes, and cannot be used while they are borrowed.
        unsafe { &mut *self.memory(memory) }
    }
}

impl<H> Deref for Core<H> {
    type Target = Bus;

    fn deref(&self) -> &Bus {
        &self.bus
    }
}

impl<H> Drop for Core<H> {
    fn drop(&mut self) {
        // SAFETY: all three were allocated in `new`, and the core goes before what it points at.
        unsafe {
            sys::GB_dealloc(self.raw());
            let shared = Box::from_raw(self.shared.as_ptr());
            drop(Box::from_raw(shared.pixels));
        }
    }
}

type Raw = *mut sys::GB_gameboy_t;

/// # Safety
///
/// `raw` must belong to a `Core<H>` that outlives the result.
unsafe fn context<'a, H>(raw: Raw) -> (&'a Shared<H>, Bus) {
    // SAFETY: `Core::new` made the user data a `Shared<H>`.
    unsafe {
        let shared = &*sys::GB_get_user_data(raw).cast::<Shared<H>>();
        (shared, Bus(NonNull::new_unchecked(raw)))
    }
}

unsafe extern "C" fn on_execute<H: Hooks>(raw: Raw, pc: u16, opcode: u8) {
    // SAFETY: only a `Core<H>` installs this callback.
    let (shared, bus) = unsafe { context::<H>(raw) };
    shared.hooks.execute(&bus, pc, opcode);
}

unsafe extern "C" fn on_read<H: Hooks>(raw: Raw, address: u16, value: u8) -> u8 {
    // SAFETY: only a `Core<H>` installs this callback.
    let (shared, bus) = unsafe { context::<H>(raw) };
    shared.hooks.read(&bus, address, value);
    value
}

unsafe extern "C" fn on_write<H: Hooks>(raw: Raw, address: u16, value: u8) -> bool {
    // SAFETY: only a `Core<H>` installs this callback.
    let (shared, bus) = unsafe { context::<H>(raw) };
    shared.hooks.write(&bus, address, value);
    true
}

unsafe extern "C" fn on_line<H: Hooks>(raw: Raw, line: u8) {
    // SAFETY: only a `Core<H>` installs this callback.
    let (shared, bus) = unsafe { context::<H>(raw) };
    shared.hooks.line(&bus, line);
}

unsafe extern "C" fn on_frame<H: Hooks>(raw: Raw, kind: sys::GB_vblank_type_t) {
    // SAFETY: only a `Core<H>` installs this callback.
    let (shared, bus) = unsafe { context::<H>(raw) };
    // SAFETY: the core does not draw until this callback has returned.
    let pixels = unsafe { &*shared.pixels };
    let is_new = kind != sys::GB_vblank_type_t_GB_VBLANK_TYPE_REPEAT;
    shared.hooks.frame(&bus, is_new.then_some(pixels));
}

unsafe extern "C" fn on_serial_bit<H: Hooks>(raw: Raw) -> bool {
    // SAFETY: only a `Core<H>` installs this callback.
    let (shared, _) = unsafe { context::<H>(raw) };
    shared.hooks.serial_bit()
}

extern "C" fn encode_rgb(_: Raw, red: u8, green: u8, blue: u8) -> u32 {
    u32::from_be_bytes([0, red, green, blue])
}

/// Without a callback the core prints to stdout.
extern "C" fn discard_log(_: Raw, _: *const c_char, _: sys::GB_log_attributes_t) {}
