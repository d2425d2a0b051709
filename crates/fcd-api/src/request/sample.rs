//! The options of `sample`.

use fcd_sample::Settings;

use super::spec::{Parse, options};
use super::values::Positive;

const DEFAULT_PLANS: u64 = 1000;
const MOST_CHAINS: usize = 1024;

options! {
    sample: SampleOptions {
        /// The number of plans to draw [default: 1000]
        n: Option<Positive> = Sample "N";
        /// Favour whole regions: an edge between two weighs this much in a spanning tree, such as 0.01
        /// [default: 1]
        region_weight: Option<Weight> = Sample "W";
        /// The number of chains, each from a start of its own [default: 4]
        chains: Option<Positive<MOST_CHAINS>> = Sample "N";
        /// The steps of each chain before its first plan [default: until the chains agree]
        burn_in: Option<u64> = Sample "N";
        /// The steps of a chain between its plans [default: from the burn-in]
        steps: Option<Positive> = Sample "N";
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Weight(f64);

impl Parse for Weight {
    fn parse(text: &str) -> Result<Weight, String> {
        let range = Settings::REGION_WEIGHTS;
        let weight = text.parse().ok().filter(|weight| range.contains(weight));
        weight.map(Weight).ok_or(format!(
            "expected a number from {} to {}",
            range.start(),
            range.end()
        ))
    }
}

impl SampleOptions {
    pub(crate) fn settings(&self) -> Settings {
        let mut settings = Settings::new(self.n.map_or(DEFAULT_PLANS, |Positive(n)| n as u64));
        settings.region_weight = self.region_weight.map_or(settings.region_weight, |Weight(it)| it);
        settings.chains = self.chains.map_or(settings.chains, |Positive(chains)| chains);
        settings.burn_in = self.burn_in;
        settings.steps = self.steps.map(|Positive(steps)| steps as u64);
        settings
    }
}
