//! Each hardware check, with ROMs that trip it and near misses that do not.

mod severity;
mod shown;

use brainfox_emulator::Model::{Cgb, Dmg};
use brainfox_emulator::{Check, Config, Finding, Machine, Model, Rom, Severity};

use crate::assemble::{BATTERY, rom, rom_with};
use crate::{assert_has, counter, run};

/// Long enough for the checks that wait half a second.
const SLOW_CHECK_FRAMES: u64 = 35;

const COLOR: &str = "-c";
const LOAD_PALETTE: &str = "line 144; put BCPD, 0;";
const OPEN_SRAM: &str = "put $0000, $0A;";
const CLEAR_OAM: &str = "lcd_off; fill $FE00, 160, 0;";
/// Calls the usual OAM DMA routine in HRAM on a line, with the given count for its delay.
fn dma_from_hram(count: u8, line: u8) -> String {
    let routine = [0xE0, 0x46, 0x3E, count, 0x3D, 0x20, 0xFD, 0xC9];
    let put = |(index, byte)| format!("put $FF80 + {index}, {byte};");
    let copy: String = routine.into_iter().enumerate().map(put).collect();
    format!("ld sp, $D000; {copy} line {line}; ld a, $C0; call $FF80")
}

fn findings(rom: &Rom, model: Model, frames: u64) -> Vec<Finding> {
    let mut config = Config::default();
    config.model = Some(model);
    let mut machine = Machine::new(rom, &config);
    machine.run_frames(frames);
    machine.findings()
}

/// Each of `bad` must trip `check` first, and each of `good` must trip nothing at all.
#[track_caller]
fn assert_check_on(model: Model, fix: &str, check: Check, bad: &[&str], good: &[&str]) {
    let is_slow = matches!(check, Check::SramOpen | Check::UnsetPalette);
    let frames = if is_slow { SLOW_CHECK_FRAMES } else { 5 };
    for code in bad {
        let found = findings(&rom_with(fix, code), model, frames);
        assert_eq!(found.first().map(|it| it.check), Some(check), "{code}");
    }
    for code in good {
        assert_eq!(findings(&rom_with(fix, code), model, frames), [], "{code}");
    }
}

#[track_caller]
fn assert_check(check: Check, bad: &[&str], good: &[&str]) {
    assert_check_on(Dmg, BATTERY, check, bad, good);
}

/// Runs programs that must give one finding of a check and nothing else, or nothing at all.
#[derive(Clone, Copy)]
struct Trial {
    check: Check,
    model: Model,
    fix: &'static str,
    frames: u64,
}

impl Trial {
    fn of(check: Check) -> Self {
        Self {
            check,
            model: Dmg,
            fix: BATTERY,
            frames: 10,
        }
    }

    fn on(self, model: Model, fix: &'static str) -> Self {
        Self { model, fix, ..self }
    }

    fn during(self, frames: u64) -> Self {
        Self { frames, ..self }
    }

    #[track_caller]
    fn finds(self, severity: Option<Severity>, code: &str) -> Self {
        let found = findings(&rom_with(self.fix, code), self.model, self.frames);
        let kinds = found.iter().map(|it| (it.check, it.severity));
        let expected = severity.map(|severity| (self.check, severity));
        assert!(kinds.eq(expected), "{}: {code}\n{found:#?}", self.model);
        self
    }

    #[track_caller]
    fn gives(self, severity: Severity, code: &str) -> Self {
        self.finds(Some(severity), code)
    }

    #[track_caller]
    fn passes(self, code: &str) -> Self {
        self.finds(None, code)
    }
}

#[test]
fn vram_locked() {
    let bad = ["mode 3; ld [$9800], a", "mode 3; ld a, [$8000]"];
    let good = [
        "mode 0; ld [$9800], a; ld a, [$8000]",
        "lcd_off; fill $8000, 256, 1",
    ];
    assert_check(Check::VramLocked, &bad, &good);
    assert_check_on(Cgb, "", Check::VramLocked, &bad, &good);
}

