//! An instance as a file states it, where any rule may still be open.

use std::sync::Arc;

use crate::{Criteria, Graph, Instance, ModelError, Rules};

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
    /// The objective and the rules beyond the paper's.
    pub criteria: Criteria,
}

impl Draft {
    /// A graph with no rules yet.
    pub fn new(graph: impl Into<Arc<Graph>>) -> Draft {
        Draft {
            graph: graph.into(),
            name: None,
            k: None,
            max_margin: None,
            min_size: None,
            max_size: None,
            criteria: Criteria::default(),
        }
    }

    /// `k` or, without it, the number of named districts, if there are any.
    pub fn district_count(&self) -> Option<usize> {
        self.k.or(Some(self.criteria.districts.len()).filter(|&named| named > 0))
    }

    /// The instance, with defaults for the open rules. `None` unless `k` is 1 or more and the
    /// criteria fit; `Instance::try_from` says what is wrong.
    pub fn to_instance(&self) -> Option<Instance> {
        Instance::try_from(self).ok()
    }
}

impl TryFrom<&Draft> for Instance {
    type Error = ModelError;

    fn try_from(draft: &Draft) -> Result<Instance, ModelError> {
        let rules = Rules::new(draft.district_count().unwrap_or(0))
            .with_max_margin(draft.max_margin)
            .with_min_size(draft.min_size.unwrap_or(1))
            .with_max_size(draft.max_size)
            .with_criteria(draft.criteria.clone());
        let instance = Instance::new(draft.graph.clone(), rules)?;
        Ok(match &draft.name {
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
            criteria: rules.criteria().clone(),
        }
    }
}
