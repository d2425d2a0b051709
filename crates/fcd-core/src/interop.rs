//! Conversion from and to petgraph.

use petgraph::graph::{NodeIndex, UnGraph};
use petgraph::visit::{EdgeRef, IntoEdgeReferences, IntoNodeReferences, NodeIndexable, NodeRef};

use crate::{Graph, GraphBuilder, ModelError};

impl Graph {
    /// Copies any petgraph graph, ignoring the direction of its edges. `add_vertex` adds one node's
    /// vertex to the builder and returns its number.
    ///
    /// ```
    /// let mut source = petgraph::graph::UnGraph::<&str, ()>::new_undirected();
    /// let (a, b) = (source.add_node("red"), source.add_node("blue"));
    /// source.add_edge(a, b, ());
    ///
    /// let graph = fcd_core::Graph::from_petgraph(&source, |to, color| to.add_unit_vertex(color))?;
    /// assert!(graph.has_edge(0, 1));
    /// assert_eq!(graph.to_petgraph().edge_count(), 1);
    /// # Ok::<(), fcd_core::ModelError>(())
    /// ```
    pub fn from_petgraph<G>(
        source: G,
        mut add_vertex: impl FnMut(&mut GraphBuilder, &G::NodeWeight) -> usize,
    ) -> Result<Graph, ModelError>
    where
        G: IntoNodeReferences + IntoEdgeReferences + NodeIndexable,
    {
        let mut builder = Graph::builder();
        let mut vertex_of = vec![usize::MAX; source.node_bound()];
        for node in source.node_references() {
            vertex_of[source.to_index(node.id())] = add_vertex(&mut builder, node.weight());
        }
        for edge in source.edge_references() {
            let [u, v] = [edge.source(), edge.target()].map(|end| vertex_of[source.to_index(end)]);
            builder.add_edge(u, v);
        }
        builder.build()
    }

    /// The structure as a petgraph graph. Each node's index and weight is the vertex's number.
    pub fn to_petgraph(&self) -> UnGraph<usize, ()> {
        let mut copy = UnGraph::with_capacity(self.vertex_count(), self.edge_count());
        for v in 0..self.vertex_count() {
            copy.add_node(v);
        }
        for (u, v) in self.edges() {
            copy.add_edge(NodeIndex::new(u), NodeIndex::new(v), ());
        }
        copy
    }
}
