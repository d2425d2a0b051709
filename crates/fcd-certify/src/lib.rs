#![doc = include_str!("../README.md")]

mod arguments;
mod certificate;
mod claims;
mod files;
mod int;
mod plan;
mod problem;
mod question;
mod sites;
mod steps;
mod unchecked;

use std::fmt;

pub use claims::confirm;
pub use files::{Claim, Instance};
pub use {
    arguments::{Clusters, Conflict, Demand, Knapsack, Moat, NoCluster, Pieces, Quota, Separator},
    certificate::{Argument, Certificate},
    int::Int,
    problem::Problem,
    steps::Step,
};

/// What became of a result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// It answers the instance's question. Its plans keep the rules and have the stated measures, and
    /// its certificates prove its bounds. [`Claim::unchecked`] lists what else it says.
    Confirmed,
    /// Nothing was found wrong, but it lacks a certificate. If it lists no rules, nothing was looked at.
    Uncertified,
    /// A plan breaks this rule.
    InvalidPlan(String),
    /// It answers another question, or this statement of it is false or is not proved.
    Rejected(String),
}

/// The files are malformed, or do not belong together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(String);

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for Error {}

type Result<T, E = Error> = std::result::Result<T, E>;

fn require(holds: bool, otherwise: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error(otherwise.into())) }
}
