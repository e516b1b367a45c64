//! `brainfox play`: the cartridge, a program, any ROM or a script, in a window.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail, ensure};
use brainfox_emulator::{CoreChoice, Machine, Rom, Suite, Symbols, Window, files};

use super::Status;
use super::flags::{DialectArg, HardwareArgs, SettingsArgs};
use crate::cartridge::assemble::standalone;
use crate::cartridge::save::{self, SaveFile, Settings};
use crate::cartridge::{self, Typist, scripts};
use crate::program::Program;
use crate::terminal;

/// Play in a window: the cartridge, a program, any ROM, or a script
#[derive(clap::Args)]
#[command(after_help = "\
The cartridge saves in your data folder, and a ROM beside itself. A program leaves both alone,
and keeps your edits only if you give --save.

Examples:
  brainfox play
  brainfox play hello.b
  brainfox play game.gb --model cgb --record level1.joy
  brainfox play level1.joy")]
pub(crate) struct Args {
    /// A program, a .gb or .gbc ROM, or a .joy script to watch [default: the BrainFox cartridge]
    file: Option<PathBuf>,
    /// The save file to load and keep up to date
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// Write what you do as a script that replays it
    #[arg(long, value_name = "FILE.joy")]
    record: Option<PathBuf>,
    /// The window's size, in times the console's
    #[arg(long, value_name = "N", default_value_t = 4)]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=16))]
    scale: u8,
    #[command(flatten)]
    hardware: HardwareArgs,
    #[command(flatten, next_help_heading = "With a program")]
    dialect: DialectArg,
    #[command(flatten)]
    settings: SettingsArgs,
    /// Play it as a stand-alone cartridge, as the other dialects always are; needs RGBDS
    #[arg(long, conflicts_with_all = ["save", "run", "input", "typing"])]
    compiled: bool,
    /// Replace a different program that --save holds
    #[arg(long, requires = "save")]
    force: bool,
    /// The ROM for the script, whatever its `rom` line says
    #[arg(long, value_name = "FILE", help_heading = "With a script")]
    rom: Option<PathBuf>,
}

enum Subject<'a> {
    Cartridge,
    Program(&'a Path),
    Rom(&'a Path),
    Script(&'a Path),
}

pub(super) fn run(args: &Args) -> Result<Status> {
    let mut window = Window::default();
    window.title = "BrainFox".into();
    if let Some(name) = args.file.as_ref().and_then(|file| file.file_name()) {
        window.title = format!("{} - BrainFox", name.display());
    }
    window.scale = args.scale.into();
    window.save = args.save.clone();
    window.record = args.record.clone();
    match args.subject()? {
        Subject::Cartridge if args.save.is_some() => args.play(window, cartridge::rom(), None),
        Subject::Cartridge => {
            let (path, _lock) = save::claim_users_save()?;
            window.save = Some(path);
            args.play(window, cartridge::rom(), None)
        }
        Subject::Program(path) => {
            args.play_program(window, &Program::load(path, args.dialect.get())?)
        }
        Subject::Rom(path) => {
            let rom = cartridge::load(path)?;
            let beside = rom.has_battery().then(|| path.with_extension("sav"));
            window.save = window.save.or(beside);
            window.rom_path = Some(path.into());
            args.play(window, &rom, None)
        }
        Subject::Script(path) => args.watch(&window, path),
    }
}

impl Args {
    /// What is to be played, provided that the flags suit it.
    fn subject(&self) -> Result<Subject<'_>> {
        let is = |path, extensions: &[&str]| {
            self.dialect.get().is_none()
                && extensions.iter().any(|it| files::has_extension(path, it))
        };
        let subject = match self.file.as_deref() {
            None => Subject::Cartridge,
            Some(path) if is(path, &["gb", "gbc"]) => Subject::Rom(path),
            Some(path) if is(path, &["joy"]) => Subject::Script(path),
            Some(path) if is(path, &save::EXTENSIONS) => {
                bail!(
                    "{0} is a save\nhelp: use `brainfox play --save {0}`",
                    path.display()
                )
            }
            Some(path) => Subject::Program(path),
        };
        let is_script = matches!(subject, Subject::Script(_));
        let has_program_flags =
            self.settings.get() != Settings::default() || self.compiled || self.force;
        ensure!(
            matches!(subject, Subject::Program(_)) || !has_program_flags,
            "--run, --input, --typing, --columns, --paging, --compiled and --force need a program"
        );
        ensure!(
            is_script || self.rom.is_none(),
            "--rom needs a script; to play a ROM, just name it"
        );
        ensure!(
            !is_script || self.save.is_none() && self.record.is_none(),
            "a script is only watched, so --save and --record do not apply"
        );
        Ok(subject)
    }

    fn play_program(&self, window: Window, program: &Program) -> Result<Status> {
        if program.has_slots() && !self.compiled {
            let packed = save::pack(
                program,
                self.settings.get(),
                self.save.as_deref(),
                self.force,
            )?;
            let Some(path) = &self.save else {
                terminal::note("edits will not be kept; to keep them, give --save FILE");
                return self.play(window, cartridge::rom(), Some(&packed.file));
            };
            files::write(path, &packed.file)?;
            return self.play(window, cartridge::rom(), None);
        }
        let console = self.settings.get().console;
        let console_only = Settings {
            console,
            ..Settings::default()
        };
        ensure!(
            self.save.is_none() && self.settings.get() == console_only,
            "{} plays as a stand-alone cartridge, which has no save and no settings \
             but --columns and --paging",
            program.name
        );
        ensure!(
            self.record.is_none(),
            "a recording needs a ROM to replay on\n\
             help: make one with `brainfox compile --emit-sym`, and play that"
        );
        let rom = standalone::rom(program, &console.compile_options())?;
        self.play(window, &rom, None)
    }

    fn play(&self, mut window: Window, rom: &Rom, sram: Option<&[u8]>) -> Result<Status> {
        if rom.title() == cartridge::rom().title() {
            window.key_map = scripts::KEY_MAP.into();
            if let Some(path) = &window.save {
                // The cartridge would format a file that it does not recognise.
                let advice = "help: move that file away, or choose another with --save";
                SaveFile::load_if_present(path).map_err(|error| anyhow!("{error:#}\n{advice}"))?;
            }
        }
        let mut machine = Machine::new(rom, &self.hardware.config());
        if let Some(sram) = sram {
            machine.load_save(sram)?;
        }
        window.play(
            machine,
            &mut Typist::new(rom.symbols(), window.save.clone()),
        )?;
        if let Some(path) = &window.record {
            terminal::say(format_args!("Wrote {}", path.display()));
        }
        Ok(Status::Success)
    }

    fn watch(&self, window: &Window, script: &Path) -> Result<Status> {
        let config = self.hardware.config();
        let mut options = scripts::options();
        options.rom = self.rom.as_ref().map(cartridge::load).transpose()?;
        options.models = config.model.into_iter().collect();
        options.seeds = vec![config.seed];
        options.core = CoreChoice::SameBoy;
        let suite = Suite::load(&[script], &options)?;
        let report = window.watch(&suite, &mut Typist::new(&Symbols::default(), None))?;
        if report.outcomes.len() < suite.test_count() {
            terminal::note("the window was closed before the script ended");
            return Ok(Status::Success);
        }
        terminal::unless_closed(terminal::print(&report))?;
        Ok(Status::of(report.passed()))
    }
}
