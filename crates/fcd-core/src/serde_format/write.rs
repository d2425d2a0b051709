//! Writes an instance.

use serde::ser::{Serialize, SerializeMap, SerializeSeq, Serializer};

use super::FORMAT;
use crate::{Draft, Graph, Id, Instance};

/// Up to this many colours, a weighted vertex lists its zeros too, which keeps the colours' order.
const FEW_COLORS: usize = 8;

impl Serialize for Instance {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Draft::from(self).serialize(serializer)
    }
}

impl Serialize for Draft {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let rules = [
            ("k", self.k.map(|k| k as u64)),
            ("max_margin", self.max_margin),
            ("min_size", self.min_size),
            ("max_size", self.max_size),
        ];
        let given = || rules.iter().filter_map(|&(key, value)| Some((key, value?)));
        let fields = 3 + usize::from(self.name.is_some()) + given().count();
        let mut map = serializer.serialize_map(Some(fields))?;
        map.serialize_entry("format", &FORMAT)?;
        if let Some(name) = &self.name {
            map.serialize_entry("name", name)?;
        }
        given().try_for_each(|(key, value)| map.serialize_entry(key, &value))?;
        map.serialize_entry("vertices", &Vertices(&self.graph))?;
        map.serialize_entry("edges", &Edges(&self.graph))?;
        map.end()
    }
}

impl Serialize for Id<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Id::Number(number) => serializer.serialize_i64(number),
            Id::Text(text) => serializer.serialize_str(text),
        }
    }
}

struct Vertices<'a>(&'a Graph);

impl Serialize for Vertices<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq((0..self.0.vertex_count()).map(|v| Vertex(self.0, v)))
    }
}

struct Edges<'a>(&'a Graph);

impl Serialize for Edges<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut list = serializer.serialize_seq(Some(self.0.edge_count()))?;
        self.0.edges().try_for_each(|edge| list.serialize_element(&edge))?;
        list.end()
    }
}

struct Vertex<'a>(&'a Graph, usize);

impl Serialize for Vertex<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Vertex(graph, v) = *self;
        let (id, position) = (graph.given_id(v), graph.position(v));
        let color = graph.unit_color(v).map(|color| graph.color_name(color));
        if let (Some(color), None, None) = (color, id, position) {
            return serializer.serialize_str(color);
        }
        let fields = usize::from(id.is_some())
            + if color.is_some() { 1 } else { 2 }
            + if position.is_some() { 2 } else { 0 };
        let mut map = serializer.serialize_map(Some(fields))?;
        if let Some(id) = id {
            map.serialize_entry("id", &id)?;
        }
        if let Some(color) = color {
            map.serialize_entry("color", color)?;
        } else {
            map.serialize_entry("counts", &Counts(graph, v))?;
            map.serialize_entry("size", &graph.size(v))?;
        }
        if let Some([x, y]) = position {
            map.serialize_entry("x", &x)?;
            map.serialize_entry("y", &y)?;
        }
        map.end()
    }
}

struct Counts<'a>(&'a Graph, usize);

impl Serialize for Counts<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Counts(graph, v) = *self;
        let named = |(color, count)| (graph.color_name(color), count);
        if graph.color_count() > FEW_COLORS {
            return serializer.collect_map(graph.counts(v).map(named));
        }
        let mut all = [0; FEW_COLORS];
        graph.counts(v).for_each(|(color, count)| all[color] = count);
        serializer.collect_map(all.into_iter().take(graph.color_count()).enumerate().map(named))
    }
}
