//! A gadget whose leaves are only counted, from which both forms are built.

use fcd_core::{Graph, Instance, Rules, check};

use crate::{Error, Form, MAX_VERTICES};

/// The inner vertices all have colour 0.
pub(crate) struct Sketch {
    name: &'static str,
    rules: Rules,
    colors: Vec<String>,
    /// For each inner vertex, its leaves as (colour, number).
    leaves: Vec<Vec<(usize, u64)>>,
    pub(crate) edges: Vec<(usize, usize)>,
    unit_vertices: u64,
}

impl Sketch {
    pub(crate) fn new(
        name: &'static str,
        rules: Rules,
        inner_color: &str,
        inner: usize,
    ) -> Result<Sketch, Error> {
        if inner > MAX_VERTICES {
            return Err(Error::TooLarge);
        }
        let colors = vec![inner_color.to_owned()];
        let leaves = vec![Vec::new(); inner];
        Ok(Sketch { name, rules, colors, leaves, edges: Vec::new(), unit_vertices: inner as u64 })
    }

    pub(crate) fn add_color(&mut self, name: impl Into<String>) -> usize {
        self.colors.push(name.into());
        self.colors.len() - 1
    }

    pub(crate) fn add_leaves(&mut self, v: usize, color: usize, number: u128) -> Result<(), Error> {
        let total = u64::try_from(number.saturating_add(self.unit_vertices.into())).ok();
        self.unit_vertices =
            total.filter(|&total| total <= Graph::MAX_TOTAL).ok_or(Error::TooLarge)?;
        self.leaves[v].push((color, number as u64));
        Ok(())
    }

    pub(crate) fn vertex_count(&self, form: Form) -> u64 {
        match form {
            Form::Unit => self.unit_vertices,
            Form::Contracted => self.leaves.len() as u64,
        }
    }

    /// The neighbour and the colour of each vertex that this form has after the inner ones.
    fn unit_leaves(&self, form: Form) -> Result<impl Iterator<Item = (usize, usize)> + '_, Error> {
        if self.vertex_count(form) > MAX_VERTICES as u64 {
            return Err(Error::UnitFormTooLarge { vertices: self.unit_vertices });
        }
        let hosts = self.leaves.iter().enumerate().filter(move |_| form == Form::Unit);
        let groups = hosts.flat_map(|(v, groups)| groups.iter().map(move |&group| (v, group)));
        Ok(groups.flat_map(|(v, (color, number))| std::iter::repeat_n((v, color), number as usize)))
    }

    pub(crate) fn build(&self, form: Form) -> Result<Instance, Error> {
        let unit_leaves = self.unit_leaves(form)?;
        let mut builder = Graph::builder();
        for name in &self.colors {
            builder.color(name);
        }
        for groups in &self.leaves {
            let folded = groups.iter().copied().filter(|_| form == Form::Contracted);
            builder.add_vertex([(0, 1)].into_iter().chain(folded), None);
        }
        for &(u, v) in &self.edges {
            builder.add_edge(u, v);
        }
        for (host, color) in unit_leaves {
            let leaf = builder.add_vertex([(color, 1)], None);
            builder.add_edge(host, leaf);
        }
        let instance = builder.build().and_then(|graph| Instance::new(graph, self.rules.clone()));
        Ok(instance.map_err(|_| Error::TooLarge)?.with_name(self.name))
    }

    /// Gives each leaf the district of its neighbour.
    pub(crate) fn extend(&self, inner: Vec<usize>, form: Form) -> Result<Vec<usize>, Error> {
        let leaves = self.unit_leaves(form)?.map(|(host, _)| inner[host]);
        Ok(inner.iter().copied().chain(leaves).collect())
    }

    /// The districts of the inner vertices, if this is a valid plan for either form.
    pub(crate) fn inner_part<'a>(&self, assignment: &'a [usize]) -> Result<&'a [usize], Error> {
        let inner = self.leaves.len();
        let unit = self.unit_vertices;
        let given = assignment.len();
        let fault = |why: String| Err(Error::NotAPlan { why });
        let form = match given {
            _ if given == inner => Form::Contracted,
            _ if given as u64 == unit => Form::Unit,
            _ => {
                return fault(format!(
                    "it has {given} vertices, not {unit} or, contracted, {inner}"
                ));
            }
        };
        match check(&self.build(form)?, assignment).violations() {
            [] => Ok(&assignment[..inner]),
            [first, ..] => fault(first.to_string()),
        }
    }
}
