//! Random programs that end, made of the shapes that the compiler treats specially.

use brainfox_test_support::moves;
use fastrand::Rng;

use super::plain::Plain;

/// Statements that take longer than this are left out.
const STATEMENT_STEPS: u64 = 30_000;
/// Around a program, these make one loop of it, which is compiled before any of it runs.
const WRAPPING: [&str; 2] = ["+[-++[>[-]<-]", "[-]]"];

#[derive(Clone, Copy, Debug)]
pub(super) enum Kind {
    Small,
    /// Strays to the left of cell 0, and a long way in either direction.
    Roaming,
    /// Fills the whole ring first, so that scans meet the guards.
    FullTape,
    /// More code than WRAM holds.
    Overflowing,
    /// Code that fits until the tape grows into it.
    Evicted,
}

pub(super) struct Generator {
    rng: Rng,
    kind: Kind,
}

impl Generator {
    pub(super) fn new(seed: u64, kind: Kind) -> Self {
        let rng = Rng::with_seed(seed);
        Self { rng, kind }
    }

    pub(super) fn input(&mut self) -> Vec<u8> {
        let length = self.rng.usize(..40);
        (0..length).map(|_| self.rng.u8(..)).collect()
    }

    /// A program whose first pass on `input` ends.
    pub(super) fn program(&mut self, input: &[u8]) -> String {
        let (length, start) = match self.kind {
            Kind::Small => (self.rng.usize(10..400), ">".repeat(self.rng.usize(..30))),
            Kind::Roaming => (self.rng.usize(100..2000), String::new()),
            Kind::FullTape => (self.rng.usize(300..900), self.fill_tape()),
            Kind::Overflowing => (7200, ">".repeat(40)),
            Kind::Evicted => (self.rng.usize(1500..3000), ">".repeat(40)),
        };
        let [head, tail] = if self.rng.bool() { WRAPPING } else { [""; 2] };
        let length = length.min(7200 - head.len() - tail.len());
        let mut state = Plain::new(input).after(&start, u64::MAX).expect("no limit");
        let mut program = start;
        for _ in 0..5000 {
            let statement = match self.kind {
                Kind::Overflowing | Kind::Evicted if self.rng.u8(..4) > 0 => self.branch(),
                _ => {
                    let depth = self.rng.usize(1..=4);
                    self.statement(depth)
                }
            };
            if program.len() + statement.len() > length {
                if program.len() + 10 > length {
                    break;
                }
            } else if let Some(next) = state.after(&statement, STATEMENT_STEPS) {
                state = next;
                program += &statement;
            }
        }
        if let Kind::Evicted = self.kind {
            // Reaching left of cell 0 claims the whole tape, part-way through.
            let ends = program.match_indices(']').map(|(at, _)| at + 1);
            let at = ends.take(self.rng.usize(1..400)).last().unwrap_or(0);
            program.insert_str(at, &(moves(-250) + &moves(250)));
        }
        [head, &program, tail].concat()
    }

    /// Sets all but a few dozen cells to 1, going either way round the ring.
    fn fill_tape(&mut self) -> String {
        let (on, back) = *self.rng.choice(&[(">", "<"), ("<", ">")]).expect("two");
        let (carry, fill) = (on.repeat(20), format!("+{on}").repeat(20));
        let count = "-".repeat(self.rng.usize(7..=9));
        format!("{count}[-[-{carry}+{}]{fill}]", back.repeat(20))
    }

