//! A graph together with the rules that a plan must keep.

use std::sync::Arc;

use crate::{Graph, ModelError, Rules, Sites};

/// A problem to solve. Clones share the graph.
#[derive(Clone, Debug, PartialEq)]
pub struct Instance {
    pub(crate) graph: Arc<Graph>,
    rules: Rules,
    name: Option<String>,
    sites: Option<Arc<Sites>>,
}

impl Instance {
    /// Pairs a graph with rules. Fails if they ask for no districts, or their criteria do not fit.
    pub fn new(graph: impl Into<Arc<Graph>>, rules: Rules) -> Result<Instance, ModelError> {
        let graph = graph.into();
        rules.validate(&graph)?;
        let sites = Sites::new(&graph, rules.criteria()).map_err(ModelError::BadCriteria)?;
        Ok(Instance { graph, rules, name: None, sites: sites.map(Arc::new) })
    }

    /// Sets the label that results repeat.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Instance {
        Instance { name: Some(name.into()), ..self }
    }

    /// The same graph and name under other rules.
    pub fn with_rules(&self, rules: Rules) -> Result<Instance, ModelError> {
        let (new, old) = (rules.criteria(), self.rules.criteria());
        let has_same_travel =
            new.travel == old.travel && (new.travel.is_empty() || new.districts == old.districts);
        if has_same_travel && new.sites().eq(old.sites()) {
            rules.validate(&self.graph)?;
            return Ok(Instance {
                graph: self.graph.clone(),
                rules,
                name: self.name.clone(),
                sites: self.sites.clone(),
            });
        }
        Ok(Instance { name: self.name.clone(), ..Instance::new(self.graph.clone(), rules)? })
    }

    /// The same instance with another margin allowed. `None` asks for the smallest possible.
    #[must_use]
    pub fn with_max_margin(&self, max_margin: impl Into<Option<u64>>) -> Instance {
        Instance { rules: self.rules.clone().with_max_margin(max_margin), ..self.clone() }
    }

    /// The same graph under the [relaxed](Rules::relaxed) rules.
    #[must_use]
    pub fn relaxed(&self) -> Instance {
        Instance { graph: self.graph.clone(), rules: self.rules.relaxed(), name: None, sites: None }
    }

    /// The rules in words, as every report states them.
    pub fn rules_in_words(&self) -> String {
        self.rules.in_words(self.margin_rule())
    }

    /// Without colours every margin is 0, and a limit on it only says that any plan will do.
    pub(crate) fn margin_rule(&self) -> Option<u64> {
        self.rules.max_margin().filter(|_| self.graph.color_count() > 0)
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

    /// The sites, if any district has one.
    #[inline]
    pub fn sites(&self) -> Option<&Arc<Sites>> {
        self.sites.as_ref()
    }

    /// The label, if any.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }
}
