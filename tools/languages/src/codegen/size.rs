//! How many bytes a line of assembly takes. Each bank ends in an `assert` that checks the sum.

const BYTE_REGISTERS: [&str; 12] = [
    "a", "b", "c", "d", "e", "h", "l", "[hl]", "[hli]", "[hld]", "[bc]", "[de]",
];
const WORD_REGISTERS: [&str; 4] = ["bc", "de", "hl", "sp"];

pub(super) fn is_data(line: &str) -> bool {
    line.starts_with("db ") || line.starts_with("dw ")
}

/// The size of one instruction, `db` or `dw`. Strings have no escapes, and a macro is not a line.
pub(super) fn of_line(line: &str) -> u16 {
    let (mnemonic, operands) = line.split_once(' ').unwrap_or((line, ""));
    let (first, last) = operands.split_once(", ").unwrap_or((operands, operands));
    let is_register = |operand: &str| BYTE_REGISTERS.contains(&operand);
    let is_address = |operand: &str| operand.starts_with('[') && !is_register(operand);
    match mnemonic {
        "db" => count_values(operands),
        "dw" => 2 * count_values(operands),
        "jp" if operands == "hl" => 1,
        "jp" | "call" => 3,
        "ldh" if operands.contains("[c]") => 1,
        "ldh" | "jr" | "bit" | "set" | "res" | "swap" => 2,
        "srl" | "sla" | "sra" | "rl" | "rr" | "rlc" | "rrc" => 2,
        "ld" if is_address(first) || is_address(last) => 3,
        "ld" if last.starts_with("sp") => 2,
        "ld" | "add" if WORD_REGISTERS.contains(&last) => 1,
        "ld" if WORD_REGISTERS.contains(&first) => 3,
        "ld" | "add" | "adc" | "sub" | "sbc" | "and" | "or" | "xor" | "cp" => {
            2 - u16::from(is_register(last))
        }
        _ => 1,
    }
}

fn count_values(list: &str) -> u16 {
    let pieces = list.split('"').enumerate();
    let beyond_first = pieces.map(|(index, piece)| match index % 2 {
        0 => piece.matches(',').count() as isize,
        _ => piece.len() as isize - 1,
    });
    (1 + beyond_first.sum::<isize>()) as u16
}

#[cfg(test)]
mod tests {
    #[test]
    fn sizes_are_the_processors() {
        let by_size: [&[&str]; 4] = [
            &[
                "ld a, [hli]",
                "add hl, de",
                "ld sp, hl",
                "sub [hl]",
                "ret z",
            ],
            &["ld [hl], 7", "cp $D0", "ld hl, sp + 2", "add sp, 4", "rr c"],
            &["ld de, -3", "ld [$C000], sp", "ld a, [wX + 1]", "call z, X"],
            &["db \"a,b\", 0", "dw L1, 7", "db 1, 2, BANK(L1), 4"],
        ];
        for (size, lines) in (1..).zip(by_size) {
            for line in lines {
                assert_eq!(super::of_line(line), size, "{line}");
            }
        }
    }
}
