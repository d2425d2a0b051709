//! Tests an algorithm against the oracle: on the counterexamples to the printed procedures, on all
//! small graphs and on seeded random ones, with laws. A failure is shrunk to a small instance.

mod case;
mod certificates;
mod claims;
mod laws;
mod least;
mod mix;
mod public_data;
mod random;
mod reasons;
mod shrink;

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

use fcd_core::{Algorithm, Budget, Feature, Instance, Outcome};
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;
use rayon::prelude::*;

pub use case::{Case, corrections};
pub use certificates::{certificate_holds, changed, forgeries_fail, judge, result_of};
pub use claims::claims_hold;
pub use least::least_cost;
pub use mix::{random_mix, with_random_criteria};
pub use public_data::public_data;
pub use random::random_case;

/// The random cases for each algorithm in CI.
const USUAL_CASES: usize = 500;

/// Runs the example of the workspace's README.
#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
struct Readme;

/// What is tested.
#[derive(Clone, Copy)]
pub enum Subject<'a> {
    /// Must agree with the oracle wherever it fits, district counts included.
    Exact(&'a dyn Algorithm),
    /// Fits everything and must agree with the oracle.
    Complete(&'a (dyn Fn(&Instance, &Budget) -> Outcome + Sync)),
    /// May give up, but whatever it claims must be true.
    Sound(&'a (dyn Fn(&Instance, &Budget) -> Outcome + Sync)),
}

/// How many instances of each kind fitted and agreed.
#[derive(Clone, Copy, Debug)]
pub struct Tally {
    /// Counterexamples to the printed procedures.
    pub corrections: usize,
    /// Instances on all graphs of up to six vertices.
    pub small: usize,
    /// Seeded random instances.
    pub random: usize,
}

/// A disagreement, shrunk.
#[derive(Debug)]
pub struct Failure {
    /// The smallest failing instance found.
    pub case: Case,
    /// What went wrong on it.
    pub complaint: String,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n{}", self.complaint, self.case.to_json())
    }
}

/// Runs the whole suite, with `random` fitting random instances drawn from `seed`.
pub fn verify(subject: Subject<'_>, random: usize, seed: u64) -> Result<Tally, Box<Failure>> {
    let fits = |case: &Case| laws::fits(subject, &case.instance());
    let law = |case: &Case| if fits(case) { laws::plain(subject, case) } else { Ok(()) };
    let run = |cases: Vec<Case>| verify_law(&cases, &law).map(|()| cases.len());
    let mut rng = Pcg64Mcg::seed_from_u64(seed);
    let known = corrections().into_iter().map(|(case, _)| case);
    Ok(Tally {
        corrections: run(known.filter(fits).collect())?,
        small: run(random::on_all_small_graphs(&mut rng).filter(fits).collect())?,
        random: {
            let drawn = (0..random * 100).map(|_| random_case(&mut rng, 10));
            run(drawn.filter(fits).take(random).collect())?
        },
    })
}

/// Runs `subject` on `random` fitting instances under random mixes of the criteria that it supports,
/// and returns how many fitted.
pub fn verify_criteria(
    subject: Subject<'_>,
    random: usize,
    seed: u64,
) -> Result<usize, Box<Failure>> {
    let supports = |feature: Feature| match subject {
        Subject::Exact(algorithm) => algorithm.supports(feature),
        Subject::Complete(_) | Subject::Sound(_) => true,
    };
    let fits = |case: &Case| laws::fits(subject, &case.instance());
    let mut rng = Pcg64Mcg::seed_from_u64(seed);
    let drawn = (0..random * 100).map(|_| random_mix(&mut rng, 9, &supports));
    let cases: Vec<Case> = drawn.filter(fits).take(random).collect();
    let law = |case: &Case| if fits(case) { laws::under_criteria(subject, case) } else { Ok(()) };
    verify_law(&cases, &law).map(|()| cases.len())
}

/// Finds the first case on which `law` fails or panics, and shrinks it.
pub fn verify_law(
    cases: &[Case],
    law: &(dyn Fn(&Case) -> Result<(), String> + Sync),
) -> Result<(), Box<Failure>> {
    let complaint = |case: &Case| {
        catch_unwind(AssertUnwindSafe(|| law(case).err()))
            .unwrap_or_else(|_| Some("it panicked".to_owned()))
    };
    let fails = |case: &Case| complaint(case).is_some();
    let Some(case) = cases.par_iter().find_first(|case| fails(case)) else { return Ok(()) };
    let case = shrink::shrink(case.clone(), fails);
    let complaint = complaint(&case).unwrap_or_else(|| "it fails only at times".to_owned());
    Err(Box::new(Failure { case, complaint }))
}

/// The cases of a suite: `usual` of them, scaled by `FCD_CASES` over its default of 500, and drawn from
/// `FCD_SEED`.
pub fn draw(usual: usize, mut case: impl FnMut(&mut Pcg64Mcg) -> Case) -> Vec<Case> {
    let (seed, cases) = seed_and_cases();
    let mut rng = Pcg64Mcg::seed_from_u64(seed);
    (0..usual * cases / USUAL_CASES).map(|_| case(&mut rng)).collect()
}

/// The settings `FCD_SEED` and `FCD_CASES`.
pub fn seed_and_cases() -> (u64, usize) {
    let setting = |name| Some(std::env::var(name).ok()?.parse().expect("a whole number"));
    (setting("FCD_SEED").unwrap_or(0), setting("FCD_CASES").map_or(USUAL_CASES, |n| n as usize))
}

/// Panics, with a shrunk instance, unless `law` holds on all cases.
#[track_caller]
pub fn assert_law(cases: &[Case], law: impl Fn(&Case) -> Result<(), String> + Sync) {
    if let Err(failure) = verify_law(cases, &law) {
        panic!("{failure}");
    }
}

/// Panics, with a shrunk instance, unless `algorithm` passes [`verify`].
pub fn assert_agrees(algorithm: &dyn Algorithm, random: usize) {
    assert_passes(Subject::Exact(algorithm), random);
}

/// Panics, with a shrunk instance, unless `subject` passes [`verify`].
pub fn assert_passes(subject: Subject<'_>, random: usize) {
    match verify(subject, random, 1) {
        Ok(tally) => assert_eq!(tally.random, random, "too few random instances fit"),
        Err(failure) => panic!("{failure}"),
    }
}
