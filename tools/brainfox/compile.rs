//! `brainfox compile`: one program as a cartridge of its own.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use brainfox_emulator::files;
use brainfox_languages::{Assembly, CompileOptions, InputMode};
use brainfox_rgbds::Built;

use crate::program::{self, Program};
use crate::{Status, cartridge, sources, terminal};

/// The header has room for more, but later consoles read the rest as other fields.
const TITLE_LENGTH: usize = 11;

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
    program: program::Args,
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
    eof: program::EofArg,
    /// Where `,` gets its bytes
    #[arg(long, value_name = "MODE", ignore_case = true, default_value = "text")]
    input: InputArg,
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
        let mut options = CompileOptions::default();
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
        let path = crate::build::companion(&self.output, extension)?;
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

pub(crate) fn run(args: &Args) -> Result<Status> {
    args.spare_program(&args.output)?;
    let assembly_path = args.companion(args.emit_asm, "asm")?;
    let symbols_path = args.companion(args.emit_sym, "sym")?;
    let program = args.program.load()?;
    let assembly = generate(&program, &args.options())?;
    let built = link(&program, &assembly)?;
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

/// The cartridge for `run` and `play`: it reads text, and leaves end of input to the host.
pub(crate) fn build(program: &Program, cells: usize) -> Result<Built> {
    let mut options = CompileOptions::default();
    options.cells = cells;
    link(program, &generate(program, &options)?)
}

fn generate(program: &Program, options: &CompileOptions) -> Result<Assembly> {
    let compiled = program.parse()?.compile(options);
    compiled.with_context(|| format!("cannot compile {}", program.name))
}

fn link(program: &Program, assembly: &Assembly) -> Result<Built> {
    let mut project = sources::embedded();
    sources::assemble_where(&mut project, |name| {
        match name.strip_prefix("rom-src/standalone/") {
            Some(file) => assembly.runtime.contains(&file),
            None => name.starts_with("rom-src/system/") || name.starts_with("rom-src/console/"),
        }
    });
    // No battery: the RAM is working memory, and a flash cart has nothing to save.
    let (mapper, ram_size) = match assembly.ram_banks {
        0 => ("MBC5", "0"),
        1 => ("MBC5+RAM", "2"),
        4 => ("MBC5+RAM", "3"),
        _ => ("MBC5+RAM", "4"),
    };
    let title = title(&program.name);
    project
        .file("program.asm", assembly.text.as_str())
        .assemble("program.asm")
        .link_options(["-d", "-p", "0xFF"])
        .fix_options(["-v", "-c", "-p", "0xFF"])
        .fix_options(["-m", mapper, "-r", ram_size, "-t", &title]);
    sources::build(&project)
}

/// The header's title: the letters and digits of the file's name. It is never that of the editor
/// cartridge, by which tools know that one.
fn title(name: &str) -> String {
    let stem = Path::new(name).file_stem().unwrap_or_default();
    let stem = stem.to_string_lossy().to_ascii_uppercase();
    let letters = stem.chars().filter(char::is_ascii_alphanumeric);
    let title: String = letters.take(TITLE_LENGTH).collect();
    if title.is_empty() || title.starts_with("BRAINFOX") {
        return "PROGRAM".to_owned();
    }
    title
}
