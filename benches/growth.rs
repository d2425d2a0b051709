//! The time to the proved smallest margin on one thread, as n grows and as k grows.

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, SamplingMode};
use fcd_core::{Budget, Instance, Rules, Status};
use fcd_generate::{Family, Recipe};
use fcd_solve::{Options, solve};

/// An algorithm on its own class. Each of n and k is varied with the other at its middle value.
struct Series(&'static str, Family, [usize; 3], [usize; 3]);

const ALL: [Series; 13] = [
    Series("path", Family::Path, [1_000, 10_000, 100_000], [4, 16, 64]),
    Series("cycle", Family::Cycle, [100, 1_000, 10_000], [4, 16, 64]),
    Series("star", Family::Star, [1_000, 10_000, 100_000], [4, 16, 64]),
    Series("caterpillar", Family::Caterpillar, [1_000, 10_000, 100_000], [4, 16, 64]),
    Series("max-leaf", Family::Theta, [30, 100, 300], [2, 4, 8]),
    Series("tree", Family::Tree, [100, 1_000, 10_000], [4, 16, 64]),
    Series("treewidth", Family::Strip, [30, 100, 300], [2, 4, 8]),
    Series("feedback-edges", Family::NearTree, [20, 40, 80], [2, 4, 8]),
    Series("vc-factor", Family::Hubs, [30, 100, 300], [2, 4, 8]),
    Series("vc-ilp", Family::Hubs, [100, 1_000, 10_000], [2, 4, 8]),
    Series("inner-vertices", Family::Caterpillar, [16, 36, 64], [2, 4, 8]),
    Series("branch", Family::Grid, [16, 25, 36], [2, 3, 4]),
    Series("search", Family::Grid, [1_024, 4_096, 16_384], [4, 8, 16]),
];

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(500))
        .configure_from_args();
    let budget = Budget::default().with_threads(1);
    for Series(algorithm, family, ns, ks) in ALL {
        let options = Options::default().with_algorithm(algorithm).expect("a known algorithm");
        let mut group = criterion.benchmark_group(algorithm);
        group.sampling_mode(SamplingMode::Flat);
        let along_n = ns.map(|n| (BenchmarkId::new("n", n), n, ks[1]));
        let along_k = ks.map(|k| (BenchmarkId::new("k", k), ns[1], k));
        for (id, n, k) in along_n.into_iter().chain(along_k) {
            let graph = Recipe::new(family, n).with_seed(1).graph().expect("a size in range");
            let instance = Instance::new(graph, Rules::new(k)).expect("k is positive");
            group.bench_function(id, |bencher| {
                bencher.iter(|| {
                    let outcome = solve(&instance, &options, &budget).expect("the class fits");
                    assert_eq!(outcome.status(), Status::Optimal);
                });
            });
        }
        group.finish();
    }
    criterion.final_summary();
}
