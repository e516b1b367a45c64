//! Exploring tiny games that have a fault planted in them, or only seem to.

use std::fs;
use std::time::Duration;

use brainfox_emulator::{
    Allow, Check, Exploration, ExploreOptions, Explorer, FaultKind, Model, Options, Progress, Rom,
    Suite,
};
use tempfile::TempDir;

use crate::assemble::rom;
use crate::{assert_has, folder};

const SECRET: &str = "keys UP, LEFT, SELECT, KEY_B, DOWN, START, RIGHT, KEY_A";
const CRASH: &str = "Crash: db $D3";
const LOCKED_WRITE: &str = "mode 3; ld [$9C00], a";

/// A game in a folder of its own, and how to explore it.
struct Lab {
    files: TempDir,
    options: Options,
    how: ExploreOptions,
}

impl Lab {
    /// `code` follows `explore.inc`.
    fn new(code: &str, seconds: u64) -> Self {
        let files = folder(&[]);
        let mut how = ExploreOptions::default();
        how.budget = Duration::from_secs(seconds);
        how.folder = Some(files.path().join("found"));
        let options = Options::default();
        let mut lab = Self {
            files,
            options,
            how,
        };
        lab.build(code);
        lab
    }

    fn build(&mut self, code: &str) {
        let start = include_str!("explore.inc").lines();
        let start: Vec<_> = start.filter(|line| !line.starts_with(';')).collect();
        let game: Rom = rom(&format!("{}\n{code}", start.join("\n")));
        fs::write(self.files.path().join("game.gb"), game.bytes()).unwrap();
        self.options.rom = Some(game);
    }

    fn explorer(&self) -> Explorer {
        Explorer::new(self.files.path().join("game.gb"), &self.options, &self.how).unwrap()
    }

    fn explore(&self) -> Exploration {
        self.explorer().run().unwrap()
    }

    /// Explores until the first fault that a check finds, which spares the rest of the budget.
    fn explore_to_a_fault(&self) -> Exploration {
        let (explorer, once) = (self.explorer(), std::sync::Once::new());
        let stop = |progress| {
            if let Progress::Searching { faults: 1.., .. } = progress {
                once.call_once(|| explorer.interrupt());
            }
        };
        explorer.run_with(stop).unwrap()
    }
}

/// Whether each fault's script passes, when it is run as `brainfox test --strict` would.
fn verdicts(found: &Exploration) -> Vec<bool> {
    let mut options = Options::default();
    options.strict = true;
    let passes = |script| Suite::load(&[script], &options).unwrap().run().passed();
    found.faults.iter().map(|it| passes(&it.script)).collect()
}

/// The one fault must be of this kind, and its script must show it. Returns that script's presses.
#[track_caller]
fn only_fault(found: &Exploration, kind: FaultKind) -> Vec<String> {
    let [fault] = &found.faults[..] else {
        panic!("{found}");
    };
    assert_eq!((fault.kind, fault.is_confirmed), (kind, true), "{found}");
    assert_eq!(verdicts(found), [false]);
    let script = fs::read_to_string(&fault.script).unwrap();
    let presses = script.lines().filter_map(|it| it.strip_prefix("press "));
    assert!(!script.contains("\nhold "), "{script}");
    presses.map(str::to_owned).collect()
}

#[test]
fn a_crash_behind_eight_presses_is_found_and_shrunk_to_them() {
    for seed in 0..brainfox_test_support::cases(2) {
        let mut lab = Lab::new(&format!("{SECRET}; {CRASH}"), 20 * 60);
        lab.how.seed = seed.into();
        let found = lab.explore_to_a_fault();
        let presses = only_fault(&found, FaultKind::Crash);
        assert_eq!(presses.join(" "), "up left select b down start right a");
        assert!(found.emulated < Duration::from_secs(120), "{found}");
        assert!(found.faults[0].script.ends_with("illegal-opcode-Crash.joy"));
        assert_has(&found.notes[0], "interrupted");
    }
}

#[test]
fn a_code_that_runs_no_new_instruction_is_found_too() {
    let code = "ld hl, Code; .next: call NextKey; cp [hl]; jr nz, Play; inc hl
        ld a, [hl]; and a; jr nz, .next; jp $7000; Code: db KEY_B, UP, SELECT, LEFT, START, DOWN, 0";
    let lab = Lab::new(code, 20 * 60);
    let found = lab.explore_to_a_fault();
    let presses = only_fault(&found, FaultKind::Crash);
    assert_eq!(presses.join(" "), "b up select left start down");
    assert_has(found, "rst-38 at PC $01:7000");
}

#[test]
fn each_script_fails_for_its_own_fault_alone() {
    let game = |second: &str| {
        format!(
            "keys KEY_A; First: {LOCKED_WRITE}; put $E000, 1; jp Later; ds 100
            Later: keys KEY_B; Second: {second}; jp Play"
        )
    };
    let mut lab = Lab::new(&game(LOCKED_WRITE), 30);
    let found = lab.explore();
    assert_eq!(verdicts(&found), [false, false], "{found}");
    let advice: Vec<_> = found.advice.iter().map(|it| it.check).collect();
    assert_eq!(advice, [Check::EchoRam]);
    assert_has(&found, "2 faults and 1 piece of advice");

    lab.build(&game("nop"));
    assert_eq!(verdicts(&found), [false, true]);
    lab.options.allow = vec![Allow::Advice, Allow::Check(Check::VramLocked)];
    let found = lab.explore();
    assert!(
        found.faults.is_empty() && found.advice.is_empty(),
        "{found}"
    );
}

