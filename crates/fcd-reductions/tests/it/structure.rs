use fcd_core::{Budget, Graph};
use fcd_reductions::{BalancedPartition, Error, Form, GridTiling, NaeFormula, Reduction};
use fcd_tree::Decomposition;

fn unit_graph(source: &impl Reduction) -> Graph {
    let graph = source.gadget(Form::Unit).unwrap().graph().clone();
    assert_eq!(source.vertex_count(Form::Unit), Ok(graph.vertex_count() as u64));
    assert!((0..graph.vertex_count()).all(|v| graph.unit_color(v).is_some()));
    graph
}

fn distances(graph: &Graph, start: usize) -> Vec<usize> {
    let mut distances = vec![usize::MAX; graph.vertex_count()];
    let mut queue = std::collections::VecDeque::from([(start, 0)]);
    while let Some((v, distance)) = queue.pop_front() {
        if distances[v] == usize::MAX {
            distances[v] = distance;
            queue.extend(graph.neighbors(v).map(|w| (w, distance + 1)));
        }
    }
    distances
}

fn is_forest(graph: &Graph) -> bool {
    graph.edge_count() + graph.components().0 == graph.vertex_count()
}

fn without(graph: &Graph, v: usize) -> Graph {
    let edges = graph.edges().filter(|&(a, b)| a != v && b != v);
    Graph::from_colors(vec!["a"; graph.vertex_count()], edges).unwrap()
}

/// A forest has pathwidth one exactly when no vertex has three neighbours that are no leaves.
fn has_pathwidth_one(graph: &Graph) -> bool {
    let inner_neighbors = |v| graph.neighbors(v).filter(|&w| graph.degree(w) > 1).count();
    is_forest(graph) && (0..graph.vertex_count()).all(|v| inner_neighbors(v) <= 2)
}

#[test]
fn a_bipartite_source_gives_a_bipartite_gadget() {
    let cube = (0..8).flat_map(|v| [1, 2, 4].map(|bit| (v, v ^ bit)));
    let plain = BalancedPartition::new(Graph::from_colors(["a"; 8], cube).unwrap());
    for (source, vertices, colors) in
        [(plain.clone(), 8, 1), (plain.with_anchors(0, 7).unwrap(), 16, 2)]
    {
        let graph = unit_graph(&source);
        let depth = distances(&graph, 0);
        assert!(graph.edges().all(|(u, v)| depth[u] % 2 != depth[v] % 2));
        assert_eq!((graph.vertex_count(), graph.color_count()), (vertices, colors));
    }
}

#[test]
fn a_tiling_gives_a_tree_of_diameter_four_and_pathwidth_two() {
    for side in [2, 3] {
        let source = GridTiling::random(side, 3, 3, 1).unwrap();
        let graph = unit_graph(&source);
        assert!(is_forest(&graph) && graph.components().0 == 1);
        let depth = distances(&graph, 0);
        let deepest = (0..depth.len()).max_by_key(|&v| depth[v]).unwrap();
        assert_eq!(distances(&graph, deepest).into_iter().max(), Some(4));
        assert!(!has_pathwidth_one(&graph) && has_pathwidth_one(&without(&graph, 0)));
        let k = source.gadget(Form::Contracted).unwrap().rules().k();
        assert_eq!(graph.color_count() + k, 4 * side * side + 4);
    }
}

#[test]
fn a_formula_gives_feedback_vertex_number_one_and_treewidth_two() {
    let graph = unit_graph(&NaeFormula::random(5, 10, 1).unwrap());
    assert!(!is_forest(&graph) && is_forest(&without(&graph, 0)));
    assert_eq!(Decomposition::compute(&graph, &Budget::default()).unwrap().width(), 2);
    assert_eq!(graph.color_count(), 5 + 10 + 3);
}

#[test]
fn gadgets_have_the_documented_sizes() {
    assert_eq!(NaeFormula::new(2, vec![[1, -1, 2]]).unwrap().vertex_count(Form::Unit), Ok(138));
    for (n, m, vertices) in
        [(3, 1, 230), (3, 4, 1076), (5, 10, 7419), (10, 20, 53_474), (20, 50, 567_729)]
    {
        let formula = NaeFormula::random(n, m, 1).unwrap();
        assert_eq!(formula.vertex_count(Form::Unit), Ok(vertices));
        assert_eq!(formula.vertex_count(Form::Contracted), Ok(2 * n as u64 + 2));
    }
    for (side, tiles, values, filler, colors, contracted, about) in [
        (2, 3, 2, 3640, 15, 13, 63_500),
        (2, 3, 3, 5460, 15, 13, 95_000),
        (2, 4, 4, 14_520, 15, 17, 228_000),
        (3, 3, 3, 10_860, 30, 28, 398_000),
        (3, 5, 5, 60_200, 30, 46, 1_860_000),
        (4, 5, 5, 100_200, 51, 81, 5_300_000),
    ] {
        let source = GridTiling::random(side, tiles, values, 1).unwrap();
        let gadget = source.gadget(Form::Contracted).unwrap();
        let graph = gadget.graph();
        assert_eq!(
            (graph.color_totals()[1], graph.color_count(), graph.vertex_count()),
            (filler, colors, contracted)
        );
        assert_eq!(source.vertex_count(Form::Unit), Ok(graph.total_size()));
        assert!(graph.total_size().abs_diff(about) < about / 50, "{}", graph.total_size());
    }
}

#[test]
fn size_is_known_before_anything_is_built() {
    let large = NaeFormula::random(1000, 2000, 1).unwrap();
    let vertices = large.gadget(Form::Contracted).unwrap().graph().total_size();
    let refusal = large.gadget(Form::Unit).unwrap_err();
    assert!(matches!(refusal, Error::UnitFormTooLarge { vertices: said, .. } if said == vertices));
    let cell: Vec<_> = (0..300).map(|y| [u32::MAX, y]).collect();
    let beyond = GridTiling::new(vec![vec![cell, vec![]], vec![vec![], vec![]]]).unwrap();
    assert_eq!(beyond.gadget(Form::Contracted), Err(Error::TooLarge));
}
