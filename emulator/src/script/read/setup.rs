//! Parses the lines that say which machine a script runs on.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::cursor::Cursor;
use super::source::Source;
use crate::checks::{Allowance, Scope};
use crate::files::true_path;
use crate::hardware::Mapper;
use crate::script::syntax::Setup;
use crate::{Allow, Error, Fill, Model, Options, Rom, files};

pub(super) const MODELS: [(&str, Model); 2] = [("dmg", Model::Dmg), ("cgb", Model::Cgb)];
const FILLS: [(&str, Fill); 3] = [
    ("noise", Fill::Noise),
    ("zeros", Fill::Zeros),
    ("ones", Fill::Ones),
];
const MAPPERS: [(&str, Mapper); 3] = [
    ("mbc1", Mapper::Mbc1),
    ("mbc3", Mapper::Mbc3),
    ("mbc5", Mapper::Mbc5),
];

/// The ROMs that scripts have named, so that each is loaded once.
#[derive(Debug, Default)]
pub(crate) struct Roms(HashMap<PathBuf, Rom>);

impl Roms {
    fn load(&mut self, path: &Path) -> Result<Rom, Error> {
        let key = true_path(path);
        if let Some(rom) = self.0.get(&key) {
            return Ok(rom.clone());
        }
        let rom = Rom::load(path)?;
        self.0.insert(key, rom.clone());
        Ok(rom)
    }

    /// The ROM that a script runs on. It is found first, because any line may use its symbols.
    pub(super) fn for_script(&mut self, source: &Source, options: &Options) -> Result<Rom, Error> {
        let rom = self.named_by(source, options)?;
        if let Some(path) = &options.symbols {
            return rom.with_symbol_file(path);
        }
        lines_of(source, "symbols").try_fold(rom, |rom, mut cursor| {
            let path = cursor.path()?;
            cursor.blame(rom.with_symbol_file(path))
        })
    }

    fn named_by(&mut self, source: &Source, options: &Options) -> Result<Rom, Error> {
        let mut rom_lines = lines_of(source, "rom");
        let first = rom_lines.next();
        if let Some(second) = rom_lines.next() {
            return Err(second.error("the script has named a ROM already"));
        }
        match (&options.rom, first) {
            (Some(rom), _) => Ok(rom.clone()),
            (None, Some(mut cursor)) => {
                let path = cursor.path()?;
                cursor.finish()?;
                cursor.blame(self.load(&path))
            }
            (None, None) => options.default_rom.clone().ok_or_else(|| {
                Error::Unusable("the script names no ROM; start it with `rom FILE`".into())
                    .in_file(&source.path)
            }),
        }
    }
}

/// The lines that start with `keyword`, each with that taken.
fn lines_of<'a>(source: &'a Source, keyword: &str) -> impl Iterator<Item = Cursor<'a>> {
    let cursors = source.lines.iter().map(|line| Cursor::new(line));
    cursors.filter_map(move |mut line| line.take(keyword).then_some(line))
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Setting {
    Rom,
    Symbols,
    Save,
    Program,
    Sram,
    Ram,
    Model,
    Seed,
    Bounce,
    Mapper,
    Stack,
}

impl Setup {
    pub(super) fn new(rom: Rom, options: &Options) -> Self {
        let everywhere = |&kind| Allowance {
            kind,
            scope: Scope::Everywhere,
        };
        Self {
            rom,
            model: None,
            seed: None,
            bounce: None,
            save: None,
            rtc: None,
            save_path: None,
            ram: Fill::Noise,
            sram: Fill::Ones,
            stack: None,
            allowed: options.allow.iter().map(everywhere).collect(),
        }
    }

