//! The profiler and coverage.

use brainfox_emulator::{Config, Machine, Rom, Suite};

use crate::assemble::rom;
use crate::{assert_has, counter, folder, options};

fn traced(rom: &Rom) -> Machine {
    let mut config = Config::default();
    config.trace = true;
    let mut machine = Machine::new(rom, &config);
    machine.run_frames(2);
    machine
}

#[test]
fn every_cycle_goes_to_one_routine() {
    let code = "call Work; put $C000, $C9; call $C000; put IE, 1; ei; .idle; halt; jr .idle;
                Work:; ld b, 10; .loop; dec b; jr nz, .loop; ret";
    let machine = traced(&rom(code));
    let profile = machine.trace().unwrap().profile();
    let cost = |name| profile.routines.iter().find(|it| it.0 == name).unwrap().1;
    assert_eq!((cost("Work"), cost("$C000")), (2 + 10 * 4 - 1 + 4, 4));
    assert_eq!(profile.routines[0].0, "(halted)");
    assert_eq!(
        profile.routines.iter().map(|it| it.1).sum::<u64>(),
        machine.m_cycles()
    );
    assert_has(profile, "%  (halted)");
}

#[test]
fn coverage_tells_routines_from_data() {
    let code = r#"
        xor a; call nz, Skipped; ld a, [Template]; call Used; jp Done;
        Used:; Alias:; ret;
        Skipped:; inc a;
        FallenInto:; jp Tail;
        Message:; db "HELLO, WORLD", 0;
        Tail:; ret;
        Table:; dw ViaTable, Used;
        Entry:; ld c, 0;
        ViaTable:; and a; jr z, .out; dec a; .out; ret;
        Zeros:; ds 20, 0;
        Template:; inc [hl]; ret;
        Picture:; db $3C, $42, $DB, $81, $C9;
        SECTION "RAM", WRAM0; wVariable:; db; SECTION "Rest", ROM0"#;
    let coverage = traced(&rom(code)).trace().unwrap().coverage();
    assert_eq!(coverage.run, ["Done", "Main", "Alias"]);
    assert_eq!(
        coverage.never_run,
        ["Skipped", "FallenInto", "Tail", "Entry", "ViaTable"]
    );
    assert_has(
        coverage,
        "3 of 8 routines ran (37.5%)\n  never run: Skipped",
    );
}

#[test]
fn a_suite_adds_up_its_scripts() {
    let files = folder(&[
        ("up.joy", "press start\npress up"),
        ("a.joy", "press start\npress a"),
    ]);
    let mut options = options(&counter());
    options.trace = true;
    let never_run = |options: &_| {
        let report = Suite::load(&[files.path()], options).unwrap().run();
        assert_eq!(report.traces.len(), 1);
        report.traces[0].coverage().never_run
    };
    assert_eq!(never_run(&options), [""; 0]);
    options.filter = Some("up.joy".into());
    assert_eq!(never_run(&options), ["SendCount"]);
}
