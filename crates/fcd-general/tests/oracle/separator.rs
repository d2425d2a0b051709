//! The separator bound on graphs with bottlenecks, against the optimum that `branch` proves.

use std::sync::atomic::{AtomicUsize, Ordering};

use fcd_core::toolkit::{Incumbent, Meter};
use fcd_core::{Algorithm, Budget, Objective, Rules, Status};
use fcd_general::{Branch, SeparatorBound, apply_quick_proofs};
use fcd_testkit::{Case, assert_law, certificate_holds, changed, draw, forgeries_fail, result_of};
use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_pcg::Pcg64Mcg;

/// Two grids that lean opposite ways, so that the whole map is nearly tied, with two or three bridges
/// between them. With one bridge the bound on peninsulas would do.
fn two_towns(rng: &mut Pcg64Mcg) -> Case {
    let (rows, columns) = (3, rng.random_range(3..=4));
    let half = rows * columns;
    let colors = *[2, 2, 3].choose(rng).expect("not empty");
    let mut edges = Vec::new();
    for v in 0..2 * half {
        edges.extend((v % columns > 0).then(|| (v - 1, v)));
        edges.extend((v % half >= columns).then(|| (v - columns, v)));
    }
    // Bridges that share an end would be one, so each has a row of its own.
    for row in 0..*[2, 2, 2, 3].choose(rng).expect("not empty") {
        edges.push((row * columns + columns - 1, half + row * columns));
    }
    let unit = *[1, 1, 1000, 1 << 45].choose(rng).expect("not empty");
    // With equal sizes and little noise the bound is often the optimum, so one too high would show.
    let is_even = rng.random_bool(0.5);
    let lean = rng.random_range(4..12);
    let noise = if is_even { rng.random_range(0..=1) } else { 4 * unit };
    let mut count = |v: usize, color: usize| {
        let own = if color == v / half { lean } else { 0 };
        own * unit + rng.random_range(0..=noise)
    };
    let counts =
        (0..2 * half).map(|v| (0..colors).map(|color| count(v, color)).collect()).collect();
    let smallest = if is_even { 4 } else { rng.random_range(0..=3) };
    let sizes: Vec<u64> = (0..2 * half).map(|_| rng.random_range(smallest..=4)).collect();
    let k = if is_even { 2 * half / rng.random_range(2..=3) } else { rng.random_range(5..=8) };
    let even = sizes.iter().sum::<u64>() / k as u64;
    let [below, above] = [2, 3].map(|most| if is_even { 0 } else { rng.random_range(1..=most) });
    let rules = Rules::new(k).with_min_size(even.saturating_sub(below)).with_max_size(even + above);
    Case::new(counts, sizes, edges, rules)
}

/// Whether the lead in a separator's sentence is what is absorbed, what is relieved, and a rest.
fn adds_up(proof: &str) -> bool {
    let after = |words: &str| {
        let number = proof.split_once(words).unwrap().1.split(' ').next().unwrap();
        number.replace(',', "").parse::<i64>().unwrap()
    };
    let rest = after("leaves ");
    rest > 0
        && after("leads by ") == after("absorbs ") + after("no more than ") + rest
        && !proof.contains(" 1 districts")
}

/// Of the cases that have a plan: all, those where the bound beats the quick ones, and those where it
/// is within 1% of the optimum too.
fn tally(objective: Objective) -> [usize; 3] {
    let counts = [0; 3].map(AtomicUsize::new);
    assert_law(&draw(150, two_towns), |case| {
        let instance = case.instance();
        let budget = Budget::default();
        let instance =
            instance.with_rules(case.rules.clone().with_objective(Some(objective))).unwrap();
        let truth = Branch.solve(&instance, &budget).unwrap();
        let Some(best) = truth.value() else { return Ok(()) };
        assert_eq!(truth.status(), Status::Optimal);

        let mut incumbent = Incumbent::new(&instance, &budget, "bounds");
        apply_quick_proofs(&mut incumbent).unwrap();
        let quick = incumbent.lower_bound();
        if let Some(mut separators) = SeparatorBound::new(&incumbent) {
            separators.work(&mut incumbent, u64::MAX, &mut Meter::new(&budget)).unwrap();
        }
        let bound = incumbent.lower_bound();
        for (count, holds) in
            counts.iter().zip([true, bound > quick, bound > quick && bound >= best - best / 100])
        {
            count.fetch_add(holds.into(), Ordering::Relaxed);
        }
        if bound > best {
            return Err(format!("{:?} is above {best}", incumbent.bound()));
        }
        let outcome = incumbent.finish(None);
        assert!(bound == quick || adds_up(outcome.proof().unwrap()), "{:?}", outcome.proof());
        certificate_holds(&instance, &outcome, Some(best))?;
        let other = changed(case).instance();
        let other =
            other.with_rules(other.rules().clone().with_objective(Some(objective))).unwrap();
        let certificate = &result_of(&instance, &outcome)["certificate"];
        assert!(certificate.is_object());
        let best = Branch.solve(&other, &budget).unwrap().value();
        best.map_or(Ok(()), |best| forgeries_fail(&other, certificate, best))
    });
    counts.map(AtomicUsize::into_inner)
}

#[test]
fn the_bound_is_true_and_often_the_best_one() {
    for objective in [Objective::Margin, Objective::Share] {
        let [all, decides, tight] = tally(objective);
        println!(
            "{objective}: of {all} cases it is the best bound on {decides}, and tight on {tight}"
        );
        assert!(decides > all / 2, "{objective}: it decides only {decides} of {all}");
        assert!(tight > all / 20, "{objective}: it is tight on only {tight} of {all}");
    }
}