    pub(super) fn set(
        &mut self,
        setting: Setting,
        cursor: &mut Cursor,
        options: &Options,
    ) -> Result<(), Error> {
        match setting {
            Setting::Save | Setting::Program if self.save.is_some() => {
                return Err(cursor.error("the script has a `save` or a `program` already"));
            }
            Setting::Rom | Setting::Symbols => drop(cursor.path()?),
            Setting::Save => {
                let path = cursor.path()?;
                let save = cursor.blame(files::read(&path))?;
                self.set_save(&save, &path, cursor)?;
                self.save_path = Some(true_path(&path));
            }
            Setting::Program => self.set_program(cursor, options)?,
            Setting::Sram => self.sram = cursor.choice("fill", &FILLS)?,
            Setting::Ram => self.ram = cursor.choice("fill", &FILLS)?,
            Setting::Model => self.model = Some(cursor.choice("model", &MODELS)?),
            Setting::Seed => {
                let seed = cursor.word("a seed")?.parse();
                self.seed = Some(seed.map_err(|_| cursor.error("expected a decimal number"))?);
            }
            Setting::Bounce => {
                self.bounce = Some(cursor.choice("state", &[("on", true), ("off", false)])?);
            }
            Setting::Mapper => self.rom = self.rom.with_mapper(cursor.choice("mapper", &MAPPERS)?),
            Setting::Stack => {
                let (start, Some(length)) = cursor.place(self.rom.symbols())? else {
                    return Err(cursor.error("expected a range, such as `wStack..wStack.end`"));
                };
                // An empty stack has SP just past its last byte.
                let end = u16::try_from(usize::from(start.offset()) + length);
                self.stack = Some(start.offset()..=end.unwrap_or(u16::MAX));
            }
        }
        Ok(())
    }

    fn set_save(&mut self, save: &[u8], path: &Path, cursor: &Cursor) -> Result<(), Error> {
        let sram = self.rom.sram_in(save).map_err(|error| error.in_file(path));
        self.save = Some(cursor.blame(sram)?.to_vec());
        self.rtc = self.rom.footer_in(save).map(|footer| footer.rtc);
        Ok(())
    }

    fn set_program(&mut self, cursor: &mut Cursor, options: &Options) -> Result<(), Error> {
        let Some(load) = &options.program else {
            return Err(cursor.error("nothing here can turn a program into a save; use `save`"));
        };
        let path = cursor.path()?;
        let at_path = cursor.clone();
        let mut words = Vec::new();
        while !cursor.is_done() {
            words.push(cursor.text("a setting")?);
        }
        let save = at_path.blame(load(&path, &words))?;
        self.set_save(&save, &path, &at_path)
    }

    /// Where a `dump` step may write.
    pub(super) fn dump_path(&self, cursor: &mut Cursor) -> Result<PathBuf, Error> {
        if self.rom.sram_size() == 0 && !self.rom.board().clock {
            return Err(cursor.error("this cartridge has no SRAM to dump"));
        }
        let path = cursor.output_path("sav")?;
        if self.save_path == Some(true_path(&path)) {
            return Err(cursor.error("a script never writes to the save that it loads"));
        }
        Ok(path)
    }

    /// The rest of `allow NAME... [at PLACE...]`.
    pub(super) fn allow(&mut self, cursor: &mut Cursor) -> Result<(), Error> {
        let names: Vec<_> = Allow::all().map(|kind| (kind.name(), kind)).collect();
        let mut kinds = vec![cursor.choice("check", &names)?];
        while !cursor.is_done() && !cursor.sees(0, &["at"]) {
            kinds.push(cursor.choice("check", &names)?);
        }
        if !cursor.take("at") {
            self.allow_in(&kinds, &Scope::Everywhere);
            return Ok(());
        }
        loop {
            let scope = self.scope(cursor)?;
            self.allow_in(&kinds, &scope);
            if cursor.is_done() {
                return Ok(());
            }
        }
    }

    fn allow_in(&mut self, kinds: &[Allow], scope: &Scope) {
        for kind in Allow::all().filter(|kind| kinds.contains(kind)) {
            let scope = scope.clone();
            self.allowed.push(Allowance { kind, scope });
        }
    }

    /// A routine's label stands for all of it. Anything else is one instruction, or a range.
    fn scope(&self, cursor: &mut Cursor) -> Result<Scope, Error> {
        let symbols = self.rom.symbols();
        let word = cursor.peek_word(0).unwrap_or_default();
        let (start, length) = cursor.place(symbols)?;
        if symbols.address(word).is_some() && !word.contains('.') {
            return Ok(Scope::Routine(start));
        }
        let last = start.offset() + length.map_or(0, |length| length - 1) as u16;
        Ok(Scope::Bytes(start.bank(), start.offset()..=last))
    }
}
