//! How much of a run has SRAM open, and so exposed to a power cut.

use brainfox_emulator::Model;
use brainfox_test_support::moves;

use super::plain::Plain;
use super::run::Run;

/// The share of half a second for which SRAM is open, once the interpreter has settled.
fn share_open(program: &str) -> f64 {
    const SAMPLES: u32 = 500;
    let mut run = Run::start(program, &[], Model::Dmg, 0);
    let mut plain = Plain::new(&[]);
    for _ in 0..6 {
        plain = plain.after(program, 1_000_000).expect("the pass ends");
        let pass = run.next_pass();
        assert!((&pass.tape, pass.pointer) == (&plain.tape, plain.pointer));
    }
    assert!(run.interpreted);
    run.machine.set_breakpoints([]);
    let open = (0..SAMPLES).filter(|_| {
        run.machine.run_cycles(1009);
        run.machine.sram_is_open()
    });
    open.count() as f64 / f64::from(SAMPLES)
}

/// Slots that make more than twice as many bytes of code, and skip nothing.
fn bulk(slots: usize) -> String {
    "+[[>]<-]".repeat(slots / 8)
}

#[test]
fn a_copy_of_up_to_5300_slots_keeps_sram_locked() {
    for slots in [2000, 3200, 5300] {
        assert_eq!(share_open(&bulk(slots)), 0.0, "{slots}");
    }
    let counted = format!("+++[>{}<-]", bulk(5000));
    assert_eq!(share_open(&counted), 0.0);
}

#[test]
fn a_longer_program_or_tape_leaves_no_room_for_a_copy() {
    assert!(share_open(&bulk(7200)) > 0.9);
    assert!(share_open(&(moves(-250) + &moves(250) + &bulk(3000))) > 0.9);
}

#[test]
fn busy_loops_run_locked_even_if_they_need_the_room_of_the_copy() {
    for (hot, rest) in [(400, 6700), (560, 4600)] {
        let program = format!("-[>{}<-]{}", bulk(hot), bulk(rest));
        let share = share_open(&program);
        assert!(share < 0.25, "{hot}: {share}");
    }
}

#[test]
fn a_skip_table_that_is_always_in_use_gets_the_room_of_the_copy() {
    assert!(share_open(&">[>]<[<]".repeat(600)) > 0.9);
}
