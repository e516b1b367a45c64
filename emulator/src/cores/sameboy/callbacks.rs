//! What the core calls while it runs.

use std::ffi::c_char;
use std::ptr::NonNull;

use sameboy_sys as sys;

use super::Raw;
use super::view::View;
use crate::cores::{Bus, Hooks};
use crate::hardware::{SCREEN_HEIGHT, io};

/// # Safety
///
/// `raw` must belong to a [`SameBoy`](super::SameBoy).
#[inline]
unsafe fn view_of(raw: Raw) -> View {
    // SAFETY: `SameBoy::new` made the user data a `Shared`.
    unsafe {
        View {
            raw: NonNull::new_unchecked(raw),
            shared: NonNull::new_unchecked(sys::GB_get_user_data(raw).cast()),
        }
    }
}

/// The hooks of the run that is under way, if one is.
///
/// # Safety
///
/// `raw` must belong to a `SameBoy` whose hooks, if it has any, are an `H` that outlives the result.
#[inline]
unsafe fn context<'a, H>(raw: Raw) -> Option<(&'a H, View)> {
    // SAFETY: the caller has promised both.
    unsafe {
        let view = view_of(raw);
        Some((view.shared().hooks.get().cast::<H>().as_ref()?, view))
    }
}

pub(super) unsafe extern "C" fn on_execute<H: Hooks>(raw: Raw, pc: u16, opcode: u8) {
    // SAFETY: `hooked` installs this callback together with an `H`.
    if let Some((hooks, view)) = unsafe { context::<H>(raw) } {
        view.shared().instruction.set((pc, opcode));
        view.end_batch_before(opcode);
        hooks.execute(&view, pc, opcode);
    }
}

pub(super) unsafe extern "C" fn on_read<H: Hooks>(raw: Raw, address: u16, value: u8) -> u8 {
    // SAFETY: `hooked` installs this callback together with an `H`.
    if let Some((hooks, view)) = unsafe { context::<H>(raw) }
        && !view.shared().is_peeking.get()
    {
        // SAFETY: as in `View::cpu`. DMA does not change this field.
        if address == unsafe { field!(view, __bindgen_anon_2.address_bus) } {
            hooks.read(&view, address, value);
        } else if address < io::VRAM && address != view.registers().pc {
            // The one read at PC is an extra one that `stop` makes.
            hooks.dma_read(&view, address);
        }
    }
    value
}

pub(super) unsafe extern "C" fn on_write<H: Hooks>(raw: Raw, address: u16, value: u8) -> bool {
    // SAFETY: `hooked` installs this callback together with an `H`.
    if let Some((hooks, view)) = unsafe { context::<H>(raw) } {
        hooks.write(&view, address, value);
    }
    true
}

pub(super) unsafe extern "C" fn on_line<H: Hooks>(raw: Raw, line: u8) {
    // SAFETY: `hooked` installs this callback together with an `H`.
    if let Some((hooks, view)) = unsafe { context::<H>(raw) }
        && line % 8 == 4
        && usize::from(line) < SCREEN_HEIGHT
    {
        hooks.line(&view, line);
    }
}

pub(super) unsafe extern "C" fn on_frame<H: Hooks>(raw: Raw, kind: sys::GB_vblank_type_t) {
    // SAFETY: `hooked` installs this callback together with an `H`.
    let Some((hooks, view)) = (unsafe { context::<H>(raw) }) else {
        return;
    };
    // The machine keeps time for itself while the LCD is off.
    if view.io(io::LCDC) & io::LCDC_ON == 0 {
        return;
    }
    let is_new = kind != sys::GB_vblank_type_t_GB_VBLANK_TYPE_REPEAT;
    if is_new {
        // SAFETY: the core does not draw until this callback has returned.
        unsafe { *view.shared().shown = *view.shared().drawing }
    }
    hooks.frame(&view, is_new);
}

pub(super) unsafe extern "C" fn on_serial_bit<H: Hooks>(raw: Raw) -> bool {
    // SAFETY: `hooked` installs this callback together with an `H`.
    unsafe { context::<H>(raw) }.is_none_or(|(hooks, _)| hooks.serial_bit())
}

pub(super) unsafe extern "C" fn on_sample(raw: Raw, sample: *mut sys::GB_sample_t) {
    // SAFETY: only `SameBoy::start_sound` installs this callback, and the core passes a sample.
    let (view, sample) = unsafe { (view_of(raw), *sample) };
    let mut levels = view.shared().levels.take();
    levels.push([sample.left, sample.right]);
    view.shared().levels.set(levels);
}

pub(super) extern "C" fn encode_rgb(_: Raw, red: u8, green: u8, blue: u8) -> u32 {
    u32::from_be_bytes([0, red, green, blue])
}

/// Without a callback the core prints to stdout.
pub(super) extern "C" fn discard_log(_: Raw, _: *const c_char, _: sys::GB_log_attributes_t) {}
