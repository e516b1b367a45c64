//! `expect no lag`.

use crate::assemble::rom;
use crate::{assert_fails, assert_passes};

#[test]
fn a_frame_lags_if_the_joypad_is_not_read_in_it() {
    // Every 16th round takes two frames. The first ten frames are for loading.
    let game = rom("REPT 10; line 145; line 146; ENDR; ld b, 0
        .round: put P1, $20; ldh a, [P1]; inc b; line 145; line 146; bit 4, b; jr z, .round
        put P1, $30; ldh a, [P1]; ld b, 0; line 145; line 146; jr .round");
    assert_fails(
        &game,
        "expect no lag for 1s",
        "after 1 frames: the game did not read the joypad",
    );
    assert_passes(
        &game,
        "wait until no lag\nexpect no lag for 15 frames\nexpect lag within 1 frame",
    );
    assert_fails(
        &game,
        "wait until no lag\nexpect no lag for 1s",
        "after 16 frames",
    );
    // The frame before the step is not its business.
    assert_passes(
        &game,
        "wait until no lag\nwait until lag\nexpect no lag for 16 frames",
    );
    assert_fails(
        &game,
        "wait until no lag\nexpect lag within 9 frames",
        "the game read the joypad",
    );
}
