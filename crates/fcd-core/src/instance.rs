//! A graph together with the rules that a plan must keep.

use std::sync::Arc;

use crate::{Graph, ModelError};

/// The largest count minus the second largest. A missing count is 0.
///
/// ```
/// assert_eq!(fcd_core::margin_of_victory([3, 9, 7]), 2);
/// assert_eq!(fcd_core::margin_of_victory([4]), 4);
/// ```
#[inline]
pub fn margin_of_victory(counts: impl IntoIterator<Item = u64>) -> u64 {
    let (first, second) = counts
        .into_iter()
        .fold((0, 0), |(first, second), count| (count.max(first), count.min(first).max(second)));
    first - second
}

/// What a plan must keep to. All limits are inclusive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rules {
    k: usize,
    max_margin: Option<u64>,
    min_size: u64,
    max_size: Option<u64>,
}

impl Rules {
    /// Exactly `k` districts of size 1 or more, with the smallest margin possible.
    pub fn new(k: usize) -> Rules {
        Rules { k, max_margin: None, min_size: 1, max_size: None }
    }

    /// Sets the number of districts.
    #[must_use]
    pub fn with_k(self, k: usize) -> Rules {
        Rules { k, ..self }
    }

    /// Sets the margin allowed. `None` asks for the smallest possible.
    #[must_use]
    pub fn with_max_margin(self, max_margin: impl Into<Option<u64>>) -> Rules {
        Rules { max_margin: max_margin.into(), ..self }
    }

    /// Sets the smallest size of a district. Even with 0, a district has at least one vertex.
    #[must_use]
    pub fn with_min_size(self, min_size: u64) -> Rules {
        Rules { min_size, ..self }
    }

    /// Sets the largest size of a district. Below the smallest size, it leaves no plan.
    #[must_use]
    pub fn with_max_size(self, max_size: impl Into<Option<u64>>) -> Rules {
        Rules { max_size: max_size.into(), ..self }
    }

    /// The number of districts.
    pub fn k(&self) -> usize {
        self.k
    }

    /// The margin allowed, or `None` to find the smallest possible.
    pub fn max_margin(&self) -> Option<u64> {
        self.max_margin
    }

    /// The smallest size of a district.
    pub fn min_size(&self) -> u64 {
        self.min_size
    }

    /// The largest size of a district, if there is a limit.
    pub fn max_size(&self) -> Option<u64> {
        self.max_size
    }
}

/// A problem to solve. Clones share the graph.
#[derive(Clone, Debug, PartialEq)]
pub struct Instance {
    pub(crate) graph: Arc<Graph>,
    rules: Rules,
    name: Option<String>,
}

impl Instance {
    /// Pairs a graph with rules. Fails if they ask for no districts.
    pub fn new(graph: impl Into<Arc<Graph>>, rules: Rules) -> Result<Instance, ModelError> {
        if rules.k == 0 {
            return Err(ModelError::NoDistricts);
        }
        Ok(Instance { graph: graph.into(), rules, name: None })
    }

    /// Sets the label that results repeat.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Instance {
        Instance { name: Some(name.into()), ..self }
    }

    /// The same graph and name under other rules.
    pub fn with_rules(&self, rules: Rules) -> Result<Instance, ModelError> {
        Ok(Instance { name: self.name.clone(), ..Instance::new(self.graph.clone(), rules)? })
    }

    /// The same instance with another margin allowed. `None` asks for the smallest possible.
    #[must_use]
    pub fn with_max_margin(&self, max_margin: impl Into<Option<u64>>) -> Instance {
        Instance { rules: self.rules.clone().with_max_margin(max_margin), ..self.clone() }
    }

    /// The graph.
    #[inline]
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The rules.
    #[inline]
    pub fn rules(&self) -> &Rules {
        &self.rules
    }

    /// The label, if any.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }
}
