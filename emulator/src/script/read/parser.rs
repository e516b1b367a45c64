//! Turns lines into steps.

use std::ops::RangeInclusive;
use std::path::Path;
use std::slice;
use std::sync::Arc;

use indexmap::IndexSet;

use super::conditions::Conditions;
use super::cursor::Cursor;
use super::keywords::{KEYWORDS, Keyword, Verb};
use super::setup::{MODELS, Roms};
use super::source::{MAX_DEPTH, Source};
use super::visible::Artwork;
use super::{arguments, clock, print};
use crate::machine::Chord;
use crate::script::lexer::Piece;
use crate::script::line::Line;
use crate::script::syntax::{Action, KeyMap, Picture, Script, Setup, Step, Sweep, Watched};
use crate::script::syntax::{DEFAULT_TIMEOUT, SETTLE_FRAMES};
use crate::{Buttons, Error, Options, Rom};

/// The most steps and presses that a script may come to.
const MAX_WORK: u32 = 10_000_000;
const MAX_SCALE: u32 = 8;

/// Parses a script that is to be run as a test, and reads the files that it names.
pub(crate) fn parse_test(
    source: &Source,
    options: &Options,
    roms: &mut Roms,
) -> Result<Script, Error> {
    let script = parse(source, options, roms)?;
    if (script.steps.iter()).all(|step| {
        matches!(
            step.action,
            Action::Clock(_) | Action::Charmap(..) | Action::Fonts(_)
        )
    }) {
        return Err(Error::Unusable("the script has no steps".into()).in_file(&source.path));
    }
    Ok(script)
}

/// The key map that `text` declares for a ROM.
pub(crate) fn parse_keys(text: &str, rom: &Rom) -> Result<KeyMap, Error> {
    let options = Options {
        rom: Some(rom.clone()),
        ..Options::default()
    };
    let source = Source::new(Path::new("(key map)"), text)?;
    Ok(parse(&source, &options, &mut Roms::default())?.keys)
}

fn parse(source: &Source, options: &Options, roms: &mut Roms) -> Result<Script, Error> {
    let rom = roms.for_script(source, options)?;
    let is_this_game = |default: &Rom| default.title() == rom.title();
    let mut lines = Vec::new();
    if options.default_rom.as_ref().is_some_and(is_this_game) {
        lines = Source::new(Path::new("(built-in prelude)"), &options.prelude)?.lines;
    }
    lines.extend(source.lines.iter().cloned());

    let mut parser = Parser {
        lines: lines.iter(),
        options,
        setup: Setup::new(rom, options),
        keys: KeyMap::new(),
        watched: Watched::default(),
        artwork: Artwork::default(),
        snapshots: IndexSet::new(),
        has_begun: false,
        has_called: false,
        depth: 0,
        sweep_part: None,
        repeats: 1,
        work: 0,
    };
    let steps = parser.steps(None)?;
    Ok(Script {
        path: source.path.clone(),
        setup: parser.setup,
        steps,
        watched: parser.watched,
        keys: parser.keys,
    })
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum SweepPart {
    During,
    AfterCut,
}

struct Parser<'a> {
    lines: slice::Iter<'a, Arc<Line>>,
    options: &'a Options,
    setup: Setup,
    keys: KeyMap,
    watched: Watched,
    artwork: Artwork,
    /// The names that a condition may use here.
    snapshots: IndexSet<String>,
    has_begun: bool,
    has_called: bool,
    depth: usize,
    sweep_part: Option<SweepPart>,
    /// How many times the blocks around this line run it.
    repeats: u64,
    work: u64,
}

