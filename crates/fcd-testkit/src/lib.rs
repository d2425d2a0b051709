//! Tests an algorithm against the oracle: on the counterexamples to the printed procedures, on all
//! small graphs and on seeded random ones, with laws. A failure is shrunk to a small instance.

mod case;
mod laws;
mod public_data;
mod random;
mod shrink;

use std::fmt;

use fcd_core::{Algorithm, Budget, Instance, Outcome};
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;
use rayon::prelude::*;

pub use case::{Case, corrections};
pub use public_data::public_data;
pub use random::random_case;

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
    let run = |cases: Vec<Case>| {
        let fails = |case: &&Case| laws::judge(subject, case).is_err();
        match cases.par_iter().find_first(fails) {
            Some(case) => Err(Box::new(shrink::shrink(subject, case.clone()))),
            None => Ok(cases.len()),
        }
    };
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
