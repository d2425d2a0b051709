//! The one place where a graph is made from another, so that no property of a vertex is lost.

use super::Regions;
use crate::{Graph, GraphBuilder, ModelError};

const VALID: &str = "what is derived from a valid graph is valid";

impl Graph {
    /// The graph that `vertices` induce, numbered in their order, with all colours. A vertex without
    /// an id gets its old number as one.
    ///
    /// # Panics
    /// If a vertex does not exist or is listed twice.
    pub fn subgraph(&self, vertices: &[usize]) -> Graph {
        let mut places = vec![None; self.vertex_count()];
        for (place, &v) in vertices.iter().enumerate() {
            assert!(places[v].replace(place).is_none(), "vertex {v} is listed twice");
        }
        let builder = self.builder_with_colors();
        self.induced(builder, vertices, |_, color| color, |v| places[v])
    }

    /// The subgraph on a component, with only the colours that occur in it. `places` has each
    /// vertex's position in its own component, so that splitting a graph takes linear time.
    pub(crate) fn component(&self, vertices: &[usize], places: &[usize]) -> Graph {
        let rename = |builder: &mut GraphBuilder, color| builder.color(self.color_name(color));
        self.induced(Graph::builder(), vertices, rename, |v| Some(places[v]))
    }

    fn induced(
        &self,
        mut builder: GraphBuilder,
        vertices: &[usize],
        rename: impl Fn(&mut GraphBuilder, usize) -> usize,
        place_of: impl Fn(usize) -> Option<usize>,
    ) -> Graph {
        let mut counts = Vec::new();
        for &v in vertices {
            counts.clear();
            counts
                .extend(self.counts(v).map(|(color, count)| (rename(&mut builder, color), count)));
            let copy = builder.add_vertex(counts.iter().copied(), Some(self.size(v)));
            builder.set_id(copy, self.id(v));
            self.copy_properties(&[v], &mut builder, copy);
            let earlier = self.neighbors(v).filter_map(&place_of).filter(|&place| place < copy);
            for place in earlier {
                builder.add_edge(place, copy);
            }
        }
        builder.build().expect(VALID)
    }

    /// Merges the vertices of each group, which are numbered from 0 without gaps. A group takes the
    /// id of its vertex with the most neighbours, and a region only if all its vertices share it.
    pub(crate) fn contracted(&self, group_of: &[usize]) -> Graph {
        let mut builder = self.builder_with_colors();
        let mut by_group: Vec<usize> = (0..group_of.len()).collect();
        by_group.sort_by_key(|&v| group_of[v]);
        for members in by_group.chunk_by(|&u, &v| group_of[u] == group_of[v]) {
            let size = members.iter().map(|&v| self.size(v)).sum();
            let group =
                builder.add_vertex(members.iter().flat_map(|&v| self.counts(v)), Some(size));
            let hub = members.iter().max_by_key(|&&v| self.degree(v)).unwrap_or(&members[0]);
            builder.set_id(group, self.id(*hub));
            self.copy_properties(members, &mut builder, group);
        }
        for (u, v) in self.edges().filter(|&(u, v)| group_of[u] != group_of[v]) {
            builder.add_edge(group_of[u], group_of[v]);
        }
        builder.build().expect(VALID)
    }

    /// The same vertices with these edges in place of the old ones.
    pub fn with_edges(
        &self,
        edges: impl IntoIterator<Item = (usize, usize)>,
    ) -> Result<Graph, ModelError> {
        let mut builder = self.recolored(|name| Some(name.to_owned()));
        for (u, v) in edges {
            builder.add_edge(u, v);
        }
        builder.build()
    }

    /// The same graph with its colours renamed. Those with one name merge, and those with none go.
    pub fn with_color_names(&self, rename: impl FnMut(&str) -> Option<String>) -> Graph {
        let mut builder = self.recolored(rename);
        for (u, v) in self.edges() {
            builder.add_edge(u, v);
        }
        builder.build().expect(VALID)
    }