impl Parser<'_> {
    /// The steps up to the word that closes a block, or with no block to the end.
    fn steps(&mut self, block: Option<(&Cursor, &str)>) -> Result<Vec<Step>, Error> {
        let mut steps = Vec::new();
        while let Some(line) = self.lines.next() {
            let mut cursor = Cursor::new(line);
            if block.is_some_and(|(_, closer)| cursor.take(closer)) {
                return cursor.finish().map(|()| steps);
            }
            let action = self.line(&mut cursor, block.map(|(_, closer)| closer))?;
            cursor.finish()?;
            let line = Arc::clone(line);
            steps.extend(action.map(|action| Step { line, action }));
        }
        match block {
            Some((opener, closer)) => Err(opener.error(format!("this block has no `{closer}`"))),
            None => Ok(steps),
        }
    }

    fn block(&mut self, opener: &Cursor, closer: &str) -> Result<Vec<Step>, Error> {
        opener.finish()?;
        if self.depth == MAX_DEPTH {
            return Err(opener.error(format!("blocks are nested over {MAX_DEPTH} deep")));
        }
        self.depth += 1;
        let steps = self.steps(Some((opener, closer)))?;
        self.depth -= 1;
        Ok(steps)
    }

    fn line(&mut self, cursor: &mut Cursor, closer: Option<&str>) -> Result<Option<Action>, Error> {
        if cursor.take("reset") {
            return Err(cursor.error("unknown step `reset`; did you mean `power-cycle`?"));
        }
        match cursor.choice("step", &KEYWORDS)? {
            Keyword::Set(_) if self.has_begun => {
                return Err(cursor.error("this line must come before the first step"));
            }
            Keyword::Set(setting) => self.setup.set(setting, cursor, self.options)?,
            Keyword::Allow => self.setup.allow(cursor)?,
            Keyword::Key => self.key(cursor)?,
            Keyword::Charmap => return self.charmap(cursor).map(Some),
            Keyword::Font => {
                let fonts = self.artwork.font(cursor, self.setup.rom.symbols())?;
                return Ok(Some(Action::Fonts(fonts)));
            }
            Keyword::Clock => {
                return Ok(Some(Action::Clock(clock::parse(cursor, &self.setup.rom)?)));
            }
            Keyword::Do(verb) => {
                self.has_begun = true;
                self.count_work(1, cursor)?;
                return self.action(verb, cursor).map(Some);
            }
            Keyword::Then | Keyword::End | Keyword::Include => {
                return Err(cursor.error(match closer {
                    Some(closer) => format!("expected a step or `{closer}`"),
                    None => "no block is open here".into(),
                }));
            }
        }
        Ok(None)
    }

    fn action(&mut self, verb: Verb, cursor: &mut Cursor) -> Result<Action, Error> {
        let rom = self.setup.rom.clone();
        let symbols = rom.symbols();
        Ok(match verb {
            Verb::Press => {
                let chord = cursor.chord()?;
                if cursor.take("for") {
                    return Err(cursor.error("a press has a fixed length; use `hold ... for`"));
                } else if Buttons::NAMED.iter().any(|(name, _)| cursor.take(name)) {
                    return Err(
                        cursor.error("write a chord as `a+b`, and two presses on two lines")
                    );
                }
                let times = (!cursor.is_done()).then(|| cursor.number(symbols, 0..=MAX_WORK));
                let times = times.transpose()?.unwrap_or(1);
                self.presses(vec![([chord].into(), times)], cursor)?
            }
            Verb::Hold => Action::Hold(cursor.chord()?.buttons(), cursor.time_after("for")?),
            Verb::Release if cursor.is_done() || cursor.take("all") => {
                Action::Release(Buttons::from_bits(0xFF))
            }
            Verb::Release => Action::Release(cursor.chord()?.buttons()),
            Verb::Type => self.typing(cursor)?,
            Verb::Send => {
                cursor.require("serial")?;
                Action::Send(cursor.bytes(symbols)?)
            }
            Verb::Poke => {
                let (start, bytes) = (cursor.address(symbols)?, cursor.bytes(symbols)?);
                Action::Poke(cursor.span(start, bytes.len())?.start, bytes)
            }
            Verb::PowerCycle => Action::PowerCycle,
            Verb::Set => Action::Set(arguments::parse(cursor, symbols)?),
            Verb::Call => {
                self.has_called = true;
                let (routine, within) = (cursor.address(symbols)?, timeout(cursor)?);
                Action::Call { routine, within }
            }
            Verb::Wait => self.wait(cursor)?,
            Verb::Run => {
                cursor.require("to")?;
                let address = cursor.address(symbols)?;
                self.watched.instructions.push(address);
                let within = timeout(cursor)?;
                Action::RunTo { address, within }
            }
            Verb::Expect => self.expect(cursor)?,
            Verb::Print => Action::Print(print::parse(cursor, symbols)?),
            Verb::Snapshot => {
                let name = cursor.word("a name for the snapshot")?;
                if !name.starts_with(char::is_alphabetic) || Conditions::reserves(name) {
                    return Err(cursor.error("a snapshot needs a name of its own"));
                }
                self.snapshots.insert(name.to_lowercase());
                Action::Snapshot(name.to_lowercase())
            }
            Verb::Screenshot | Verb::Gif | Verb::Wav | Verb::Dump
                if self.sweep_part == Some(SweepPart::AfterCut) =>
            {
                return Err(cursor.error("every cut would write this file; move it out of `then`"));
            }
            Verb::Screenshot => Action::Screenshot(self.picture(cursor, "png")?),
            Verb::Gif if cursor.take("end") => Action::EndGif,
            Verb::Gif => Action::StartGif(self.picture(cursor, "gif")?),
            Verb::Wav if cursor.take("end") => Action::EndWav,
            Verb::Wav => {
                self.watched.sound = true;
                Action::StartWav(cursor.output_path("wav")?)
            }
            Verb::Dump => Action::Dump(self.setup.dump_path(cursor)?),
            Verb::Repeat => {
                let times = cursor.number(symbols, 0..=MAX_WORK)?;
                self.count_work(times.into(), cursor)?;
                let outer = self.repeats;
                self.repeats *= u64::from(times);
                let steps = self.block(cursor, "end")?;
                self.repeats = outer;
                Action::Repeat(times, steps)
            }
            Verb::On => Action::On(cursor.choice("model", &MODELS)?, self.block(cursor, "end")?),
            Verb::Sweep => Action::Sweep(self.sweep(cursor)?),
        })
    }

    fn count_work(&mut self, amount: u64, cursor: &Cursor) -> Result<(), Error> {
        self.work = self
            .work
            .saturating_add(amount.saturating_mul(self.repeats));
        if self.work > MAX_WORK.into() {
            let message = format!("the script comes to over {MAX_WORK} steps and presses");
            return Err(cursor.error(message));
        }
        Ok(())
    }

    fn presses(
        &mut self,
        keys: Vec<(Arc<[Chord]>, u32)>,
        cursor: &Cursor,
    ) -> Result<Action, Error> {
        for (chords, times) in &keys {
            self.count_work(chords.len() as u64 * u64::from(*times), cursor)?;
        }
        Ok(Action::Press(keys))
    }

    fn key(&mut self, cursor: &mut Cursor) -> Result<(), Error> {
        let &[character] = cursor.pieces()? else {
            return Err(cursor.error("expected one character"));
        };
        let mut chords = vec![cursor.chord()?];
        while !cursor.is_done() {
            chords.push(cursor.chord()?);
        }
        self.keys.insert(character.character(), chords.into());
        Ok(())
    }

    fn typing(&mut self, cursor: &mut Cursor) -> Result<Action, Error> {
        let mut keys = Vec::new();
        let mut rest = cursor.pieces()?;
        while let [piece, after @ ..] = rest {
            let character = piece.character();
            let Some(chords) = self.keys.get(&character) else {
                let shown = character.escape_debug();
                return Err(cursor.error(format!(
                    "no key types `{shown}`; declare one with `key \"{shown}\" BUTTONS`"
                )));
            };
            let times;
            (times, rest) = repeat_count(after).unwrap_or((1, after));
            keys.push((Arc::clone(chords), times));
        }
        self.presses(keys, cursor)
    }

    fn charmap(&mut self, cursor: &mut Cursor) -> Result<Action, Error> {
        let first = cursor.number(self.setup.rom.symbols(), 0..=0xFF)?;
        let characters = cursor.cells()?;
        if first as usize + characters.chars().count() > 0x100 {
            return Err(cursor.error("these characters run past tile $FF"));
        }
        Ok(Action::Charmap(first as u8, characters))
    }

    fn wait(&mut self, cursor: &mut Cursor) -> Result<Action, Error> {
        let until = cursor.take("until");
        if cursor.take("settled") {
            let still = cursor.time_after("for")?.unwrap_or(SETTLE_FRAMES);
            let within = cursor.time_after("within")?;
            let within = within.unwrap_or(still + DEFAULT_TIMEOUT);
            Ok(Action::Settle { still, within })
        } else if until {
            self.expect(cursor)
        } else {
            cursor.time().map(Action::Wait)
        }
    }

    fn expect(&mut self, cursor: &mut Cursor) -> Result<Action, Error> {
        let mut conditions = Conditions {
            symbols: self.setup.rom.symbols(),
            snapshots: &self.snapshots,
            watched: &mut self.watched,
            artwork: &mut self.artwork,
            has_called: self.has_called,
        };
        let condition = conditions.parse(cursor)?;
        Ok(match cursor.time_after("for")? {
            Some(frames) => Action::ExpectFor { condition, frames },
            None => Action::Expect {
                condition,
                within: cursor.time_after("within")?,
            },
        })
    }

    fn picture(&self, cursor: &mut Cursor, extension: &str) -> Result<Picture, Error> {
        let path = cursor.output_path(extension)?;
        let scale = self.number_after(cursor, "scale", 1..=MAX_SCALE)?;
        Ok(Picture {
            path,
            scale: scale.unwrap_or(1),
        })
    }

    /// `KEYWORD N`, if it is next.
    fn number_after(
        &self,
        cursor: &mut Cursor,
        keyword: &str,
        range: RangeInclusive<u32>,
    ) -> Result<Option<usize>, Error> {
        let symbols = self.setup.rom.symbols();
        let number = cursor.take(keyword).then(|| cursor.number(symbols, range));
        Ok(number.transpose()?.map(|number| number as usize))
    }

    fn sweep(&mut self, cursor: &mut Cursor) -> Result<Sweep, Error> {
        if self.sweep_part == Some(SweepPart::During) {
            return Err(cursor.error("a sweep within a sweep belongs after `then`"));
        }
        if self.setup.rom.sram_size() == 0 {
            return Err(cursor.error("this cartridge has no SRAM to sweep"));
        }
        let sample = self.number_after(cursor, "sample", 2..=MAX_WORK)?;
        let outer = self.sweep_part.replace(SweepPart::During);
        let during = self.block(cursor, "then")?;

        self.sweep_part = Some(SweepPart::AfterCut);
        let known = self.snapshots.len();
        self.snapshots.extend(["before".into(), "after".into()]);
        let after_cut = self.block(cursor, "end")?;
        if after_cut.is_empty() {
            return Err(cursor.error("this sweep has no steps after `then`, so it tests nothing"));
        }
        self.snapshots.truncate(known);
        self.sweep_part = outer;
        Ok(Sweep {
            sample,
            during,
            after_cut,
        })
    }
}

fn timeout(cursor: &mut Cursor) -> Result<u64, Error> {
    Ok(cursor.time_after("within")?.unwrap_or(DEFAULT_TIMEOUT))
}

/// The `(65)` that `pieces` starts with, if it does, and what follows it.
fn repeat_count(pieces: &[Piece]) -> Option<(u32, &[Piece])> {
    let inside = pieces.strip_prefix(&[Piece::Plain('(')])?;
    let digits = inside
        .iter()
        .map_while(|piece| piece.character().to_digit(10));
    let (length, count) = digits.fold((0, 0u32), |(length, count), digit| {
        (length + 1, count.saturating_mul(10).saturating_add(digit))
    });
    let rest = inside[length..].strip_prefix(&[Piece::Plain(')')])?;
    (length > 0).then_some((count, rest))
}
