//! Debug messages, as BGB and GBDK define them.

use brainfox_emulator::{Config, Machine, Model, Rom};

use crate::assemble::{rom, rom_with};
use crate::{assert_fails, assert_has, assert_passes, run};

/// The code that sends a message of some kind. `operands` are for `db`.
fn sender(kind: u16, operands: &str) -> String {
    format!("ld d, d; jr :+; dw $6464, {kind}; db {operands}; : ;")
}

/// `|` stands for a semicolon, which would end the line of assembly.
fn say(text: &str) -> String {
    sender(0, &format!("\"{}\"", text.replace('|', "\", $3B, \"")))
}

fn messages_on(rom: &Rom, model: Model) -> Vec<String> {
    let mut config = Config::default();
    config.model = Some(model);
    let mut machine = Machine::new(rom, &config);
    machine.run_frames(5);
    machine.take_messages()
}

#[track_caller]
fn assert_expands(setup: &str, cases: &[(&str, &str)]) {
    let code: String = cases.iter().map(|(text, _)| say(text)).collect();
    let expected: Vec<_> = cases.iter().map(|(_, it)| *it).collect();
    let rom = rom(&format!("{setup}; {code}"));
    assert_eq!(messages_on(&rom, Model::Dmg), expected);
}

#[test]
fn expressions_are_filled_in() {
    let setup = "wScore: ld sp, $D000; put $C000, 7; put $C001, $C0; ld bc, $0A0B; ld de, $0C0D
        ld hl, $C000; xor a; scf; ld a, 200";
    let cases = [
        (
            "%ALLREGS%",
            "AF=C890 BC=0A0B DE=0C0D HL=C000 SP=D000 PC=016A",
        ),
        ("%A% %b% %BC% %SP%", "C8 0A 0A0B D000"),
        (
            "%(HL)% %[$C001]% %(hl+1)% %(C000)% %((HL+1)*256)%",
            "07 C0 C0 07 07",
        ),
        (
            "%A+100% %2+3*4% %-8+B% %B-C% %1<<4|1%",
            "12C E 2 -1 %1<<4;1%",
        ),
        ("%ZERO%%CARRY%%IME% %ROMBANK% %SRAMBANK%", "110 01 00"),
        ("%wScore% %(wScore)%", "0150 31"),
        ("%A>199%big|small|, %A&1=1%odd|even %A%|!", "big, even C8!"),
        ("%A%| %B%|", "C8; 0A;"),
        (
            "100% of 5% %% %A/0% %(HL% %nothing%",
            "100% of 5% % %A/0% %(HL% %nothing%",
        ),
        ("", ""),
    ];
    assert_expands(setup, &cases);
}

/// The figures are those that GBDK's own example promises.
#[test]
fn clocks_are_counted_as_gbdk_expects() {
    let time = |overhead| {
        let end = say(&format!("%-{overhead}+LASTCLKS%"));
        format!("{}; nop; {end}", say("%ZEROCLKS%"))
    };
    let switch = "put P1, $30; put KEY1, 1; stop";
    let code = format!("{}; {switch}; {}", time(8), time(4));
    assert_eq!(
        messages_on(&rom_with("-C", &code), Model::Cgb),
        ["", "2", "", "1"]
    );

    let code = format!(
        "line 145; line 143; {}",
        say("%CLKS2VBLANK<=228 && CLKS2VBLANK>190% %SCANLINE%")
    );
    assert_eq!(messages_on(&rom(&code), Model::Dmg), ["1 8F"]);
}

#[test]
fn a_message_may_be_in_another_bank() {
    let far =
        "SECTION \"Far\", ROMX, BANK[3]; Far: db \"far %ROMBANK%\", 10, 0; SECTION \"Rest\", ROM0";
    let code = format!(
        "{} jp Done; {far}",
        sender(1, "LOW(Far), HIGH(Far), BANK(Far), 0")
    );
    assert_eq!(messages_on(&rom(&code), Model::Dmg), ["far 01"]);
}

