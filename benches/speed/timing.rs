//! Runs commands in turn, so that a noisy machine slows them alike.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

pub const DUELY: &str = env!("CARGO_BIN_EXE_duely");

/// A command and its standard input.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub command: &'a [&'a str],
    pub input: &'a Path,
    /// Whether the input comes through a pipe from `cat`.
    pub piped: bool,
}

pub struct Timed {
    /// The median.
    pub ms: f64,
    pub output: Vec<u8>,
}

impl<'a> Task<'a> {
    pub fn new(command: &'a [&'a str], input: &'a Path) -> Self {
        Self { command, input, piped: false }
    }

    fn run(self) -> io::Result<Timed> {
        let mut command = Command::new(self.command[0]);
        command.args(&self.command[1..]).stdin(File::open(self.input)?).stderr(Stdio::inherit());
        let start = Instant::now();
        let mut cat = self
            .piped
            .then(|| Command::new("cat").arg(self.input).stdout(Stdio::piped()).spawn())
            .transpose()?;
        if let Some(pipe) = cat.as_mut().and_then(|cat| cat.stdout.take()) {
            command.stdin(pipe);
        }
        let output = command.output()?;
        let ms = start.elapsed().as_secs_f64() * 1e3;
        cat.map(|mut cat| cat.wait()).transpose()?;
        assert!(output.status.success(), "{:?} failed", self.command);
        Ok(Timed { ms, output: output.stdout })
    }

    /// The peak resident memory in MiB, or a dash where GNU `time` is not installed.
    pub fn peak_memory(self) -> String {
        let measure = || {
            let mut time = Command::new("time");
            time.args(["-f", "%M"])
                .args(self.command)
                .stdin(File::open(self.input).ok()?)
                .stdout(Stdio::null());
            String::from_utf8(time.output().ok()?.stderr).ok()?.trim().parse::<f64>().ok()
        };
        measure().map_or("-".into(), |kib| format!("{:.0}", kib / 1024.0))
    }
}

pub fn side_by_side<const N: usize>(rounds: usize, tasks: [Task<'_>; N]) -> io::Result<[Timed; N]> {
    let mut times = [const { Vec::new() }; N];
    let mut outputs = [const { Vec::new() }; N];
    for _ in 0..rounds {
        for (at, task) in tasks.iter().enumerate() {
            let timed = task.run()?;
            times[at].push(timed.ms);
            outputs[at] = timed.output;
        }
    }
    times.iter_mut().for_each(|times| times.sort_by(f64::total_cmp));
    Ok(std::array::from_fn(|at| Timed {
        ms: times[at][rounds / 2],
        output: std::mem::take(&mut outputs[at]),
    }))
}

/// Writes an input file under `target/`.
pub fn input(
    name: &str,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<PathBuf> {
    fs::create_dir_all(env!("CARGO_TARGET_TMPDIR"))?;
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let mut file = BufWriter::new(File::create(&path)?);
    write(&mut file)?;
    file.into_inner()?.sync_all()?;
    Ok(path)
}
