//! Small flash carts ignore A12, so that a write to $3000 sets the low byte of the ROM bank.

use brainfox_test_support::Sandbox;

use super::ROM;

/// The ROM as such a cart runs it: each `ld [$3000], a` becomes `ld [$2000], a`.
pub(crate) fn ignoring_a12(rom: &[u8]) -> Vec<u8> {
    let mut rewired = rom.to_vec();
    for (at, instruction) in rom.windows(3).enumerate() {
        if instruction == [0xEA, 0x00, 0x30] {
            rewired[at + 2] = 0x20;
        }
    }
    assert_ne!(rewired, rom, "the ROM sets the high bit of its bank");
    rewired
}

#[test]
fn it_boots_on_a_mapper_that_ignores_a12() {
    let sandbox = Sandbox::with("cart.gb", ignoring_a12(ROM.bytes()));
    // The rewired write is reported, as it selects bank 0 for a moment.
    let script = "rom cart.gb\nallow rom-write\npoke $2000 0\nexpect text \"PRESS START\"\n\
                  press start\nexpect text \"USED 0\"";
    sandbox.write("boot.joy", script);
    sandbox
        .run("test boot.joy --strict --model dmg,cgb")
        .exits(0);
}
