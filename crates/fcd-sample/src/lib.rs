#![doc = include_str!("../README.md")]

mod chain;
mod chains;
mod cycle;
mod doubts;
mod forest;
#[cfg(test)]
mod law;
mod layout;
mod network;
mod partition;
mod redraw;
mod run;
mod sets;
mod settings;
mod tally;
mod trace;

pub use doubts::{Doubt, FEWEST_EFFECTIVE};
pub use run::{Event, Summary, bytes_needed, sample};
pub use settings::Settings;
pub use trace::Convergence;

type Rng = rand_pcg::Pcg64Mcg;