    /// The same graph with these regions, one for each vertex, in place of the old ones.
    pub fn with_regions<'a>(self, regions: impl IntoIterator<Item = Option<&'a str>>) -> Graph {
        let regions = Regions::named(regions.into_iter().take(self.vertex_count()));
        Graph { regions, ..self }
    }

    /// The same graph with these regions of another kind, one for each vertex.
    pub fn with_regions_of_kind<'a>(
        mut self,
        kind: &str,
        regions: impl IntoIterator<Item = Option<&'a str>>,
    ) -> Graph {
        let regions = Regions::named(regions.into_iter().take(self.vertex_count()));
        self.other_regions.insert(kind.to_owned(), regions);
        self
    }

    /// The same graph with only the edges between vertices of one class.
    pub fn cut_between<C: PartialEq>(&self, class: impl Fn(usize) -> C) -> Graph {
        self.with_edges(self.edges().filter(|&(u, v)| class(u) == class(v))).expect(VALID)
    }

    /// The same graph with these positions, one for each vertex.
    pub fn with_positions(self, positions: impl IntoIterator<Item = [f64; 2]>) -> Graph {
        let positions = positions.into_iter().take(self.vertex_count()).map(Some).collect();
        Graph { positions, ..self }
    }

    /// The same graph with this attribute, one value for each vertex.
    pub fn with_attribute(mut self, name: &str, values: Vec<u64>) -> Result<Graph, ModelError> {
        self.attributes.insert(name.to_owned(), values);
        self.finish_attributes()?;
        Ok(self)
    }

    /// Every vertex, and no edges.
    fn recolored(&self, mut rename: impl FnMut(&str) -> Option<String>) -> GraphBuilder {
        let mut builder = Graph::builder();
        let names = self.color_names.iter();
        let colors: Vec<_> = names.map(|name| Some(builder.color(&rename(name)?))).collect();
        for v in 0..self.vertex_count() {
            let counts = self.counts(v).filter_map(|(color, count)| Some((colors[color]?, count)));
            builder.add_vertex(counts, Some(self.size(v)));
            if let Some(id) = self.given_id(v) {
                builder.set_id(v, id);
            }
            self.copy_properties(&[v], &mut builder, v);
        }
        builder
    }

    fn builder_with_colors(&self) -> GraphBuilder {
        let mut builder = Graph::builder();
        for name in &self.color_names {
            builder.color(name);
        }
        builder
    }

    /// Gives `copy` all that `members` have beside their counts, sizes and ids.
    fn copy_properties(&self, members: &[usize], builder: &mut GraphBuilder, copy: usize) {
        if let Some(position) = self.position(members[0]) {
            builder.set_position(copy, position);
        }
        if let Some(name) = self.regions.shared_by(members) {
            builder.set_region(copy, name);
        }
        for (kind, regions) in &self.other_regions {
            if let Some(name) = regions.shared_by(members) {
                builder.set_region_of_kind(copy, kind, name);
            }
        }
        for (name, values) in &self.attributes {
            builder.set_attribute(copy, name, members.iter().map(|&v| values[v]).sum());
        }
    }
}

impl Graph {
    /// The colours' names, in order.
    pub fn color_names(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        (0..self.color_count()).map(|color| self.color_name(color))
    }

    /// The count of one colour at `v`.
    pub fn count(&self, v: usize, color: usize) -> u64 {
        self.counts(v).find(|&(each, _)| each == color).map_or(0, |(_, count)| count)
    }

    /// The sum of the counts of `v`.
    pub fn votes(&self, v: usize) -> u64 {
        self.counts(v).map(|(_, count)| count).sum()
    }

    /// The count of `color` at `v`, less that of its strongest rival there. A district's runner-up has no
    /// more than those rivals have together, so its margin is at least the sum of these.
    pub fn sure_lead(&self, v: usize, color: usize) -> i64 {
        let rivals = self.counts(v).filter(|&(other, _)| other != color);
        self.count(v, color) as i64 - rivals.map(|(_, count)| count as i64).max().unwrap_or(0)
    }
}
