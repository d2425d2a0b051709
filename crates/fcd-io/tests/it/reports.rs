//! What a page says. `cargo xtask browser` tests how it behaves.

use fcd_core::{Budget, Graph, Instance, Objective, Plan, Rules, exhaustive};
use fcd_io::{Assignment, Dataset, FrontierPlot, Plot, Reader, Tradeoff};
use serde_json::{Value, json};

use crate::shapes::{map_of, rectangle};
use crate::{Folder, read};

/// A path with these red and blue counts, and the other fields of an instance.
fn path(counts: &[[u64; 2]], mut fields: Value) -> (Dataset, Instance) {
    let vertex = |[red, blue]: &[u64; 2]| json!({"counts": {"red": red, "blue": blue}, "size": 10});
    fields["vertices"] = counts.iter().map(vertex).collect();
    fields["edges"] = (1..counts.len()).map(|v| json!([v - 1, v])).collect();
    let dataset = read("path.json", fields.to_string()).unwrap();
    let instance = dataset.draft().to_instance().unwrap();
    (dataset, instance)
}

pub(crate) fn plan_of(
    dataset: &mut Dataset,
    labels: impl IntoIterator<Item = impl ToString>,
) -> Assignment {
    let rows =
        labels.into_iter().enumerate().map(|(v, label)| format!("{v},{}\n", label.to_string()));
    let csv = format!("id,district\n{}", rows.collect::<String>());
    dataset.read_plan(Folder::new().put("plan.csv", csv), None).unwrap()
}

/// The text of the element with this id, up to the end of its section, with `|` between parts.
fn text_of(page: &str, id: &str) -> String {
    let (_, rest) = page.split_once(&format!("id=\"{id}\"")).unwrap();
    let end =
        ["</section>", "</header>", "</details>"].iter().filter_map(|tag| rest.find(tag)).min();
    let texts =
        rest[..end.unwrap()].split('<').filter_map(|piece| Some(piece.split_once('>')?.1.trim()));
    texts.filter(|text| !text.is_empty()).collect::<Vec<_>>().join("|")
}

#[track_caller]
fn assert_says(page: &str, id: &str, expected: &str) {
    let text = text_of(page, id);
    assert!(text.contains(expected), "{text}");
}

const COUNTS: [[u64; 2]; 4] = [[50, 50], [52, 48], [90, 10], [60, 40]];

#[test]
fn the_verdict_claims_only_what_is_proved_of_this_plan() {
    for (objective, best, open) in [
        ("margin", "by more than 84. No plan", "has a worst margin below 84."),
        ("share", "by more than 28%. No plan", "has a worst margin below 28%."),
    ] {
        let (mut dataset, instance) = path(&COUNTS, json!({"k": 2, "objective": objective}));
        let outcome = exhaustive(&instance, &Budget::default());
        let page =
            |plan: &Assignment| Plot::new(&instance, plan).unwrap().with_outcome(&outcome).html();
        let proved = page(&outcome.plan().unwrap().into());
        for words in ["this plan is proved best", best] {
            assert_says(&proved, "verdict", words);
        }
        assert_says(&proved, "proof", "Why: ");
        let other = page(&plan_of(&mut dataset, [1, 1, 2, 2]));
        assert_says(&other, "verdict", "not proved best");
        assert_says(&other, "verdict", open);
    }
}

#[test]
fn close_districts_come_with_the_largest_margin() {
    let (_, instance) = path(&COUNTS, json!({"k": 2, "objective": "close", "min_size": 20}));
    let outcome = exhaustive(&instance, &Budget::default());
    let plan = outcome.plan().unwrap().into();
    let plot = Plot::new(&instance, &plan).unwrap().with_outcome(&outcome);
    let claim = "In 1 of the 2 districts, the leader is within 10% of the runner-up. The worst margin is 50%.";
    assert_says(&plot.html(), "verdict", claim);
    assert!(plot.svg().contains("worst margin 50% · 1 close (proved optimal)"));
}

#[test]
fn faults_name_districts_by_their_labels() {
    let (mut dataset, instance) = path(&COUNTS, json!({"k": 2}));
    let plan = plan_of(&mut dataset, ["North", "South", "North", ""]);
    let page = Plot::new(&instance, &plan).unwrap().with_lower_bound(84).html();
    assert_says(&page, "verdict", "breaks the rules|No district is given for 1 unit: 3.");
    assert_says(
        &page,
        "rules",
        "Connected|✗ NO|each district in one piece|District North is not connected: it has 2 pieces, the smaller at 2.",
    );

    assert!(!page.contains("class=\"key-figures\""), "an incomplete plan has no totals");
}

#[test]
fn a_district_without_votes_is_no_tie() {
    let (mut dataset, instance) = path(&[[5, 5], [0, 0]], json!({"k": 2}));
    let plan = plan_of(&mut dataset, ["even", "lake"]);
    let page = Plot::new(&instance, &plan).unwrap().html();
    assert_says(
        &page,
        "verdict",
        "No votes are counted in 1 district, which no colour wins and which is not close: lake.",
    );
    assert_says(&page, "districts", "even|1|10|+0.00%|5|5|0|0.00%|(tie)|yes");
    assert_says(&page, "districts", "lake|1|10|+0.00%|0|0|–|–|(no votes)|–");
}

