//! The public items of fcd-solve 0.1.0, which fcd-cli 0.1.1 re-exports.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;

use fcd_solve::fcd_core::{Outlines, Plan, Report, Unfit};
use fcd_solve::{
    Algorithm, Budget, Criteria, Decomposition, Error, Fit, Frontier, Graph, Inspection, Instance,
    Objective, Options, Outcome, Parameter, Precision, Rules, Status, algorithm_names, frontier,
    ilp_engine, inspect, solve,
};

use crate::has;

implements!(Frontier: Clone + Debug + Send + Sync);
implements!(Inspection: Clone + Debug + Send + Sync);
implements!(Parameter: Clone + Debug + PartialEq + Eq + Send + Sync);
implements!(Precision: Clone + Copy + Debug + PartialEq + Eq + Send + Sync);
implements!(Fit: Clone + Debug + PartialEq + Eq + Send + Sync);
implements!(Error: Clone + Debug + PartialEq + Eq + std::error::Error + Send + Sync);
implements!(Options: Clone + Debug + Default + Send + Sync);

const _: fn(&Frontier) -> &Outcome = Frontier::outcome;
const _: fn(&Frontier) -> Option<u64> = Frontier::lower_bound;
const _: fn(&Frontier) -> Objective = Frontier::objective;
const _: fn(&Frontier) -> Option<u64> = Frontier::bound;
const _: fn(&Frontier) -> &[Plan] = Frontier::plans;
const _: fn(&Instance, &Options, &Budget) -> Result<Frontier, Error> = frontier;
const _: fn(Parameter) -> &'static str = |it| it.name;
const _: fn(Parameter) -> usize = |it| it.value;
const _: fn(Parameter) -> Precision = |it| it.precision;

const _: fn(Precision) = |it| match it {
    Precision::Exact => {}
    Precision::AtMost => {}
    Precision::AtLeast => {}
};

const _: fn(Fit) -> &'static str = |it| it.algorithm;
const _: fn(Fit) -> bool = |it| it.fits;
const _: fn(Fit) -> String = |it| it.why;
const _: fn(&Inspection) -> &'static str = Inspection::class;
const _: fn(&Inspection) -> &[Parameter] = Inspection::parameters;
const _: fn(&Inspection) -> &[Fit] = Inspection::fits;
const _: fn(&Instance) -> Inspection = inspect;

const _: fn(Error) = |it| match it {
    Error::UnknownAlgorithm(inner) => has::<String>(inner),
    Error::Unfit { algorithm, why, .. } => has::<(&'static str, Unfit)>((algorithm, why)),
    Error::BadStart(inner) => has::<Report>(inner),
    Error::BadOutlines => {}
    _ => {}
};

const _: fn(Options, &str) -> Result<Options, Error> = Options::with_algorithm;
const _: fn(Options, Vec<usize>) -> Options = Options::with_start;
const _: fn(Options, Decomposition) -> Options = Options::with_decomposition;
const _: fn(Options, bool) -> Options = Options::with_compact;
const _: fn(Options, Outlines) -> Options = Options::with_polsby_popper;
const _: fn(&Instance, &Options, &Budget) -> Result<Outcome, Error> = solve;

fn options_with_own_algorithm(
    it: Options,
    own: impl Algorithm + Send + RefUnwindSafe + 'static,
) -> Options {
    Options::with_own_algorithm(it, own)
}

fn call_algorithm_names() -> impl Iterator<Item = &'static str> {
    algorithm_names()
}

const _: fn() -> &'static str = ilp_engine;
const _: fn(Decomposition) -> fcd_tree::Decomposition = |it| it;
const _: fn(Graph) -> fcd_core::Graph = |it| it;
const _: fn(Rules) -> fcd_core::Rules = |it| it;
const _: fn(Status) -> fcd_core::Status = |it| it;
const _: fn(fcd_solve::fcd_core::Graph) -> fcd_core::Graph = |it| it;
const _: fn(Criteria) -> fcd_core::Criteria = |it| it;
const _: fn(Objective) -> fcd_core::Objective = |it| it;

const _: fn(fcd_cli::Criteria) -> Criteria = |it| it;
const _: fn(fcd_cli::Objective) -> Objective = |it| it;
const _: fn(&dyn fcd_cli::Algorithm) -> &dyn Algorithm = |it| it;
const _: fn(&Instance, &Options, &Budget) -> Result<Outcome, Error> = fcd_cli::solve;
const _: fn(&Instance, &Options, &Budget) -> Result<Frontier, Error> = fcd_cli::frontier;
const _: fn(&Instance) -> Inspection = fcd_cli::inspect;
