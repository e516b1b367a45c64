//! Cuts a path down to the moves that matter.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use super::Cause;
use crate::explore::dice::Dice;
use crate::explore::game::{Game, SLOWDOWN};
use crate::explore::look;
use crate::explore::moves::{BUTTONS, Move, join_waits};
use crate::explore::stall::{Loop, STALL_FRAMES};

/// How long after its last move a path may still come to its fault: three seconds.
const GRACE_FRAMES: u32 = 180;
/// How long after a shrunk path the game has stalled at the latest: 15 seconds.
pub(super) const SETTLING_FRAMES: u32 = 900;

/// A path of this many moves is too dear to shrink only a few moves at a time.
pub(super) const LONG_PATH: usize = 64;
/// A deep path may be played this many times over, whatever the allowance. Confirming it on SameBoy
/// unshrunk would take longer still.
const FEWEST_REPLAYS: u64 = 10;
/// How many machines are kept along a path, to start from.
const CHECKPOINTS: usize = 64;
/// How many moves of a path are tried after an early part of it.
const EXCERPTS: [usize; 3] = [4, 12, 36];

/// A move, and the frames that it took.
type Timed = (Move, u32);

pub(super) struct Shrinker<'a> {
    start: &'a Game<'a>,
    cause: &'a Cause,
    /// How many more frames it may play.
    allowance: u64,
    hurry: &'a AtomicBool,
    /// The best path so far. It ends as the fault shows.
    path: Vec<Timed>,
}

impl<'a> Shrinker<'a> {
    pub(super) fn new(
        start: &'a Game<'a>,
        cause: &'a Cause,
        allowance: u64,
        hurry: &'a AtomicBool,
    ) -> Self {
        Self {
            start,
            cause,
            allowance,
            hurry,
            path: Vec::new(),
        }
    }

    /// `None` if the moves do not lead to the fault.
    pub(super) fn shrink(mut self, moves: &[Move]) -> Option<Vec<Move>> {
        self.path = self.attempt(self.start.clone(), moves)?;
        let frames: u64 = self.path.iter().map(|it| u64::from(it.1)).sum();
        self.allowance = self.allowance.max(FEWEST_REPLAYS * frames);
        if self.path.len() >= LONG_PATH {
            self.cut_sessions();
        }
        if self.path.len() >= LONG_PATH {
            self.pass(self.path.len(), without);
            self.meet_it_sooner();
        }
        if self.path.len() >= LONG_PATH {
            self.cut_detours();
        }
        loop {
            let before = self.moves();
            let mut size = self.path.len().next_power_of_two();
            while size > 0 {
                self.pass(size, without);
                size /= 2;
            }
            self.pass(1, simpler);
            if self.moves() == before || self.is_spent() {
                return Some(self.moves());
            }
        }
    }

    fn moves(&self) -> Vec<Move> {
        join_waits(self.path.iter().map(|(step, _)| *step))
    }

    fn is_spent(&self) -> bool {
        self.allowance == 0 || self.hurry.load(Ordering::Relaxed)
    }

    /// Only the save outlasts a power cycle, so the play between two of them seldom matters. This
    /// cuts as many such sessions as it can at once, and goes on after each one that must stay.
    fn cut_sessions(&mut self) {
        let (mut game, mut at, floor) = (self.start.clone(), 0, self.allowance / 2);
        let cycles_after = |path: &[Timed], at: usize| {
            Vec::from_iter((at + 1..path.len()).filter(|&it| path[it].0 == Move::PowerCycle))
        };
        loop {
            for end in cycles_after(&self.path, at).into_iter().rev() {
                if self.allowance <= floor || self.is_spent() {
                    return;
                }
                if self.cut(game.clone(), at..end) {
                    break;
                }
            }
            let [next, _, ..] = cycles_after(&self.path, at)[..] else {
                return;
            };
            self.replay(&mut game, at..next);
            at = next;
        }
    }

    /// A race with an interrupt comes by luck, and nearly any change to its path loses it. So this
    /// tries its luck again, with excerpts of the path after early parts of it.
    fn meet_it_sooner(&mut self) {
        let (moves, floor, mut dice) = (self.moves(), self.allowance / 3, Dice::new(0));
        let (mut game, mut starts) = (self.start.clone(), Vec::new());
        let mut at = 0;
        while at < self.path.len() / 4 && !self.is_spent() {
            starts.push((at, game.clone()));
            let next = self.path.len().min(at + 2 + at / 8);
            self.replay(&mut game, at..next);
            at = next;
        }
        while !starts.is_empty()
            && self.path.len() >= LONG_PATH / 2
            && self.allowance > floor
            && !self.is_spent()
        {
            let (at, game) = &starts[dice.below(starts.len() as u64) as usize];
            let last = moves.len().saturating_sub(dice.pick(&EXCERPTS));
            let any = dice.below(last as u64 + 1) as usize;
            let excerpt = &moves[dice.pick(&[last, any])..][..moves.len() - last];
            let delay = Move::Wait(dice.below(60) as u32);
            let (at, steps) = (*at, join_waits([delay].iter().chain(excerpt).copied()));
            if let Some(tail) = self.attempt(game.clone(), &steps)
                && weight(&tail) < weight(&self.path[at..])
            {
                self.path.splice(at.., tail);
                starts.retain(|(start, _)| *start <= at);
            }
        }
    }

