//! The command line: arguments, exit codes and batch output.

mod analysis;
mod batch;
mod check;
mod deadline;
mod equational;
mod export;
mod groebner;
mod limits;
mod normalize;
mod output;
mod script;
mod signals;
mod typecheck;

use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::{Args, Parser, Subcommand};

use crate::derivation::guarded;
use crate::session::{Export, Format};
use crate::{formats, lang, memory, tui};

/// A terminal workbench for symbolic computation. Without a command it opens the workbench.
#[derive(Parser)]
#[command(name = "termwerk", version, args_conflicts_with_subcommands = true)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    /// A session to open or start (.ron), or a file to load
    file: Option<PathBuf>,
    /// Draw and print with ASCII characters only
    #[arg(long, global = true)]
    ascii: bool,
    /// Stop a computation at so much memory, such as 500M or 4G [default: half of what there is]
    #[arg(long, global = true, value_name = "SIZE")]
    memory: Option<memory::Size>,
}

#[derive(Subcommand)]
enum Command {
    /// Evaluate statements and print each result
    Eval {
        #[arg(allow_hyphen_values = true)]
        statements: String,
        #[command(flatten)]
        style: script::Style,
        #[command(flatten)]
        computing: Computing,
    },
    /// Run a script (- is standard input) and print each result
    Run {
        script: PathBuf,
        #[command(flatten)]
        style: script::Style,
        #[command(flatten)]
        computing: Computing,
    },
    /// Verify every step and verdict of a session
    Check { session: PathBuf },
    /// Print a session as a document
    Export {
        session: PathBuf,
        /// The format of the document
        #[arg(long, value_name = "FORMAT")]
        to: Format,
        /// Export only this statement, counted from 1
        #[arg(long, value_name = "N")]
        statement: Option<usize>,
    },
    /// Print the reduced grevlex basis of a .ms file
    Groebner {
        file: PathBuf,
        /// Verify the basis exactly, however long that takes
        #[arg(long)]
        certify: bool,
        #[command(flatten)]
        computing: Computing,
    },
    /// Print the normal form of each term that a .rec file asks to evaluate
    Normalize {
        file: PathBuf,
        #[command(flatten)]
        computing: Computing,
    },
    /// Complete the equations of a .trs, .srs, .ari, .p or .rws file and print the rules
    Complete {
        file: PathBuf,
        #[command(flatten)]
        computing: Computing,
    },
    /// Print whether the rules of a .trs, .srs or .ari file terminate, and the proof
    Termination {
        file: PathBuf,
        #[command(flatten)]
        computing: Computing,
    },
    /// Print whether the rules of a .trs, .srs or .ari file are confluent, and the proof
    Confluence {
        file: PathBuf,
        #[command(flatten)]
        computing: Computing,
    },
    /// Print the SZS status of a TPTP unit equality problem, and the proof
    Prove {
        file: PathBuf,
        #[command(flatten)]
        computing: Computing,
    },
    /// Check an Agda module; print nothing if it is right and has no holes
    Typecheck {
        file: PathBuf,
        #[command(flatten)]
        computing: Computing,
    },
    /// Print the reference of all commands, in Markdown
    Commands,
}

/// The options of every command that computes.
#[derive(Args)]
struct Computing {
    /// Stop after so many seconds
    #[arg(long, value_name = "SECS", value_parser = deadline::seconds)]
    timeout: Option<std::time::Duration>,
    /// Use at most so many threads
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Save the session, which `check` verifies and the workbench opens
    #[arg(long, value_name = "S.ron")]
    save: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Answered = 0,
    BadInput = 1,
    /// Out of time or memory.
    Stopped = 3,
}

fn read_script(path: &Path) -> Result<String> {
    if path != Path::new("-") {
        return Ok(formats::read_text(path)?);
    }
    let mut bytes = Vec::new();
    std::io::stdin().read_to_end(&mut bytes).context("cannot read standard input")?;
    Ok(formats::decode(&bytes))
}

fn dispatch(Arguments { command, file, ascii, .. }: Arguments) -> Result<Status> {
    let out = &mut output::Output::new(ascii);
    match command {
        None => tui::run(file.as_deref(), ascii).map(|()| Status::Answered),
        Some(Command::Eval { statements, style, computing }) => {
            script::run(&formats::decode(statements.as_bytes()), None, &style, &computing, out)
        }
        Some(Command::Run { script, style, computing }) => {
            script::run(&read_script(&script)?, Some(&script), &style, &computing, out)
        }
        Some(Command::Check { session }) => check::run(&session, out),
        Some(Command::Export { session, to, statement }) => {
            export::run(&session, Export { format: to, statement, ascii }, out)
        }
        Some(Command::Groebner { file, certify, computing }) => groebner::run(&file, certify, &computing, out),
        Some(Command::Normalize { file, computing }) => normalize::run(&file, &computing, out),
        Some(Command::Complete { file, computing }) => equational::complete(&file, &computing, out),
        Some(Command::Termination { file, computing }) => analysis::run("termination", &file, &computing, out),
        Some(Command::Confluence { file, computing }) => analysis::run("confluence", &file, &computing, out),
        Some(Command::Prove { file, computing }) => equational::prove(&file, &computing, out),
        Some(Command::Typecheck { file, computing }) => typecheck::run(&file, &computing),
        Some(Command::Commands) => out.line(lang::registry::reference().trim_end()).map(|()| Status::Answered),
    }
}

/// Runs the program with the arguments of this process.
pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    limits::confine(arguments.memory, arguments.command.is_none());
    let ended = guarded(|| dispatch(arguments)).unwrap_or_else(|panic| Err(panic.into()));
    let status = ended.unwrap_or_else(|error| {
        output::remark(&format!("error: {error:#}"));
        Status::BadInput
    });
    ExitCode::from(limits::conclude(status) as u8)
}
