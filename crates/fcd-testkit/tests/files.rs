//! Instance files hold every criterion, in each encoding.

use std::collections::BTreeMap;

use fcd_core::{Criteria, Draft, Instance};
use fcd_testkit::{Case, assert_law, draw, random_case, random_mix};
use serde_json::Value;

/// All that an instance says, by names, since a file may number colours and regions afresh.
fn contents(instance: &Instance) -> String {
    let graph = instance.graph();
    let vertex = |v: usize| {
        let counts: BTreeMap<_, _> =
            graph.counts(v).map(|(color, count)| (graph.color_name(color), count)).collect();
        (graph.size(v), counts, graph.region(v).map(|region| graph.region_name(region)))
    };
    let vertices: Vec<_> = (0..graph.vertex_count()).map(vertex).collect();
    let attributes = ["group", "total"].map(|name| graph.attribute(name));
    let edges: Vec<_> = graph.edges().collect();
    format!("{:?}", (instance.rules(), vertices, attributes, edges))
}

fn format_of(case: &Case) -> Value {
    serde_json::from_str::<Value>(&case.to_json()).unwrap()["format"].take()
}

#[test]
fn every_mix_of_criteria_survives_json_and_messagepack() {
    let mut cases = draw(1000, |rng| random_mix(rng, 8, &|_| true));
    // A file whose smallest size is above its largest is refused as a slip.
    cases.retain(|case| case.rules.max_size().is_none_or(|max| case.rules.min_size() <= max));
    assert_law(&cases, |case| {
        let instance = case.instance();
        let packed = rmp_serde::to_vec_named(&instance).unwrap();
        let drafts: [Draft; 2] = [
            serde_json::from_str(&case.to_json()).map_err(|error| error.to_string())?,
            rmp_serde::from_slice(&packed).map_err(|error| error.to_string())?,
        ];
        let copies = drafts.map(|draft| draft.to_instance().map(|copy| contents(&copy)));
        let kept = copies.iter().all(|copy| *copy == Some(contents(&instance)));
        if kept { Ok(()) } else { Err(format!("it came back as {copies:?}")) }
    });
}

#[test]
fn a_file_is_of_format_2_only_if_it_uses_something_new() {
    for plain in draw(50, |rng| random_case(rng, 8)) {
        assert_eq!(format_of(&plain), 1);
        let mut cases = [plain.clone(), plain.clone(), plain.clone()];
        let mut criteria = Criteria::default();
        criteria.max_cut_edges = Some(3);
        cases[0].rules = plain.rules.with_criteria(criteria);
        cases[1].regions[0] = Some(0);
        cases[2].groups[0] = Some([0, 0]);
        assert_eq!(cases.each_ref().map(format_of), [2; 3]);
    }
}