    /// Most of a long path is wandering. This cuts from a scene back to where it was shown before,
    /// which is far likelier to work than any other cut. It goes from the end, where a try costs least.
    fn cut_detours(&mut self) {
        let (stride, floor) = (self.path.len().div_ceil(CHECKPOINTS), self.allowance / 3);
        let (mut game, mut scenes, mut checkpoints) = (self.start.clone(), Vec::new(), Vec::new());
        for index in 0..self.path.len() {
            scenes.push(look::scene(&game.machine));
            checkpoints.extend((index % stride == 0).then(|| game.clone()));
            self.make(&mut game, self.path[index].0);
        }
        let mut end = self.path.len() - 1;
        while end > 0 && self.allowance > floor && !self.is_spent() {
            let visits: Vec<_> = (0..end).filter(|&at| scenes[at] == scenes[end]).collect();
            // What happened after the first visit may matter.
            let starts = [0, visits.len() / 2].map(|number| visits.get(number).copied());
            let start = starts.into_iter().flatten().find(|&start| {
                let mut game = checkpoints[start / stride].clone();
                self.replay(&mut game, start / stride * stride..start);
                end - start > 2 && self.cut(game, start..end)
            });
            // The further back, the dearer a try, and so the fewer there are.
            let step = 1 + self.path.len().saturating_sub(end) / 8;
            end = start
                .unwrap_or(end.saturating_sub(step))
                .min(self.path.len().saturating_sub(1));
        }
    }

    /// Takes these moves out, if the rest still leads from `game` to the fault.
    fn cut(&mut self, game: Game, moves: Range<usize>) -> bool {
        let rest: Vec<_> = self.path[moves.end..].iter().map(|it| it.0).collect();
        let tail = self.attempt(game, &rest);
        tail.map(|tail| self.path.splice(moves.start.., tail))
            .is_some()
    }

    /// Goes along the path `size` moves at a time, and keeps each change to them that still leads
    /// to the fault. What comes before them is played only once.
    fn pass(&mut self, size: usize, changes: fn(&[Timed]) -> Vec<Vec<Move>>) {
        let (mut game, mut at) = (self.start.clone(), 0);
        while at < self.path.len() && !self.is_spent() {
            let mut end = self.path.len().min(at + size);
            for change in changes(&self.path[at..end]) {
                let rest = self.path[end..].iter().map(|(step, _)| *step);
                let moves = join_waits(change.iter().copied().chain(rest));
                if let Some(tail) = self.attempt(game.clone(), &moves)
                    && weight(&tail) < weight(&self.path[at..])
                {
                    self.path.splice(at.., tail);
                    end = at;
                    break;
                }
            }
            if end == self.path.len() {
                return;
            }
            self.replay(&mut game, at..end);
            at = end;
        }
    }

    /// Takes `game` along these moves of the path.
    fn replay(&mut self, game: &mut Game, moves: Range<usize>) {
        for index in moves {
            self.make(game, self.path[index].0);
        }
    }

    fn make(&mut self, game: &mut Game, step: Move) -> Timed {
        let (start, was_slow) = (game.frames(), game.is_slow());
        game.make(step);
        let frames = game.frames() - start;
        let cost = match (was_slow, game.is_slow()) {
            (_, false) => frames,
            (true, true) => SLOWDOWN * frames,
            (false, true) => SLOWDOWN * game.frames(),
        };
        self.allowance = self.allowance.saturating_sub(cost.max(1));
        (step, frames as u32)
    }

    /// The moves as far as the fault, with a wait after them if it needs one.
    fn attempt(&mut self, mut game: Game, moves: &[Move]) -> Option<Vec<Timed>> {
        let mut path = Vec::new();
        let mut moves = moves.iter().copied().chain([Move::Wait(GRACE_FRAMES)]);
        let shown_at = loop {
            if let Some(frame) = self.shown_at(&mut game) {
                break frame;
            }
            let step = moves.next().filter(|_| !game.is_over);
            let Some(step) = step else {
                // Only a stall takes longer still to show.
                if self.cause.finding().is_some() {
                    return None;
                }
                self.make(&mut game, Move::Wait(STALL_FRAMES as u32));
                let frame = self.shown_at(&mut game)?;
                path.push((Move::Wait(STALL_FRAMES as u32), STALL_FRAMES as u32));
                break frame;
            };
            path.push(self.make(&mut game, step));
        };
        // What came after the fault goes, but a press cannot be cut short.
        let mut surplus = game.frames().saturating_sub(shown_at) as u32;
        while let Some((step, frames)) = path.pop() {
            let kept = frames.saturating_sub(surplus);
            surplus = surplus.saturating_sub(frames);
            let step = match step {
                Move::PowerCycle => step,
                _ if kept == 0 => continue,
                Move::Wait(_) => Move::Wait(kept),
                Move::Hold(buttons, _) => Move::Hold(buttons, kept),
                Move::Press(_) => step,
            };
            path.push((step, kept));
            break;
        }
        Some(path)
    }

