//! Times the host interpreter beside Debian's `beef`, and checks that they print the same.
//!
//! `cargo bench -p brainfox-languages -- FILE.b...`; a `FILE.in` beside a program is its input.
//! Cargo starts a benchmark in its crate's folder, so give absolute paths.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, io};

use brainfox_languages::{Dialect, Interpreter, Options};

const RUNS: usize = 5;
/// Makes this executable run one program, so that both sides pay for starting a process.
const CHILD_FLAG: &str = "--run";

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = env::args().skip(1).filter(|it| it != "--bench").collect();
    if let [flag, program] = &arguments[..]
        && flag == CHILD_FLAG
    {
        let mut options = Options::default();
        options.read_ahead = true;
        let mut interpreter = Interpreter::with_options(Dialect::Brainfuck, options);
        interpreter.execute(&fs::read_to_string(program)?, io::stdin(), io::stdout())?;
        return Ok(());
    }
    println!(
        "{:<16}{:>10}{:>10}{:>8}",
        "program", "beef ms", "host ms", "ratio"
    );
    for program in arguments.iter().map(PathBuf::from) {
        let (beef, expected) = best_time(Path::new("beef"), &["--store", "same"], &program)
            .map_err(|error| format!("cannot run beef: {error}"))?;
        let (host, output) = best_time(&env::current_exe()?, &[CHILD_FLAG], &program)?;
        let name = program.file_name().unwrap_or_default().to_string_lossy();
        if output != expected {
            return Err(format!("{name}: the outputs differ").into());
        }
        let (beef, host) = (beef.as_secs_f64() * 1e3, host.as_secs_f64() * 1e3);
        println!("{name:<16}{beef:>10.1}{host:>10.1}{:>8.1}", beef / host);
    }
    Ok(())
}

fn best_time(tool: &Path, flags: &[&str], program: &Path) -> io::Result<(Duration, Vec<u8>)> {
    let (mut best, mut printed) = (Duration::MAX, Vec::new());
    for _ in 0..RUNS {
        let input = fs::File::open(program.with_extension("in")).map_or(Stdio::null(), Stdio::from);
        let started = Instant::now();
        let output = Command::new(tool)
            .args(flags)
            .arg(program)
            .stdin(input)
            .output()?;
        best = best.min(started.elapsed());
        if !output.status.success() {
            return Err(io::Error::other(String::from_utf8_lossy(&output.stderr)));
        }
        printed = output.stdout;
    }
    Ok((best, printed))
}
