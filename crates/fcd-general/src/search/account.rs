//! One cycle's account of steps, and its random numbers.

use std::sync::atomic::{AtomicU64, Ordering};

use fcd_core::toolkit::Meter;
use fcd_core::{Budget, Stop};

pub(crate) type Rng = rand_pcg::Pcg64Mcg;

pub(crate) struct Account<'a> {
    meter: Meter<'a>,
    allowed: u64,
    /// The fewest steps in which a cycle of this round has finished the whole job.
    fastest_finish: &'a AtomicU64,
    pub(crate) rng: Rng,
}

impl<'a> Account<'a> {
    pub(crate) fn new(
        meter: Meter<'a>,
        allowed: u64,
        fastest_finish: &'a AtomicU64,
        rng: Rng,
    ) -> Self {
        Account { meter, allowed, fastest_finish, rng }
    }

    pub(crate) fn budget(&self) -> &'a Budget {
        self.meter.budget()
    }

    pub(crate) fn used(&self) -> u64 {
        self.meter.used()
    }

    pub(crate) fn spend(&mut self, steps: u64) -> Result<(), Stop> {
        self.meter.tick(steps)?;
        let within = self.used() <= self.allowed.min(self.fastest_finish.load(Ordering::Relaxed));
        if within { Ok(()) } else { Err(Stop::Steps) }
    }
}
