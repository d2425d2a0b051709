//! Instance files hold every criterion, in each encoding.

use std::collections::BTreeMap;

use fcd_core::{Draft, Instance};
use fcd_testkit::{assert_law, draw, random_mix};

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
