//! What a front end adds to a job: its spelling, and a view of the work in progress.

use fcd_core::Budget;
use fcd_io::Watch;

use crate::Spelling;

/// The defaults are silent.
pub trait Front: Send + Sync {
    /// How messages write options.
    fn spelling(&self) -> Spelling {
        Spelling::Flags
    }

    /// Whether a new plan may take the place of the file that it started from, so that one run
    /// carries on from another.
    fn may_replace_start(&self) -> bool {
        false
    }

    /// Hears each warning as it arises.
    fn warn(&self, _warning: &str) {}

    /// Reading begins. It may add progress and a way to cancel.
    fn reading(&self, _watch: &mut Watch) {}

    /// Solving begins. It may add a listener to progress and a way to cancel.
    fn solving(&self, budget: Budget) -> Budget {
        budget
    }

    /// A sample has so many of the plans that it wants or, with none yet, so many steps of its burn-in.
    fn sampling(&self, _drawn: u64, _wanted: u64, _burn_in: u64) {}

    /// What began has ended.
    fn done(&self) {}
}

pub(crate) struct Silent;

impl Front for Silent {}
