//! Every algorithm, bound and combination against the oracle, with a table of what ran.

use std::io::Write;
use std::time::Instant;

use fcd_core::toolkit::{Incumbent, Meter};
use fcd_core::{Budget, Instance, Outcome};
use fcd_testkit::{Subject, seed_and_cases, verify, verify_criteria};

use crate::{Options, ilp_engine, solve, table};

fn with(options: Options) -> impl Fn(&Instance, &Budget) -> Outcome {
    move |instance, budget| solve(instance, &options, budget).expect("it fits any graph")
}

fn bounds(instance: &Instance, budget: &Budget) -> Outcome {
    let mut incumbent = Incumbent::new(instance, budget, "bounds");
    let ending = fcd_general::apply_quick_proofs(&mut incumbent)
        .and_then(|()| fcd_general::apply_joint_bound(&mut incumbent, &mut Meter::new(budget)))
        .and_then(|()| fcd_general::apply_district_bound(&mut incumbent, &mut Meter::new(budget)));
    incumbent.finish(ending.err())
}

#[test]
fn everything_agrees_with_the_oracle() {
    let (seed, cases) = seed_and_cases();
    let table = table::Registry::default();
    let entries = table.entries();
    let mut subjects: Vec<(&str, Subject<'_>)> = (entries.iter())
        .map(|entry| (entry.algorithm.name(), Subject::Exact(entry.algorithm)))
        .collect();
    let auto = with(Options::default());
    let compact = with(Options::default().with_compact(true));
    let search = with(Options::default().with_algorithm(table::SEARCH).unwrap());
    subjects.extend([
        ("auto", Subject::Complete(&auto)),
        ("compact", Subject::Sound(&compact)),
        ("search", Subject::Sound(&search)),
        ("bounds", Subject::Sound(&bounds)),
    ]);

    // Unlike `println!`, this is shown when the test passes too.
    let say = |line: String| writeln!(std::io::stdout(), "{line}").unwrap();
    say(format!("\nAgainst the oracle, with seed {seed} and {}:", ilp_engine()));
    say("algorithm       corrections  small graphs  random  criteria  seconds".to_owned());
    let mut failures = Vec::new();
    for (name, subject) in subjects {
        let began = Instant::now();
        // Without any feature, all that is left to mix in is names and a start plan.
        let knows_none = matches!(subject, Subject::Exact(it) if !fcd_core::Feature::ALL.iter().any(|&each| it.supports(each)));
        let mixes = if knows_none { cases / 10 } else { cases };
        let plain = verify(subject, cases, seed);
        match plain.and_then(|tally| Ok((tally, verify_criteria(subject, mixes, seed)?))) {
            Ok((tally, mixed)) => {
                let known = tally.corrections;
                let small = tally.small;
                let random = tally.random;
                let seconds = began.elapsed().as_secs_f64();
                say(format!("{name:15} {known:11} {small:13} {random:7} {mixed:9} {seconds:8.1}"));
                assert_eq!([random, mixed], [cases, mixes], "too few random instances fit {name}");
            }
            Err(failure) => {
                let path = std::env::temp_dir().join(format!("fcd-failure-{name}.json"));
                std::fs::write(&path, failure.case.to_json()).unwrap();
                say(format!("{name:15} FAILED on {}: {}", path.display(), failure));
                failures.push(name);
            }
        }
    }
    assert!(failures.is_empty(), "{failures:?} disagree with the oracle");
}