#[test]
fn vram_locked_by_a_colors_dma() {
    let bad = [
        "mode 3; put HDMA, 0",
        "mode 0; put HDMA, 15",
        "line 150; put HDMA, 127",
    ];
    let good = [
        "mode 0; put HDMA, 3",
        "line 144; put HDMA, 127",
        "lcd_off; put HDMA, 127",
        "mode 3; put HDMA, $FF; line 9; mode 3; put HDMA, 0",
    ];
    assert_check_on(Cgb, COLOR, Check::VramLocked, &bad, &good);
}

#[test]
fn oam_locked() {
    let bad = ["mode 2; ld [$FE00], a", "mode 3; ld a, [$FE9F]"];
    assert_check(Check::OamLocked, &bad, &["line 144; fill $FE00, 160, 0"]);
}

#[test]
fn palette_locked() {
    let bad = ["mode 3; ldh [BCPD], a"];
    assert_check_on(
        Cgb,
        COLOR,
        Check::PaletteLocked,
        &bad,
        &["mode 0; ldh [BCPD], a"],
    );
}

#[test]
fn dma_conflict() {
    let from_rom = "line 144; put DMA, $C0; ds 200, 0";
    let (too_short, right) = (dma_from_hram(30, 144), dma_from_hram(40, 144));
    let objects = format!("fill $C000, 160, 0; {CLEAR_OAM} put LCDC, $93;");
    let [drawing, blank] = [60, 144].map(|line| objects.clone() + &dma_from_hram(40, line));
    assert_check(
        Check::DmaConflict,
        &[&drawing],
        &[&blank, &dma_from_hram(40, 60)],
    );
    assert_check(Check::DmaConflict, &[from_rom, &too_short], &[&right]);
    // A Color can run from ROM while it copies from WRAM.
    assert_check_on(
        Cgb,
        "",
        Check::DmaConflict,
        &[&too_short],
        &[&right, from_rom],
    );
}

#[test]
fn lcd_off() {
    // At $0100 STAT says mode 1, but VBlank is about to end.
    let trusts_stat = ".wait; ldh a, [STAT]; and 3; dec a; jr nz, .wait; put LCDC, 0";
    let bad = ["line 100; put LCDC, 0", trusts_stat];
    assert_check(Check::LcdOff, &bad, &["lcd_off; put LCDC, 0"]);
}

#[test]
fn unset_ram() {
    let bad = [
        "ld a, [$C000]",
        "ldh a, [$FF90]",
        "ld hl, $DFFF; inc [hl]",
        "ld sp, $D000; ret",
    ];
    let good = [
        "put $C000, 1; ld a, [$C000]",
        "ld sp, $D000; pop af",
        // The core reads the byte after `halt`, here with the interrupt already pending.
        "put IE, 1; put $C000, $C9; put $CFFF, $76; put $D000, $C9; ei; call $CFFF; call $C000",
    ];
    assert_check(Check::UnsetRam, &bad, &good);
    let other_bank = "put $D000, 1; put SVBK, 2; ld a, [$D000]";
    let same_bank = "put SVBK, 2; put $D000, 1; ld a, [$D000]";
    assert_check_on(Cgb, COLOR, Check::UnsetRam, &[other_bank], &[same_bank]);
}

#[test]
fn unset_oam() {
    let good = format!("{CLEAR_OAM} put LCDC, $93");
    assert_check(Check::UnsetOam, &["put LCDC, $93"], &[&good]);
    let copies_noise = dma_from_hram(40, 144) + "; put LCDC, $93";
    let copies_zeros = format!("fill $C000, 160, 0; {copies_noise}");
    assert_check(Check::UnsetOam, &[&copies_noise], &[&copies_zeros]);
}

#[test]
fn unset_palette() {
    let bad = format!("{CLEAR_OAM} put $FE00, 50; put $FE01, 50; put $8000, 1; put LCDC, $83");
    assert_check(
        Check::UnsetPalette,
        &[&bad],
        &[&format!("put OBP0, 0; {bad}")],
    );
    assert_check_on(Cgb, COLOR, Check::UnsetPalette, &[""], &[LOAD_PALETTE]);
}

#[test]
fn oam_bug() {
    let bad = [
        "ld de, -300; mode 2; inc de",
        "ld hl, $FEFF; mode 2; dec hl",
    ];
    let good = [
        "ld de, -300; mode 0; inc de",
        "ld de, $FDFF; mode 2; inc de",
    ];
    assert_check(Check::OamBug, &bad, &good);
    assert_check_on(Cgb, "", Check::OamBug, &[], &bad);
}

