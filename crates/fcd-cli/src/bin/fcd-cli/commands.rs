//! The subcommands. Each is a module with an `Args` and a `run`, and one line below.

mod batch;
mod check;
mod completions;
mod convert;
mod count;
mod frontier;
mod generate;
mod improve;
mod inspect;
mod merge;
mod reduce;
mod solve;

use crate::Exit;

macro_rules! commands {
    ($($variant:ident => $module:ident,)*) => {
        #[derive(clap::Subcommand)]
        pub(crate) enum Command {
            $($variant(Box<$module::Args>),)*
        }

        impl Command {
            pub(crate) fn run(self) -> anyhow::Result<Exit> {
                match self {
                    $(Command::$variant(args) => $module::run(*args),)*
                }
            }
        }
    };
}

commands! {
    Solve => solve,
    Improve => improve,
    Check => check,
    Frontier => frontier,
    Inspect => inspect,
    Convert => convert,
    Batch => batch,
    Merge => merge,
    Count => count,
    Reduce => reduce,
    Generate => generate,
    Completions => completions,
}
