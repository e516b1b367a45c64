//! The checks on what is shown or played.

use brainfox_emulator::Check;
use brainfox_emulator::Model::{Cgb, Dmg};
use brainfox_emulator::Severity::{Advice, Fault};

use super::{CLEAR_OAM, COLOR, Trial, dma_from_hram};

const CLEAR_MAP: &str = "fill $9900, 64, 0;";
const CLEAR_TILES: &str = "fill $8000, 256, 0; fill $8100, 256, 0;";

/// Hides each object from `start` on by one of its bytes.
fn hide(start: &str, field: u8) -> String {
    format!("xor a; FOR N, 40; ld [{start} + 4 * N + {field}], a; ENDR;")
}

#[test]
fn every_byte_of_a_shown_object_must_be_set() {
    let copy = dma_from_hram(40, 0).replace("line 0;", "");
    for (start, copy) in [("$FE00", ""), ("$C000", &copy)] {
        let code = |hidden_by: u8, bytes: &[(u8, u8)]| {
            let put = |(field, value): &(u8, u8)| format!("put {start} + 8 + {field}, {value};");
            let (hide, bytes) = (hide(start, hidden_by), bytes.iter().map(put));
            let bytes: String = bytes.collect();
            format!("lcd_off; put OBP0, 0; {hide} {bytes} {copy}; put LCDC, $82")
        };
        Trial::of(Check::UnsetOam)
            .gives(Fault, &code(0, &[(0, 80), (2, 0), (3, 0)]))
            .gives(Fault, &code(0, &[(0, 80), (1, 80), (3, 0)]))
            .gives(Fault, &code(0, &[(0, 80), (1, 80), (2, 0)]))
            .gives(Advice, &code(1, &[]))
            .passes(&code(0, &[(0, 80), (1, 80), (2, 0), (3, 0)]))
            .passes(&code(0, &[(0, 80), (1, 168)]))
            .passes(&code(0, &[(0, 8)]));
    }
    let tall = format!("lcd_off; {} put $FE00, 8; put LCDC, $86", hide("$FE00", 0));
    Trial::of(Check::UnsetOam).gives(Fault, &tall);
}

#[test]
fn a_color_has_cleared_oam() {
    let copies_noise = dma_from_hram(40, 144) + "; put LCDC, $82";
    Trial::of(Check::UnsetOam)
        .on(Cgb, "")
        .passes("put LCDC, $93")
        .gives(Fault, &copies_noise);
}

#[test]
fn a_transparent_object_needs_no_palette() {
    let object = format!("{CLEAR_OAM} put $FE00, 50; put $FE01, 50;");
    Trial::of(Check::UnsetPalette)
        .passes(&format!("{object} put LCDC, $82"))
        .gives(Fault, &format!("{object} put $800F, 1; put LCDC, $82"));
}

#[test]
fn a_tile_of_the_logo_is_not_blank() {
    let with = |code: &str| format!("lcd_off; {CLEAR_MAP} put $9800, 10; {code}; put LCDC, $91");
    let object = "put $FE00, 50; put $FE01, 50; put $FE02, 25; put OBP0, $E4; put LCDC, $82";
    for model in [Dmg, Cgb] {
        Trial::of(Check::BootLogo)
            .on(model, "")
            .gives(Fault, &with(""))
            .gives(Fault, &with("fill $80A0, 4, 0"))
            .gives(Fault, &format!("{CLEAR_OAM} {object}"))
            .gives(Advice, &with("put $9801, 11"))
            .passes(&with("fill $80A0, 16, 0"))
            .passes(&with("put SCX, 8"))
            .passes(&with("put BGP, $F0"))
            .passes(&with("").replace("$91", "$81"))
            .passes(&with("put WX, 7").replace("$91", "$F1"));
    }

    let black = "put BCPS, $82; put BCPD, 0; put BCPD, 0;";
    let by_dma = "put $FF51, $40; put $FF52, 0; put $FF53, 0; put $FF54, $A0; put HDMA, 0";
    Trial::of(Check::BootLogo)
        .on(Cgb, COLOR)
        .gives(Fault, &with(black))
        .passes(&with("put BCPS, $84; put BCPD, 0"))
        .passes(&with(&format!("{black} put VBK, 1; put $9800, 8")))
        .passes(&with(&format!("{black} {by_dma}")));
}