#[test]
fn halt_bug() {
    let good = [
        "put IE, 1; put IFL, 0; halt; nop",
        "put IE, 1; put IFL, 0; ei; halt; nop",
    ];
    let bad = [
        "put IE, 1; put IFL, 1; halt; nop",
        "put IE, 1; put IFL, 1; ei; halt; nop",
    ];
    assert_check(Check::HaltBug, &bad, &good);
}

#[test]
fn halt_forever() {
    assert_check(
        Check::HaltForever,
        &["ei; halt"],
        &["put IE, 1; ei; nop; halt"],
    );
}

#[test]
fn stop() {
    assert_check(Check::Stop, &["stop", "put KEY1, 1"], &[""]);
    let switch = "put P1, $30; put KEY1, 1; stop";
    let bad = [
        "put P1, $30; stop",
        &format!("put IE, 4; {switch}"),
        "put P1, 0; put KEY1, 1; stop",
    ];
    assert_check_on(Cgb, COLOR, Check::Stop, &bad, &[switch]);
}

#[test]
fn illegal_opcode() {
    assert_check(
        Check::IllegalOpcode,
        &["db $D3", "db $FD"],
        &["ld a, $D3; set 2, e"],
    );
}

#[test]
fn rst_38() {
    assert_check(Check::Rst38, &["jp $3000"], &["ld a, $FF"]);
}

#[test]
fn stat_write() {
    let bad = [
        "put IE, 2; ei; put STAT, 0",
        "put IE, 2; line 144; put STAT, 0; ei",
    ];
    let good = [
        "put STAT, 0",
        "put IE, 2; line 144; put STAT, 8; put IFL, 0; ei",
    ];
    assert_check(Check::StatWrite, &bad, &good);
}

#[test]
fn echo_ram() {
    let bad = ["put $E000, 1", "put $DDFF, 1; ld a, [$FDFF]"];
    assert_check(Check::EchoRam, &bad, &["put $DFFF, 1"]);
}

#[test]
fn unusable_memory() {
    let bad = ["lcd_off; ld a, [$FEA0]", "lcd_off; ld a, [$FEFF]"];
    let good = ["lcd_off; put $FE9F, 1", "lcd_off; put $FEA0, 1"];
    assert_check(Check::UnusableMemory, &bad, &good);
}

#[test]
fn stack() {
    let script = "stack $C0FC..$C100\nwait 1 frame";
    let checks = |code| {
        run(&rom(code), script)
            .findings
            .into_iter()
            .map(|it| it.check)
    };
    assert!(checks("ld sp, $C100; push af; push af; push af; call Done").eq([Check::Stack]));
    assert!(checks("ld sp, $D000; call Done").eq([Check::Stack]));
    let in_handler = "ld sp, $C100; push af; push af; push af; pop af; pop af";
    assert!(checks(in_handler).eq([Check::Stack]));
    assert!(checks("ld sp, $C100; push af; call Done").eq([]));
    assert!(checks("ld sp, $D000; push af; ld sp, $C100; ei").eq([]));
}

#[test]
fn sram_locked() {
    let relocked = format!("{OPEN_SRAM} put $0000, 0; ld a, [$BFFF]");
    let good = format!("{OPEN_SRAM} put $A000, 1; put $0000, 0");
    assert_check(Check::SramLocked, &["put $A000, 1", &relocked], &[&good]);
    assert_check_on(Dmg, "-m MBC5", Check::SramLocked, &[&good], &[]);

    let [last, missing, clock] = [3, 4, 8].map(|bank| format!("put $4000, {bank}; {good}"));
    for board in ["-m MBC5+RAM+BATTERY -r 3", "-m MBC3+RAM+BATTERY -r 3"] {
        assert_check_on(Dmg, board, Check::SramLocked, &[&missing, &clock], &[&last]);
    }
    let with_clock = "-m MBC3+TIMER+RAM+BATTERY -r 3";
    assert_check_on(Dmg, with_clock, Check::SramLocked, &[&missing], &[&clock]);
}

