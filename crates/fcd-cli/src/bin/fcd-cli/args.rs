//! The groups of flags that subcommands share.

mod budget;
mod input;
mod method;
mod rules;
mod unused;

pub(crate) use budget::BudgetArgs;
pub(crate) use input::{InputArgs, ReadArgs};
pub(crate) use method::{AlgorithmArgs, MethodArgs};
pub(crate) use rules::{BasicRuleArgs, RuleArgs};
pub(crate) use unused::{SolverArgs, Unused};
