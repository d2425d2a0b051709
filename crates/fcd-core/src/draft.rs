//! An instance as a file states it, where any rule may still be open.

use std::sync::Arc;

use crate::{Graph, Instance, Rules};

/// A graph with the rules given so far. Unlike an [`Instance`], it need not have a `k`.
///
/// Both types have the same serde form, which is the instance file format.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Draft {
    /// The graph.
    pub graph: Arc<Graph>,
    /// The label that results repeat.
    pub name: Option<String>,
    /// The number of districts.
    pub k: Option<usize>,
    /// The margin allowed.
    pub max_margin: Option<u64>,
    /// The smallest size of a district.
    pub min_size: Option<u64>,
    /// The largest size of a district.
    pub max_size: Option<u64>,
}

impl Draft {
    /// A graph with no rules yet.
    pub fn new(graph: impl Into<Arc<Graph>>) -> Draft {
        let graph = graph.into();
        Draft { graph, name: None, k: None, max_margin: None, min_size: None, max_size: None }
    }

    /// The instance, with defaults for the open rules. `None` unless `k` is 1 or more.
    pub fn to_instance(&self) -> Option<Instance> {
        let rules = Rules::new(self.k?)
            .with_max_margin(self.max_margin)
            .with_min_size(self.min_size.unwrap_or(1))
            .with_max_size(self.max_size);
        let instance = Instance::new(self.graph.clone(), rules).ok()?;
        Some(match &self.name {
            Some(name) => instance.with_name(name),
            None => instance,
        })
    }
}

impl From<&Instance> for Draft {
    fn from(instance: &Instance) -> Draft {
        let rules = instance.rules();
        Draft {
            graph: instance.graph.clone(),
            name: instance.name().map(String::from),
            k: Some(rules.k()),
            max_margin: rules.max_margin(),
            min_size: Some(rules.min_size()).filter(|&size| size != 1),
            max_size: rules.max_size(),
        }
    }
}