#[test]
fn sram_enable() {
    assert_check(Check::SramEnable, &["put $0000, $1A"], &[OPEN_SRAM]);
}

#[test]
fn sram_open() {
    let at_halt = format!("{OPEN_SRAM} put IE, 1; ei; nop; halt; put $0000, 0");
    let in_use = format!("{OPEN_SRAM} .use; ld a, [$A000]; jr .use");
    let locked = format!("{OPEN_SRAM} put $0000, 0; put IE, 1; ei; nop; halt");
    assert_check(Check::SramOpen, &[OPEN_SRAM, &at_halt], &[&in_use, &locked]);
    assert_check_on(Dmg, "-m MBC5+RAM -r 2", Check::SramOpen, &[], &[&at_halt]);

    let outcome = run(&rom(OPEN_SRAM), "wait 3 frames");
    assert_has(&outcome.findings[0], "still open at power-off");

    let working = rom(&format!("{OPEN_SRAM} .use; ld [$A000], a; jr .use"));
    assert_eq!(findings(&working, Dmg, 230), []);
    assert_has(&findings(&working, Dmg, 250)[0], "still being written");
}

#[test]
fn rom_write() {
    let bad = [
        "put $2000, 0",
        "put $2000, 2",
        "put $3000, 1",
        "put $6000, 0",
        "put $0150, 7",
    ];
    let start_up = "put $3000, 0; put $2000, 1; put $4000, 0";
    assert_check(Check::RomWrite, &bad, &[start_up]);
    assert_check_on(Dmg, "", Check::RomWrite, &["put $1234, 0"], &[start_up]);
}

#[test]
fn serial_busy() {
    let waits = "put SC, $81; .busy; ldh a, [SC]; add a; jr c, .busy; put SB, 2";
    let gives_up_on_the_peer = "put SC, $80; put SC, 0";
    assert_check(
        Check::SerialBusy,
        &["put SC, $81; put SB, 2"],
        &[waits, gives_up_on_the_peer],
    );
}

#[test]
fn bad_header() {
    let faults = |change: &dyn Fn(&mut Vec<u8>)| {
        let mut bytes = counter().bytes().to_vec();
        change(&mut bytes);
        let found = findings(&Rom::new(bytes).unwrap(), Dmg, 0);
        assert!(found.iter().all(|it| it.check == Check::BadHeader));
        found.iter().map(|it| it.pc.offset()).collect::<Vec<_>>()
    };
    assert_eq!(faults(&|_| {}), [0; 0]);
    assert_eq!(faults(&|rom| rom[0x133] ^= 1), [0x104]);
    assert_eq!(faults(&|rom| rom[0x14D] ^= 1), [0x14D]);
    assert_eq!(faults(&|rom| rom.resize(0x1_0000, 0xFF)), [0x148]);
    assert_eq!(faults(&|rom| rom[0x147] = 0x09), [0x14D, 0x147]);
    assert_eq!(faults(&|rom| rom[0x149] = 0x01), [0x14D, 0x149]);
}

#[test]
fn a_place_is_reported_once_with_its_symbol_and_frame() {
    let code = "line 144; line 0; line 144; Poll:; nop; .again; ld a, [wFlag]; jr .again;
                SECTION \"RAM\", WRAM0[$C123]; wFlag: db; SECTION \"Rest\", ROM0";
    let found = findings(&rom(code), Dmg, 5);
    let lines: Vec<_> = found.iter().map(Finding::to_string).collect();
    let expected = "unset-ram at PC $0163 (Poll.again), frame 2: \
                    read of $C123 (wFlag), which has not been written since power-on";
    assert_eq!(lines, [expected]);
}

#[test]
fn memory_is_unset_again_after_a_power_cycle() {
    let script = "poke $C000 1\nwait 1 frame";
    let rom = rom("ld a, [$C000]");
    assert_eq!(run(&rom, script).findings, []);
    assert_eq!(
        run(&rom, &format!("{script}\npower-cycle\nwait 1 frame"))
            .findings
            .len(),
        1
    );
}

#[test]
fn every_check_is_documented() {
    let guide = include_str!("../../../../docs/checks.md");
    for check in Check::ALL {
        assert!(guide.contains(&format!("| `{check}` |")), "{check}");
    }
}
