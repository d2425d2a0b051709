//! Shared flags, for the commands on which they have no effect. A script can then give one list of
//! options to every command.

use super::{AlgorithmArgs, BudgetArgs};

/// Takes the flags of `Flags`, checks their values, and keeps them out of the help.
pub(crate) struct Unused<Flags>(std::marker::PhantomData<Flags>);

#[derive(clap::Args)]
pub(crate) struct SolverArgs {
    #[command(flatten)]
    _method: AlgorithmArgs,
    #[command(flatten)]
    _limits: BudgetArgs,
}

impl<Flags> clap::FromArgMatches for Unused<Flags> {
    fn from_arg_matches(_: &clap::ArgMatches) -> Result<Self, clap::Error> {
        Ok(Unused(std::marker::PhantomData))
    }

    fn update_from_arg_matches(&mut self, _: &clap::ArgMatches) -> Result<(), clap::Error> {
        Ok(())
    }
}

impl<Flags: clap::Args> clap::Args for Unused<Flags> {
    fn augment_args(command: clap::Command) -> clap::Command {
        let flags = Flags::augment_args(clap::Command::new(""));
        command.args(flags.get_arguments().map(|flag| flag.clone().hide(true)))
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Self::augment_args(command)
    }
}
