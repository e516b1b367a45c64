//! Finds, sets up and runs the RGBDS toolchain.