    fn statement(&mut self, depth: usize) -> String {
        match self.rng.u8(..if depth == 0 { 13 } else { 20 }) {
            0..=2 => self.add(),
            3..=5 => moves(self.distance()),
            6 => (*self.rng.choice(&[".", ".", ",", " "]).expect("four")).into(),
            7 => (*self.rng.choice(&["[-]", "[+]", "[---]"]).expect("three")).into(),
            8 | 9 => self.multiply(),
            10 => format!("[{}]", moves(self.distance())),
            11 => format!("[{}{}{}]", self.add(), moves(self.distance()), self.add()),
            12 => self.carry(),
            13 => format!("[{}]", self.block(depth)),
            14 => format!("[{}[-]]", self.block(depth)),
            15 => format!("[[-]{}]", self.away(depth)),
            16 => format!("{}[{}-]", self.add(), self.away(depth)),
            17 => format!(
                "[-]{}[-{}]",
                "+".repeat(self.rng.usize(1..20)),
                self.away(depth)
            ),
            18 => format!("[{}{}]", self.block(depth), moves(self.distance())),
            _ => {
                let (levels, mut step) = (self.rng.usize(2..12), self.add());
                for _ in 0..self.rng.u8(..3) {
                    let distance = self.distance();
                    step += &(moves(distance) + &self.add() + &moves(-distance));
                }
                let (bottom, early) = (self.block(depth), self.rng.usize(..=levels));
                let between = *self.rng.choice(&["", "", "[-]", "."]).expect("four");
                let closes = "]".repeat(early) + between + &"]".repeat(levels - early);
                format!("[{step}").repeat(levels) + &bottom + &closes
            }
        }
    }

    /// A few slots that make a lot of code, at times inside a loop that runs often.
    fn branch(&mut self) -> String {
        let units = [
            "+[>]",
            ",[<]",
            "-[->]",
            ">[<.<]",
            "+[>+<[-]]",
            ">[-]<",
            "[.>] [<]",
            "   ",
        ];
        let count = self.rng.usize(1..12);
        let mut unit = || *self.rng.choice(&units).expect("several");
        let body: String = (0..count).map(|_| unit()).collect();
        if self.rng.bool() {
            return body;
        }
        format!("{}[-{}{body}]", self.add(), moves(self.distance()))
    }

    fn block(&mut self, depth: usize) -> String {
        let most = *self.rng.choice(&[2, 4, 4, 16]).expect("four");
        let count = self.rng.usize(1..=most);
        (0..count).map(|_| self.statement(depth - 1)).collect()
    }

    /// A block that is run some cells away, and comes back as far as its plain moves go.
    fn away(&mut self, depth: usize) -> String {
        let there = moves(self.distance()) + &self.block(depth);
        let net = there.matches('>').count() as isize - there.matches('<').count() as isize;
        there + &moves(-net)
    }

    fn add(&mut self) -> String {
        let most = *self.rng.choice(&[1, 1, 2, 3, 12]).expect("five");
        let sign = if self.rng.bool() { "+" } else { "-" };
        sign.repeat(self.rng.usize(1..=most))
    }

    fn distance(&mut self) -> isize {
        let most = match (self.kind, self.rng.u8(..20)) {
            (Kind::Roaming | Kind::FullTape, 0) => 300,
            (Kind::Overflowing | Kind::Evicted, 0..=17) => 2,
            (_, 0..=2) => 40,
            (_, 3..=8) => 5,
            _ => 2,
        };
        self.rng.i32(1..=most) as isize * if self.rng.bool() { 1 } else { -1 }
    }

    fn multiply(&mut self) -> String {
        let most = *self.rng.choice(&[1, 1, 2, 3, 3, 7, 7, 30]).expect("eight");
        let mut body = String::new();
        let mut offset = 0;
        for _ in 0..self.rng.usize(1..=most) {
            let distance = self.distance();
            offset += distance;
            body += &(moves(distance) + &self.add());
        }
        let counter = *self
            .rng
            .choice(&["-", "-", "-", "+", "---", "--"])
            .expect("six");
        format!("[{body}{}{counter}]", moves(-offset))
    }

    /// A counter that carries itself along the tape, to make it grow or to cross the seam.
    fn carry(&mut self) -> String {
        let far = match self.kind {
            Kind::Small => false,
            Kind::Roaming | Kind::FullTape => self.rng.bool(),
            Kind::Overflowing | Kind::Evicted => self.rng.u8(..3) == 0,
        };
        if !far {
            return self.add();
        }
        let stride = self.rng.i32(20..90) as isize * if self.rng.u8(..4) == 0 { -1 } else { 1 };
        let (on, back) = (moves(stride), moves(-stride));
        let count = "+".repeat(self.rng.usize(5..24));
        format!("[-]{count}[-{on}[-]{back}[-{on}+{back}]{on}]")
    }
}