#[test]
fn printf_takes_its_arguments_as_sdcc_passes_them() {
    let cases = [
        (
            "%hd %d %hu %u",
            "-2, $F6, $FF, $FE, $F6, $FF",
            "-2 -10 254 65526",
        ),
        (
            "%hx %x %04X %c!",
            "$AB, $CD, $0E, $F, 0, 'k', 0",
            "ab ecd 000F k!",
        ),
        (
            "[%s] [%-5s] [%5.2s]",
            "$50, 1, $50, 1, $50, 1",
            "[fox] [fox  ] [   fo]",
        ),
        (
            "%ld %+d %05d %.1f",
            "0, 0, $FF, $FF, 3, 0, -3, -1, 0, 0, $C0, $3F",
            "-65536 +3 -0003 1.5",
        ),
        ("5%% %q %", "0", "5% %q %"),
    ];
    let call = |(format, arguments, _): &(&str, &str, &str)| {
        format!(
            "ld hl, :+; ld de, :++; call Say; jr :+++; : db \"{format}\", 0; : db {arguments}; : ;"
        )
    };
    let calls: String = cases.iter().map(call).collect();
    // "fox" is also code that does no harm.
    let code = format!(
        "db \"fox\", 0; {calls} jp Done; Say: {} ret",
        sender(0x200, "0")
    );
    assert_eq!(messages_on(&rom(&code), Model::Dmg), cases.map(|it| it.2));
}

#[test]
fn only_a_whole_message_counts_and_it_stays_text() {
    let (unknown, escape) = (
        sender(7, "\"no\""),
        sender(0, "27, \"[2J\", $FF, \"é\", 13, 10"),
    );
    let code = format!("ld d, d; ld d, d; jr :+; dw $6564, 0; : ; {unknown} {escape}");
    assert_eq!(messages_on(&rom(&code), Model::Dmg), [r"\x1B[2J\xFFé"]);
}

#[test]
fn a_message_meets_expectations_until_the_next_input() {
    let pad = "put P1, $10; ldh a, [P1]; rra";
    let (ready, jump) = (say("level 1 ready"), say("jump"));
    let game = rom(&format!(
        "{ready} .up: {pad}; jr c, .up; {jump} .down: {pad}; jr nc, .down; jr .up"
    ));
    let script = r#"press a
        expect message "level" or "none" and message "jump" and no message "crash"
        expect message "jump" within 0 frames
        press a
        expect message "ready" and message "jump"
        press b"#;
    let output = run(&game, script).output;
    assert_eq!(
        output,
        ["message: level 1 ready", "message: jump", "message: jump"]
    );
    assert_passes(&game, script);
    let again = format!("{script}\nexpect message \"jump\" within 3 frames");
    assert_fails(
        &game,
        &again,
        r#"no new message has held "jump"; the last was "jump""#,
    );
    assert_fails(
        &game,
        "expect no message \"level\" for 1s",
        "a message has held",
    );
    assert_passes(
        &game,
        "wait 1 frame\npower-cycle\nexpect no message \"level\" within 0 frames",
    );
}

#[test]
fn a_flood_of_messages_is_cut_in_the_middle() {
    let game = rom(&format!(
        "ld hl, 0; .next: {} inc hl; bit 6, h; jr z, .next",
        say("%HL%")
    ));
    let outcome = run(&game, "expect message \"2000\" and message \"3FFF\"");
    assert!(
        outcome.passed() && outcome.output.len() == 1001,
        "{outcome}"
    );
    assert_has(&outcome.output[500], "15384");
    assert_has(&outcome, "message: 3FFF");
}

#[test]
#[ignore = "needs BRAINFOX_SHARED"]
fn the_reported_message() {
    let outcome = run(
        &crate::reported("debug-message.asm"),
        "expect message \"level loaded\"",
    );
    assert!(outcome.passed());
    assert_eq!(outcome.output, ["message: level loaded"]);
}
