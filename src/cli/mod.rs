//! The command line: arguments, printing and exit codes, with a file for each command.

mod bench;
mod bound;
mod console;
mod convert;
mod draw;
mod exit;
mod export;
mod help;
mod input;
mod interrupt;
mod output;
mod polish;
mod repair;
mod rewriting;
mod solve;
mod verify;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::api::{BOUND_CHECKER, CERTIFICATE_CHECKER};
use console::Console;
use exit::{Exit, Failure};

const AFTER_HELP: &str = "\
Example:
  ovalpack solve kpc:100 -o packing.yaml --svg packing.svg
  ovalpack verify packing.yaml

Exit codes: 0 done, 1 violated, 2 bad input or usage, 3 undecided, 4 no packing found.";

#[derive(Parser)]
#[command(name = "ovalpack", version, about, after_help = AFTER_HELP)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Print results and errors only
    #[arg(short, long, global = true, display_order = 900)]
    quiet: bool,
}

#[derive(Subcommand)]
enum Command {
    Solve(solve::Arguments),
    Export(export::Arguments),
    Verify(verify::Arguments),
    Repair(repair::Arguments),
    Polish(polish::Arguments),
    Bound(bound::Arguments),
    Convert(convert::Arguments),
    Draw(draw::Arguments),
    Bench(bench::Arguments),
    /// Print check_certificate.py, which rechecks a certificate without ovalpack
    #[command(after_help = "\
Example:
  ovalpack checker > check_certificate.py
  python3 check_certificate.py proof.json")]
    Checker {
        /// Print check_bound.py instead, which rechecks the certificate of a lower bound
        #[arg(long)]
        bound: bool,
    },
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(ovalpack completions bash)")]
    Completions {
        shell: clap_complete::Shell,
    },
}

/// Runs the `ovalpack` command on this process's arguments.
pub fn run_command_line() -> ExitCode {
    ExitCode::from(run(std::env::args_os()))
}

/// Runs the command on a program's name and its arguments, and gives the exit code.
pub(crate) fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let exit = match help::parse(arguments) {
        Ok(arguments) => dispatch(arguments),
        Err(usage) if usage.use_stderr() => {
            let _ = usage.print();
            Exit::BadInput
        }
        Err(help) => {
            Console::check(help.print());
            Exit::Done
        }
    };
    if (Console { quiet: false }).finish() { exit as u8 } else { Exit::BadInput as u8 }
}

fn dispatch(arguments: Arguments) -> Exit {
    let console = Console { quiet: arguments.quiet };
    let outcome = match arguments.command {
        Command::Solve(arguments) => solve::run(arguments, console),
        Command::Export(arguments) => export::run(arguments, console),
        Command::Verify(arguments) => verify::run(arguments, console),
        Command::Repair(arguments) => repair::run(arguments, console),
        Command::Polish(arguments) => polish::run(arguments, console),
        Command::Bound(arguments) => bound::run(arguments, console),
        Command::Convert(arguments) => convert::run(arguments, console),
        Command::Draw(arguments) => draw::run(arguments, console),
        Command::Bench(arguments) => bench::run(arguments, console),
        Command::Checker { bound } => {
            console.result(if bound { BOUND_CHECKER } else { CERTIFICATE_CHECKER }.trim_end());
            Ok(Exit::Done)
        }
        Command::Completions { shell } => print_completions(shell, console),
    };
    outcome.unwrap_or_else(|failure| {
        console.error(failure.message);
        failure.exit
    })
}

fn print_completions(shell: clap_complete::Shell, console: Console) -> Result<Exit, Failure> {
    // The generator panics on a closed pipe, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "ovalpack", &mut script);
    console.result(String::from_utf8_lossy(&script).trim_end());
    Ok(Exit::Done)
}