#[test]
fn a_map_without_colours_shows_sizes() {
    let (mut dataset, instance) = path(&[[0, 0]; 4], json!({"k": 2}));
    let plan = plan_of(&mut dataset, [1, 2, 2, 2]);
    let plot = Plot::new(&instance, &plan).unwrap().with_lower_bound(0);
    let page = plot.html();
    assert_says(&page, "sizes", "1|10|-50.00%|2|30|+50.00%");
    assert!(!page.contains("Who wins") && !page.contains("<dt>worst margin"));
    for part in ["verdict", "districts"].map(|id| text_of(&page, id)) {
        assert!(!part.contains("margin") && !part.contains("votes"), "{part}");
    }
    assert!(!page.contains("id=\"by-color\"") && !plot.svg().contains("margin"));
}

/// Two regions, and a start plan that keeps them whole.
fn with_start() -> (Dataset, Instance) {
    let (dataset, instance) =
        path(&COUNTS, json!({"districts": [{"label": "A"}, {"label": "B"}], "k": 2}));
    let mut criteria = instance.rules().criteria().clone();
    criteria.start = vec![Some(0), Some(0), Some(1), Some(1)];
    let graph: Graph =
        instance.graph().clone().with_regions(["west", "west", "east", "east"].map(Some));
    (dataset, Instance::new(graph, Rules::new(2).with_criteria(criteria)).unwrap())
}

#[test]
fn a_change_is_shown_before_and_after() {
    let (mut dataset, instance) = with_start();
    let plan = plan_of(&mut dataset, ["A", "A", "A", "B"]);
    let page = Plot::new(&instance, &plan).unwrap().html();
    assert_says(&page, "change", "worst margin in %|50.00%|28.00%|worst margin|100|84");
    assert_says(
        &page,
        "change",
        "moved|0|10|range of sizes|0.00%|100.00%|split regions|0|1|splits|0|1",
    );
    assert_says(&page, "district-changes", "A|20|10|0|30|2.00% red|28.00% red|B|20|0|10|10");
    assert_says(&page, "moved", "1 unit moved");
    assert_says(&page, "splits", "1 of 2 regions is split");
    assert_says(&page, "splits", "east|1|A\u{A0}(10), B\u{A0}(10)");
}

#[test]
fn a_frontier_shows_any_objective_against_any_cost() {
    let (_, instance) = with_start();
    let plans =
        [vec![0, 0, 0, 1], vec![0, 0, 1, 1]].map(|plan| Plan::new(&instance, plan).unwrap());
    for (objective, tradeoff, bound, caption) in [
        (Objective::Share, Tradeoff::Moved, "lower bound 0.01%", "margin 28%, 10 moved"),
        (
            Objective::Close,
            Tradeoff::Splits,
            "upper bound 1",
            "0 close districts, worst margin 28%, 1 split",
        ),
        (Objective::Moved, Tradeoff::CutEdges, "lower bound 1", "10 moved, 1 cut edge"),
    ] {
        let plot = FrontierPlot::new(&instance, &plans).unwrap();
        let plot = plot.with_objective(objective, Some(1)).with_tradeoff(tradeoff);
        assert!(plot.svg().contains(bound), "{bound}");
        assert_says(&plot.html(), "plan-1", &format!("Plan 1: {caption}|A|A|A|B"));
    }
}

#[test]
fn a_large_map_is_drawn_in_blocks_that_hold_every_unit() {
    const SIDE: usize = 200;
    let square = |v: usize| {
        let [x, y] = [v % SIDE, v / SIDE].map(|at| at as f64);
        vec![vec![rectangle([x, y, x + 1.0, y + 1.0])]]
    };
    let map = map_of(None, &Vec::from_iter((0..SIDE * SIDE).map(square)));
    let mut dataset = Reader::default().read_from("-", map.as_bytes()).unwrap();
    let plan = plan_of(&mut dataset, (0..SIDE * SIDE).map(|v| usize::from(v % SIDE > v / SIDE)));
    let instance = Instance::new(dataset.graph().clone(), Rules::new(2)).unwrap();
    let plot = Plot::new(&instance, &plan).unwrap().with_dataset(&dataset);
    let page = plot.html();
    assert!(page.len() < 2_000_000 && plot.svg().len() < 50_000, "{}", page.len());

    let data = page.split_once("id=\"data\">").unwrap().1.split_once("</script>").unwrap().0;
    let data: Value = serde_json::from_str(data).unwrap();
    let mut sizes = [0; 2];
    for tile in data["tiles"].as_array().unwrap() {
        sizes[tile[2].as_u64().unwrap() as usize] +=
            tile[3].as_str().unwrap().parse::<usize>().unwrap();
    }
    assert_eq!(sizes, [SIDE * (SIDE + 1) / 2, SIDE * (SIDE - 1) / 2]);
}
