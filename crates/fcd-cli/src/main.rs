//! The command line: it spells the options of `fcd-api` as flags, and shows the progress of its jobs.

mod commands;
mod flags;
mod front;
mod outputs;
mod progress;
mod shard;
mod tally;
mod terminal;

use std::io::ErrorKind;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser};
use fcd_api::{Outcome, Spelling};
use fcd_core::words::printable;

const AFTER_HELP: &str = "\
Example:
  fcd-cli solve town.geojson --counts blue,orange --size population -k 5 --tolerance 2% --plot plan.html

Exit status: 0 a plan, 1 infeasible or an invalid plan, 2 bad input or usage, 3 unknown.";

/// Split a map or graph into connected districts that are as competitive as possible.
#[derive(Parser)]
#[command(name = "fcd-cli", after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

/// The exit status.
#[derive(Clone, Copy, PartialEq)]
enum Exit {
    Success = 0,
    No = 1,
    BadInput = 2,
    Unknown = 3,
}

impl From<Outcome> for Exit {
    fn from(outcome: Outcome) -> Exit {
        match outcome {
            Outcome::Yes => Exit::Success,
            Outcome::No => Exit::No,
            Outcome::Unknown => Exit::Unknown,
        }
    }
}

fn cli() -> clap::Command {
    let version =
        format!("{} (ILP engine: {})", env!("CARGO_PKG_VERSION"), fcd_solve::ilp_engine());
    Cli::command().version(&*version.leak())
}

fn main() -> ExitCode {
    let cli = Cli::from_arg_matches(&cli().get_matches()).unwrap_or_else(|error| error.exit());
    let exit = cli.command.run().unwrap_or_else(|error| {
        if error.downcast_ref().is_some_and(is_closed_pipe) {
            return Exit::Success;
        }
        if let Some(error) = error.downcast_ref::<fcd_api::Error>() {
            terminal::warn(error.spelt(Spelling::Flags).1);
        }
        terminal::note(format_args!("error: {}", printable(&format!("{error:#}"))));
        Exit::BadInput
    });
    ExitCode::from(exit as u8)
}

/// The reader of our output has seen enough, as `head` does.
fn is_closed_pipe(error: &std::io::Error) -> bool {
    error.kind() == ErrorKind::BrokenPipe
}