#[test]
fn a_dmgs_map_is_not_blank() {
    let with = |code: &str| format!("lcd_off; {code}; put LCDC, $91");
    let own_tile = format!("{CLEAR_TILES} put $8030, 1;");
    Trial::of(Check::BootLogo)
        .gives(Fault, &with(&own_tile))
        .gives(Fault, &with("put $9030, 1").replace("$91", "$81"))
        .gives(Advice, &with("put $8400, 1"))
        .passes(&with(""))
        .passes(&with(CLEAR_TILES))
        .passes(&with(&format!("{own_tile} {CLEAR_MAP}")))
        .on(Cgb, "")
        .passes(&with(&own_tile));
}

#[test]
fn a_game_may_load_its_first_screen_over_the_logo() {
    let draws = "line 144; fill $8030, 16, 1;";
    let waits = |frames| format!("REPT {frames}; line 0; line 144; ENDR;");
    Trial::of(Check::BootLogo)
        .during(60)
        .gives(Fault, draws)
        .passes(&format!("{draws} {} {CLEAR_MAP}", waits(25)));
}

#[test]
fn registers_that_change_during_a_frame_do_not_describe_it() {
    // Only the top of the screen, which takes its tiles from $8800, has tile 10 in its map.
    let split = ".frame; line 100; put LCDC, $91; line 145; put LCDC, $81; jr .frame";
    Trial::of(Check::BootLogo).passes(&format!(
        "lcd_off; {CLEAR_MAP} put $9800, 10; put LCDC, $81; {split}"
    ));
}

#[test]
fn the_window_at_166() {
    let with = |code: &str| format!("line 144; put WX, 166; put LCDC, $F1; {code}");
    let hides_part = ".frame; line 50; put WX, 166; line 60; put WX, 7; jr .frame";
    Trial::of(Check::Window166)
        .gives(Advice, &with(""))
        .gives(Advice, &with(&format!("put WX, 7; {hides_part}")))
        .passes(&with("put WX, 167"))
        .passes(&with("put WX, 165"))
        .passes(&with("put WY, 144"))
        .passes(&with("put LCDC, $91"))
        .on(Cgb, "")
        .passes(&with(""));
}

#[test]
fn an_hblank_dma_must_start_outside_hblank() {
    Trial::of(Check::HdmaStart)
        .on(Cgb, COLOR)
        .gives(Advice, "line 9; mode 0; put HDMA, $81")
        .passes("line 9; mode 3; put HDMA, $81")
        .passes("line 144; put HDMA, $81")
        .passes("lcd_off; put HDMA, $81");
}

#[test]
fn a_wave_must_be_written_before_it_is_heard() {
    let (dac, volume, start) = ("put $FF1A, $80;", "put $FF1C, $20;", "put $FF1E, $80;");
    let plays = format!("{dac} {volume} {start}");
    for model in [Dmg, Cgb] {
        Trial::of(Check::UnsetWave)
            .on(model, "")
            .gives(Fault, &plays)
            .gives(Fault, &format!("fill $FF30, 15, 0; {plays}"))
            .gives(Fault, &format!("{dac} {start} {volume}"))
            .passes(&format!("fill $FF30, 16, 0; {plays}"))
            .passes(&format!("{dac} {start}"))
            .passes(&format!("{volume} {start} {dac}"))
            .passes(&format!("put $FF25, $BB; {plays}"))
            .passes(&format!("put $FF26, 0; put $FF25, $FF; {plays}"));
    }
}
