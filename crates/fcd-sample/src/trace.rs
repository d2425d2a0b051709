//! The effective sample size and split R-hat of a measure, in constant memory.
//!
//! Both are as in Gelman et al., Bayesian Data Analysis (3rd edition, 11.4 and 11.5), with Geyer's
//! initial monotone sequence. Autocorrelations are those of the means of batches, which double in
//! length whenever there would be too many.

/// So that half a chain has at least 64 batches, which is enough lags for a chain worth judging.
const MOST_BATCHES: usize = 256;
/// Each half of a chain needs a variance.
const FEWEST_BATCHES: usize = 4;
/// In place of infinity, where chains stand still at different values.
const LARGEST_R_HAT: f64 = 100.0;

/// How well the chains have explored one measure. Both are `None` if it never changed, or if there are
/// too few plans to tell.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Convergence {
    /// The number of independent plans that would give its mean as precisely.
    pub effective_samples: Option<f64>,
    /// Its spread over all chains against that within half a chain. Near 1, they agree.
    pub r_hat: Option<f64>,
}

impl Convergence {
    /// The worst of each figure.
    pub fn worst(all: &[Convergence]) -> Convergence {
        Convergence {
            effective_samples: all.iter().filter_map(|it| it.effective_samples).reduce(f64::min),
            r_hat: all.iter().filter_map(|it| it.r_hat).reduce(f64::max),
        }
    }
}

/// The sum of some values, and that of their squares.
#[derive(Clone, Copy, Default)]
struct Sums(f64, f64);

#[derive(Clone, Default)]
struct Batches {
    sums: Vec<Sums>,
    /// Each holds 2 to this power of values, but for the last.
    level: u32,
    values: u64,
}

/// The values of one measure.
#[derive(Clone)]
struct Trace {
    chains: Vec<Batches>,
    /// The first value. All are taken less this one, so that squares lose no precision.
    origin: Option<f64>,
}

/// The values of several measures.
#[derive(Clone)]
pub(crate) struct Traces {
    chains: usize,
    all: Vec<Trace>,
}

impl Traces {
    pub(crate) fn new(chains: usize) -> Traces {
        Traces { chains, all: Vec::new() }
    }

    /// The bytes that one measure of one chain takes at most.
    pub(crate) const BYTES: usize = MOST_BATCHES * size_of::<Sums>();

    pub(crate) fn push(&mut self, chain: usize, values: &[f64]) {
        self.all.resize_with(values.len(), || Trace::new(self.chains));
        for (trace, &value) in self.all.iter_mut().zip(values) {
            trace.push(chain, value);
        }
    }

    pub(crate) fn convergence(&self) -> Vec<Convergence> {
        self.all.iter().cloned().map(Trace::convergence).collect()
    }
}

impl Batches {
    fn push(&mut self, value: f64) {
        if self.values >> self.level == MOST_BATCHES as u64 {
            self.halve();
        }
        let index = (self.values >> self.level) as usize;
        self.sums.resize(index + 1, Sums::default());
        self.sums[index].0 += value;
        self.sums[index].1 += value * value;
        self.values += 1;
    }

    fn halve(&mut self) {
        self.sums = self.sums.chunks(2).map(total).collect();
        self.level += 1;
    }
}

fn total(sums: &[Sums]) -> Sums {
    sums.iter().fold(Sums::default(), |all, each| Sums(all.0 + each.0, all.1 + each.1))
}

impl Trace {
    fn new(chains: usize) -> Trace {
        Trace { chains: vec![Batches::default(); chains], origin: None }
    }

    fn push(&mut self, chain: usize, value: f64) {
        let origin = *self.origin.get_or_insert(value);
        self.chains[chain].push(value - origin);
    }

