//! A strict Game Boy test harness for any ROM.

pub mod files;
