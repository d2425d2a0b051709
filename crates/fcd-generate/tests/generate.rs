//! The generators give what they promise.

use std::collections::BTreeSet;

use fcd_generate::{Family, Recipe, town};

#[test]
fn every_family_is_connected_and_repeatable_at_every_size() {
    for &family in Family::ALL {
        for n in family.min_vertices()..60 {
            let recipe = Recipe::new(family, n).with_colors(3).with_seed(n as u64);
            let graph = recipe.graph().unwrap();
            assert_eq!((graph.vertex_count(), graph.components().0), (n, 1), "{family:?}");
            assert_eq!(graph, recipe.graph().unwrap());
        }
    }
}

#[test]
fn planted_plans_are_valid_and_nearly_tied() {
    for &family in Family::ALL {
        for k in 1..=20 {
            let (instance, plan) = Recipe::new(family, 20).with_seed(k as u64).planted(k).unwrap();
            assert!(fcd_core::check(&instance, plan.assignment()).is_valid());
            assert!(plan.margin() <= 1);
        }
    }
}

#[test]
fn impossible_requests_are_refused() {
    let error = Recipe::new(Family::Cycle, 2).graph().unwrap_err();
    assert_eq!(error.to_string(), "the number of vertices must be from 3 to 50000000, not 2");
    assert!(Recipe::new(Family::Path, 3).planted(4).is_err());
    assert!(Recipe::new(Family::Path, 3).with_colors(0).graph().is_err());
    assert!(town(0, 0).is_err());
}

#[test]
fn precincts_are_neighbours_exactly_when_they_share_a_side() {
    for (precincts, seed) in [(1, 0), (2, 1), (17, 2), (300, 3)] {
        let town = town(precincts, seed).unwrap();
        assert_eq!((town.graph().vertex_count(), town.graph().components().0), (precincts, 1));
        for u in 0..precincts {
            for v in 0..u {
                let shared = town.outline(u).iter().filter(|p| town.outline(v).contains(p)).count();
                assert_eq!(shared >= 2, town.graph().has_edge(u, v));
            }
        }
    }
}

#[test]
fn wards_and_council_districts_are_connected_and_nested_in_a_town_of_any_size() {
    for precincts in (1..40).chain([300, 3000]) {
        let town = town(precincts, precincts as u64).unwrap();
        let graph = town.graph();
        let columns = town.columns();
        let column = |name: &str| &columns.iter().find(|column| column.0 == name).unwrap().1;
        let distinct = |name: &str| {
            column(name).iter().flatten().map(ToString::to_string).collect::<BTreeSet<_>>().len()
        };
        let inner = |name: &'static str| {
            graph.edges().filter(move |&(u, v)| column(name)[u] == column(name)[v])
        };
        for name in ["ward", "council"] {
            assert_eq!(graph.with_edges(inner(name)).unwrap().components().0, distinct(name));
        }
        assert!(inner("ward").all(|(u, v)| column("council")[u] == column("council")[v]));
        assert_eq!([distinct("council"), distinct("school")], [5, 4].map(|n| precincts.min(n)));
    }
}