    fn convergence(mut self) -> Convergence {
        let level = self.chains.iter().map(|chain| chain.level).max().unwrap_or(0);
        for chain in &mut self.chains {
            while chain.level < level {
                chain.halve();
            }
        }
        let full =
            self.chains.iter().map(|chain| chain.values >> level).min().unwrap_or(0) as usize;
        if full < FEWEST_BATCHES {
            return Convergence::default();
        }
        let halves: Vec<&[Sums]> =
            self.chains.iter().flat_map(|chain| chain.sums.chunks(full / 2).take(2)).collect();
        let batch = (1_u64 << level) as f64;
        let length = (full / 2) as f64 * batch;
        let means: Vec<f64> = halves.iter().map(|half| total(half).0 / length).collect();
        let squares = halves.iter().map(|half| total(half).1 - total(half).0.powi(2) / length);
        let within = mean(squares).max(0.0) / (length - 1.0);
        let overall = mean(means.iter().copied());
        let between =
            means.iter().map(|it| (it - overall).powi(2)).sum::<f64>() / (means.len() - 1) as f64;
        let variance = within * (length - 1.0) / length + between;
        if variance == 0.0 {
            return Convergence::default();
        }
        let centred =
            |(half, mean): (&&[Sums], &f64)| half.iter().map(|it| it.0 / batch - mean).collect();
        let centred: Vec<Vec<f64>> = halves.iter().zip(&means).map(centred).collect();
        let of_mean = long_run_variance(&centred, between) / (halves.len() * (full / 2)) as f64;
        let all = self.chains.iter().map(|chain| chain.values).sum::<u64>() as f64;
        // The last values of each chain fill no batch, and are taken to be like the rest.
        let share = variance / of_mean.max(0.0) / (halves.len() as f64 * length);
        Convergence {
            effective_samples: Some(all * share.min(1.0)),
            r_hat: Some((variance / within).sqrt().min(LARGEST_R_HAT)),
        }
    }
}

fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len();
    values.sum::<f64>() / count as f64
}

/// The sum of the autocovariances at all lags, of series whose means have the variance `between`.
fn long_run_variance(centred: &[Vec<f64>], between: f64) -> f64 {
    let length = centred[0].len();
    let at_lag = |lag: usize| {
        let products =
            |own: &Vec<f64>| own.iter().zip(&own[lag..]).map(|(a, b)| a * b).sum::<f64>();
        between + mean(centred.iter().map(products)) / length as f64
    };
    let mut sum = -at_lag(0);
    let mut previous = f64::INFINITY;
    for pair in 0..length / 2 {
        previous = previous.min(at_lag(2 * pair) + at_lag(2 * pair + 1));
        if previous <= 0.0 {
            break;
        }
        sum += 2.0 * previous;
    }
    sum
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    /// Four autoregressive series, of which the first lies `shift` higher.
    fn judge(values: usize, correlation: f64, shift: f64, seed: u64) -> (f64, f64) {
        let mut rng = crate::Rng::seed_from_u64(seed);
        let mut trace = Trace::new(4);
        let mut states = [0.0; 4];
        for index in 0..values {
            let chain = index % 4;
            states[chain] = correlation * states[chain] + rng.random::<f64>() - 0.5;
            trace.push(chain, 1e9 + states[chain] + if chain == 0 { shift } else { 0.0 });
        }
        assert!(trace.chains.iter().all(|chain| chain.sums.len() <= MOST_BATCHES));
        let Convergence { effective_samples, r_hat } = trace.convergence();
        (effective_samples.unwrap(), r_hat.unwrap())
    }

    #[test]
    fn autoregressive_series_have_their_known_effective_size() {
        for (values, correlation) in [(1025, 0.0), (1025, 0.3), (50_001, 0.5), (400_003, 0.99)] {
            let runs = (0..10).map(|seed| judge(values, correlation, 0.0, seed));
            let (effective, r_hat) =
                runs.fold((0.0, 0.0), |sum, run| (sum.0 + run.0 / 10.0, sum.1 + run.1 / 10.0));
            let known = values as f64 * (1.0 - correlation) / (1.0 + correlation);
            assert!((effective / known - 1.0).abs() < 0.2, "{effective} for {known}");
            assert!((r_hat - 1.0).abs() < 0.01, "{r_hat}");
        }
    }

    #[test]
    fn a_chain_that_lies_apart_shows_in_both_figures() {
        let (effective, r_hat) = judge(40_000, 0.0, 0.3, 1);
        assert!(effective < 40.0 && r_hat > 1.09, "{effective}, {r_hat}");
    }

    #[test]
    fn standing_still_is_no_agreement() {
        let standing = |values: [f64; 2]| {
            let mut trace = Trace::new(2);
            for index in 0..100 {
                trace.push(index % 2, values[index % 2]);
            }
            trace.convergence().r_hat
        };
        assert_eq!(standing([0.1, 0.1]), None);
        assert_eq!(standing([0.1, 0.2]), Some(LARGEST_R_HAT));
    }
}