    /// If the game has come to the fault, how many frames a script must run to show it.
    fn shown_at(&self, game: &mut Game) -> Option<u64> {
        if let Cause::Stall(_) = self.cause {
            let is_there =
                |game: &Game| Cause::Stall(Loop::of(&game.machine).place).is_same(self.cause);
            let has_stalled = game.deaf_frames() >= STALL_FRAMES && is_there(game);
            // A game may play a long scene, deaf all the while, before it stalls.
            let earliest = game.frames().saturating_sub(SETTLING_FRAMES.into());
            return has_stalled.then_some(earliest.max(game.heard_at + 1));
        }
        let mut met = game.take_sightings().into_iter().map(Cause::Found);
        Some(met.find(|it| it.is_same(self.cause))?.finding()?.frame + 1)
    }
}

/// What makes a path harder to read, the worst first. Each change that is kept lowers it.
fn weight(path: &[Timed]) -> (usize, u32, usize, u32) {
    let buttons = |&(step, _): &Timed| match step {
        Move::Press(buttons) => 2 * buttons.bits().count_ones(),
        Move::Hold(buttons, _) => 2 * buttons.bits().count_ones() + 1,
        Move::Wait(_) => 0,
        Move::PowerCycle => 1,
    };
    let presses = path.iter().filter(|it| buttons(it) > 0).count();
    let frames = path.iter().map(|(_, frames)| frames).sum();
    (presses, path.iter().map(buttons).sum(), path.len(), frames)
}

/// Nothing at all, or else only the time that these moves took.
fn without(moves: &[Timed]) -> Vec<Vec<Move>> {
    let frames = moves.iter().map(|(_, frames)| frames).sum();
    match moves {
        [(Move::Wait(_), _)] => vec![vec![]],
        _ => vec![vec![], vec![Move::Wait(frames)]],
    }
}

/// A press for a hold, fewer buttons, or less time.
fn simpler(moves: &[Timed]) -> Vec<Vec<Move>> {
    let each = |chord: crate::Buttons| {
        (BUTTONS.into_iter()).filter(move |&one| chord.contains(one) && chord != one)
    };
    let changes: Vec<Move> = match moves[0].0 {
        Move::Press(chord) => each(chord).map(Move::Press).collect(),
        Move::Hold(chord, frames) => [Move::Press(chord)]
            .into_iter()
            .chain(each(chord).map(|one| Move::Hold(one, frames)))
            .collect(),
        Move::Wait(frames) if frames > GRACE_FRAMES => vec![Move::Wait(frames / 2)],
        Move::Wait(_) | Move::PowerCycle => Vec::new(),
    };
    changes.into_iter().map(|change| vec![change]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Buttons, Options, Rom, Suite};

    #[test]
    fn sessions_that_do_not_matter_go_first() {
        let example = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/counter/counter.gb");
        let example = Rom::load(example).unwrap();
        // A makes the example call this routine, which now crashes.
        let routine = example.symbols().address("SendCount").unwrap();
        let mut bytes = example.bytes().to_vec();
        bytes[usize::from(routine.offset())] = 0xD3;
        let options = Options {
            rom: Some(Rom::new(bytes).unwrap()),
            checks: true,
            ..Options::default()
        };
        let suite = Suite::from_text("start.joy", "release", &options).unwrap();
        let start = Game::new(suite.machines().unwrap().remove(0), suite.setup());

        let wandering = [Move::Hold(Buttons::LEFT, 10); 150];
        let session = [&wandering[..], &[Move::PowerCycle]].concat();
        let presses = [Buttons::START, Buttons::A].map(Move::Press);
        let path = [&session.repeat(3)[..], &[Move::Wait(30)], &presses].concat();
        let mut game = start.clone();
        path.iter().for_each(|&step| game.make(step));
        let cause = Cause::Found(game.take_sightings().pop().unwrap());

        let hurry = AtomicBool::new(false);
        let mut shrinker = Shrinker::new(&start, &cause, 2 * game.frames(), &hurry);
        shrinker.path = shrinker.attempt(start.clone(), &path).unwrap();
        shrinker.cut_sessions();
        assert_eq!(shrinker.moves(), path[3 * session.len() - 1..]);

        // With no allowance, only the replays that every path gets can shrink it.
        let mut moves = Shrinker::new(&start, &cause, 0, &hurry)
            .shrink(&path)
            .unwrap();
        moves.retain(|it| !matches!(it, Move::Wait(_)));
        assert_eq!(moves, presses);
    }
}
