//! Several jobs on one open map.

use std::sync::{Arc, Mutex};

use fcd_api::{Front, Map, Plan, Request};
use fcd_core::{Budget, Progress};
use serde_json::json;

fn town() -> Map {
    let request = Request::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/town.geojson"));
    let request = request.with("counts", ["blue", "orange"]).unwrap().with("size", "population");
    fcd_api::open(
        &request.unwrap().with("shape", "none").unwrap().with("accept", "blank-regions").unwrap(),
    )
    .unwrap()
}

#[test]
fn jobs_run_side_by_side_with_their_own_rules_and_warnings() {
    let town = town().with("tolerance", "10%").unwrap();
    let solve = |k: usize| {
        let map = town.with("k", k).unwrap();
        // Most units have no school, which only this job is told.
        let map = if k == 3 { map.with("region", "school").unwrap() } else { map };
        map.solve().unwrap()
    };
    let answers = std::thread::scope(|scope| {
        [2, 3, 4].map(|k| scope.spawn(move || solve(k))).map(|job| job.join().unwrap())
    });
    for (answer, k) in answers.iter().zip(2..) {
        assert_eq!((answer.status(), answer.plan().unwrap().labels().len()), ("optimal", k));
        assert_eq!(answer.warnings().is_empty(), k != 3, "{:?}", answer.warnings());
    }
    assert!(town.solve().unwrap_err().to_string().contains("number of districts"));
}

#[test]
fn an_option_of_reading_cannot_change() {
    let refusal = town().with("size", "pupils").unwrap_err().to_string();
    assert!(refusal.contains("open already"), "{refusal}");
}

struct Listener(Arc<Mutex<Vec<Progress>>>);

impl Front for Listener {
    fn solving(&self, budget: Budget) -> Budget {
        let heard = self.0.clone();
        budget.with_progress(move |progress| heard.lock().unwrap().push(progress))
    }
}

#[test]
fn progress_carries_whole_plans_even_where_a_smaller_map_is_solved() {
    let rules = town().with("tolerance", "15%").unwrap().with("start_column", "council").unwrap();
    let rules = rules.with("lock", ["D"]).unwrap().with("time_limit", 2).unwrap();
    let heard = Arc::new(Mutex::new(Vec::new()));
    let found = rules.clone().with_front(Arc::new(Listener(Arc::clone(&heard)))).solve().unwrap();
    let labels = found.plan().unwrap().labels().to_vec();
    let heard = heard.lock().unwrap();
    assert!(heard.iter().filter(|progress| progress.assignment.is_some()).count() > 1);
    for Progress { assignment, value, .. } in heard.iter() {
        let Some(assignment) = assignment else { continue };
        let plan =
            fcd_api::Assignment::from_labels(assignment.iter().map(|&it| Some(labels[it].clone())));
        let verdict = json!(rules.check([Plan::Given(plan)]).unwrap());
        assert_eq!([&verdict["valid"], &verdict["margin"]], [&json!(true), &json!(value)]);
    }
}

#[test]
fn pins_and_capacities_need_no_file() {
    let mut small = fcd_core::NamedDistrict::new("Small");
    small.max_size = Some(20_000);
    let districts = [small, fcd_core::NamedDistrict::new("Large")];
    let map = town().with_districts(districts).unwrap().with("max_margin", "100%").unwrap();
    let pinned = map.with_allowed([(7, "small".into()), (200, "Large".into())]).unwrap();
    let found = pinned.solve().unwrap();
    let labels = found.plan().unwrap().by_vertex();
    assert_eq!([labels[7].as_deref(), labels[200].as_deref()], [Some("Small"), Some("Large")]);
    assert!(json!(found)["districts"][1]["size"].as_u64().unwrap() <= 20_000);
    assert!(map.with_allowed([(300, "Small".into())]).unwrap().solve().is_err());
}
