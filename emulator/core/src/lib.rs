//! A fast Game Boy (DMG-B) and Game Boy Color (CGB-E) that is exact, or says that it is not.
//!
//! This is the engine of `brainfox-emulator`, which is the crate to use. Its items may change in
//! any release.
//!
//! Only the CPU runs cycle by cycle. Every other unit catches up when it is touched, and says ahead
//! of time when it may next raise an interrupt. Pixels are drawn when somebody asks for them. What
//! the core does not model stops it with an [`Unmodelled`], and never gives a guess.
#![forbid(unsafe_code)]

mod apu;
mod cartridge;
mod clock;
mod console;
mod cpu;
mod interrupt;
mod joypad;
mod ppu;
mod ram;
mod serial;
mod timer;
mod unmodelled;
mod vram_dma;

pub use cartridge::{Banks, Board, ClockRegisters, Mapper};
pub use clock::Time;
pub use console::{Console, Memory, Model, Observer};
pub use cpu::{Cpu, Registers};
pub use ppu::{HEIGHT, Locks, Position, WIDTH};
pub use unmodelled::Unmodelled;
