//! `brainfox compile`: one program as a cartridge of its own.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use brainfox_emulator::files;
use brainfox_languages::{CompileOptions, InputMode};

use super::Status;
use super::flags::{ConsoleArgs, EofArg, ProgramArgs};
use crate::cartridge::assemble::standalone;
use crate::{cartridge, terminal};

/// Make a stand-alone cartridge of one program; needs RGBDS
#[derive(clap::Args)]
#[command(after_help = "\
The cartridge runs the program once at power-on, and again whenever Start is pressed.

Examples:
  brainfox compile hello.b -o hello.gb
  brainfox compile big.b --cells 30000 --eof 0 -o big.gb
  brainfox compile primes.bcube -o primes.gb --emit-asm")]
pub(crate) struct Args {
    #[command(flatten)]
    program: ProgramArgs,
    /// Where to write the cartridge
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Keep the generated assembly beside the cartridge, as .asm
    #[arg(long)]
    emit_asm: bool,
    /// Keep the symbols beside the cartridge, as .sym, for scripts and debuggers
    #[arg(long)]
    emit_sym: bool,
    /// Tape length in brainfuck and brainfox
    #[arg(long, value_name = "N", default_value_t = CompileOptions::default().cells)]
    cells: usize,
    #[command(flatten)]
    eof: EofArg,
    /// Where `,` gets its bytes
    #[arg(long, value_name = "MODE", ignore_case = true, default_value = "text")]
    input: InputArg,
    #[command(flatten)]
    console: ConsoleArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum InputArg {
    /// The on-screen keyboard
    Text,
    /// The keys that are held: bits 0-6 are Right, Left, Up, Down, A, B, Select
    Pad,
}

impl Args {
    fn options(&self) -> CompileOptions {
        let mut options = self.console.get().compile_options();
        options.cells = self.cells;
        options.eof = self.eof.get();
        options.input = match self.input {
            InputArg::Text => InputMode::Text,
            InputArg::Pad => InputMode::Pad,
        };
        options
    }

    /// Where a file that was asked for goes, unless that would destroy another.
    fn companion(&self, wanted: bool, extension: &str) -> Result<Option<PathBuf>> {
        if !wanted {
            return Ok(None);
        }
        let path = cartridge::companion(&self.output, extension)?;
        self.spare_program(&path)?;
        Ok(Some(path))
    }

    fn spare_program(&self, output: &Path) -> Result<()> {
        let program = self.program.file.canonicalize().ok();
        ensure!(
            program.is_none() || program != output.canonicalize().ok(),
            "{} is the program itself; choose another name with -o",
            output.display()
        );
        Ok(())
    }
}

pub(super) fn run(args: &Args) -> Result<Status> {
    args.spare_program(&args.output)?;
    let assembly_path = args.companion(args.emit_asm, "asm")?;
    let symbols_path = args.companion(args.emit_sym, "sym")?;
    let program = args.program.load()?;
    let assembly = standalone::generate(&program, &args.options())?;
    let built = standalone::link(&program, &assembly)?;
    cartridge::write_image(&args.output, &built.rom)?;
    for (path, text) in [
        (assembly_path, assembly.text),
        (symbols_path, built.symbols),
    ] {
        if let Some(path) = path {
            files::write(&path, text.as_bytes())?;
        }
    }
    let ram = match usize::from(assembly.ram_banks) {
        0 => "no RAM".to_owned(),
        banks => format!("{} KiB of RAM", banks * 8),
    };
    terminal::say(format_args!(
        "Wrote {}: MBC5, {} KiB of ROM, {ram}",
        args.output.display(),
        built.rom.len() / 1024
    ));
    Ok(Status::Success)
}
