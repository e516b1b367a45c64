//! Brainfuck with cells of 16 and 32 bits.

use brainfox_languages::{Address, BigInt, CellBits, Dialect, Eof, Interpreter, Options};

const WIDTHS: [(CellBits, u64); 3] = [
    (CellBits::Eight, 1 << 8),
    (CellBits::Sixteen, 1 << 16),
    (CellBits::ThirtyTwo, 1 << 32),
];

fn machine(cell_bits: CellBits, max_steps: Option<u64>) -> Interpreter {
    let mut options = Options::default();
    options.cell_bits = cell_bits;
    options.max_steps = max_steps;
    options.eof = Eof::Store(255);
    Interpreter::with_options(Dialect::Brainfuck, options)
}

fn cells<const N: usize>(machine: &Interpreter) -> [BigInt; N] {
    std::array::from_fn(|x| {
        machine.cell(Address {
            x: x as i64,
            y: 0,
            z: 0,
        })
    })
}

#[test]
fn cells_wrap_at_their_width_and_bytes_go_in_and_out() {
    for (bits, size) in WIDTHS {
        let (mut machine, mut output) = (machine(bits, None), Vec::new());
        machine
            .execute("-.>-+>,>,", &[255][..], &mut output)
            .unwrap();
        assert_eq!(
            cells(&machine),
            [size - 1, 0, 255, size - 1].map(BigInt::from)
        );
        assert_eq!(output, [255]);
        assert_eq!(machine.tape().is_empty(), bits != CellBits::Eight);
    }
}

#[test]
fn a_loop_of_billions_of_rounds_is_one_multiplication() {
    for (bits, size) in WIDTHS {
        // The counter falls by 3 a round, and 3 divides `size - 1`.
        let mut machine = machine(bits, None);
        machine.execute("-[--->++<]", &[][..], Vec::new()).unwrap();
        let rounds = (size - 1) / 3;
        assert_eq!(cells(&machine), [0, 2 * rounds].map(BigInt::from));
        assert_eq!(machine.steps(), 2 + 8 * rounds);
    }
}

#[test]
fn a_limit_on_steps_stops_such_a_loop_exactly() {
    // The first loop outlasts the steps between two looks at the limit.
    let body = "><".repeat(9);
    let text = format!("-[-{body}]-[->+<]");
    let first_loop = 2 + 20 * 65_535;
    let mut machine = machine(CellBits::Sixteen, Some(first_loop + 2 + 5 * 1000));
    machine.execute(&text, &[][..], Vec::new()).unwrap_err();
    assert_eq!(cells(&machine), [64_535, 1000].map(BigInt::from));
}
