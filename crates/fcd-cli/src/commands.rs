//! The subcommands.

mod batch;
mod completions;
mod generate;
mod jobs;
mod merge;
mod reduce;
mod sample;

use crate::Exit;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Solve(jobs::Solve),
    Improve(jobs::Improve),
    Check(jobs::Check),
    Frontier(jobs::Frontier),
    Range(jobs::Range),
    Sample(sample::Args),
    Inspect(jobs::Inspect),
    Convert(jobs::Convert),
    Batch(batch::Args),
    Merge(merge::Args),
    Count(jobs::Count),
    Reduce(reduce::Args),
    Generate(generate::Args),
    Completions(completions::Args),
}

impl Command {
    pub(crate) fn run(self) -> anyhow::Result<Exit> {
        match self {
            Command::Solve(job) => job.run(),
            Command::Improve(job) => job.run(),
            Command::Check(job) => job.run(),
            Command::Frontier(job) => job.run(),
            Command::Range(job) => job.run(),
            Command::Sample(args) => sample::run(args),
            Command::Inspect(job) => job.run(),
            Command::Convert(job) => job.run(),
            Command::Batch(args) => batch::run(args),
            Command::Merge(args) => merge::run(args),
            Command::Count(job) => job.run(),
            Command::Reduce(args) => reduce::run(args),
            Command::Generate(args) => generate::run(args),
            Command::Completions(args) => completions::run(args),
        }
    }
}