#[test]
fn an_interruption_ends_the_confirming_and_keeps_the_script() {
    let lab = Lab::new(&format!("keys START, KEY_B; {CRASH}"), 20);
    let explorer = lab.explorer();
    let found = explorer.run_with(|progress| {
        if let Progress::Shrinking { done: 1, .. } = progress {
            explorer.interrupt();
        }
    });
    let found = found.unwrap();
    assert_eq!(verdicts(&found), [false]);
    assert_has(found, "not confirmed on SameBoy");
}

#[test]
fn hangs_are_found() {
    for (code, symptom) in [
        ("di; Stuck: jr Stuck", "the picture freezes"),
        ("lcd_off; Stuck: line 144", "the LCD stays off"),
        ("draw 8; Stuck: line 200", "something that does not come"),
        ("put IE, 0; halt; nop", "halt-forever"),
    ] {
        let lab = Lab::new(&format!("keys START, KEY_B; {code}"), 20);
        let found = lab.explore();
        assert_eq!(only_fault(&found, FaultKind::Hang), ["start", "b"]);
        assert_has(found, symptom);
    }
}

#[test]
fn endings_loading_and_link_partners_are_not_hangs() {
    let pause = "ld bc, 1200; .load: line 0; line 144; dec bc; ld a, b; or c; jr nz, .load";
    for code in [
        "draw 6; di; End: jr End",
        "draw 6; End: line 0; line 144; xor a; jr z, End",
        "draw 6; ld b, 90; .poll: line 0; line 144; ldh a, [P1]; dec b; jr nz, .poll",
        &format!("{pause}; jp Play"),
        "put SC, $80; .wait: ldh a, [SC]; add a; jr c, .wait",
        "put IE, 8; put SC, $80; .wait: halt; nop; jr .wait",
        ".ask: put SC, $81; .wait: ldh a, [SC]; add a; jr c, .wait; jr .ask",
    ] {
        let found = Lab::new(&format!("keys START; Sequel:; {code}"), 15).explore();
        assert!(found.faults.is_empty(), "{code}\n{found}");
        assert!(found.coverage.unwrap().run.contains(&"Sequel".into()));
    }
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let code = format!("keys KEY_A; draw 9; keys UP; draw 20; keys LEFT; {LOCKED_WRITE}; jp Play");
    let mut lab = Lab::new(&code, 100);
    lab.options.models = vec![Model::Cgb];
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let found = pool.unwrap().install(|| lab.explore());
        assert_eq!(found.faults[0].model, Model::Cgb);
        let files = [&found.picture, &found.faults[0].script].map(|it| fs::read(it).unwrap());
        (found.to_string(), found.emulated, files)
    });
    assert_eq!(one, three);
}

#[test]
fn the_search_starts_where_a_script_ends() {
    let code = format!(
        "put $C000, 0; .wait: call NextKey; ld a, [$C000]; cp 77; jr nz, .wait; keys UP; {CRASH}"
    );
    let mut lab = Lab::new(&code, 10);
    assert!(lab.explore().faults.is_empty());
    for first_line in ["rom game.gb", "model cgb"] {
        let from = lab.files.path().join("level \"two\".joy");
        let script = format!("{first_line}\nwait 9 frames\npoke $C000 77\nhold a\nwait 3 frames");
        fs::write(&from, script).unwrap();
        lab.how.from = Some(from);
        assert_eq!(only_fault(&lab.explore(), FaultKind::Crash), ["up"]);
    }
    fs::write(
        lab.how.from.as_ref().unwrap(),
        "expect text \"NO\" within 1 frame",
    )
    .unwrap();
    assert_has(lab.explorer().run().unwrap_err(), "start from fails");
}

#[test]
fn a_fault_in_loading_a_save_is_found() {
    let code = format!(
        "put $0000, $0A; ld a, [$A000]; ld b, a; put $0000, 0; inc b; jr z, Fresh; {CRASH}
        Fresh: call NextKey; put $0000, $0A; put $A000, 1; put $0000, 0; jr Fresh"
    );
    let lab = Lab::new(&code, 60 * 60);
    let found = lab.explore_to_a_fault();
    assert_eq!(only_fault(&found, FaultKind::Crash).len(), 1);
    let script = fs::read_to_string(&found.faults[0].script).unwrap();
    assert_has(script, "\npower-cycle\n");
}

#[test]
fn a_script_of_the_users_is_never_replaced() {
    let lab = Lab::new(CRASH, 1);
    let script = lab.explore().faults.remove(0).script;
    assert_eq!(lab.explore().faults[0].script, script);
    fs::write(&script, "# mine").unwrap();
    let found = lab.explore();
    assert!(
        found.faults[0]
            .script
            .ends_with("illegal-opcode-Crash-2.joy")
    );
    assert!(only_fault(&found, FaultKind::Crash).is_empty());
    assert_eq!(fs::read_to_string(&script).unwrap(), "# mine");
}

#[test]
fn the_search_goes_on_where_it_needs_sameboy() {
    // The fast core leaves a read of a Color's PCM12 to SameBoy.
    let code = format!("keys START; ldh a, [$FF76]; .on: call NextKey; cp UP; jr nz, .on; {CRASH}");
    let mut lab = Lab::new(&code, 60);
    lab.options.models = vec![Model::Cgb];
    let found = lab.explore_to_a_fault();
    assert_eq!(only_fault(&found, FaultKind::Crash), ["start", "up"]);
    assert_has(found.notes.join("\n"), "needs SameBoy");
}
