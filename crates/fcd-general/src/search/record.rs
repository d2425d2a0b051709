//! The best valid plan that a walk has passed through.

use fcd_core::Plan;
use fcd_core::toolkit::Limits;

use super::episode::Brief;
use super::map::Map;
use super::partition::Partition;

/// What makes one valid plan better than another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Objective {
    Margin,
    CutEdges,
}

#[derive(Clone)]
pub(super) struct Found {
    pub(super) district_of: Vec<u32>,
    pub(super) margin: u64,
    pub(super) cut: i64,
}

impl Found {
    pub(super) fn from_plan(plan: &Plan) -> Found {
        let district_of = plan.assignment().iter().map(|&district| district as u32).collect();
        Found { district_of, margin: plan.margin(), cut: plan.cut_edges() as i64 }
    }

    pub(super) fn from_partition(partition: &Partition<'_>) -> Found {
        let district_of = partition.district_of.clone();
        Found { district_of, margin: partition.worst_margin(), cut: partition.cut }
    }

    pub(super) fn assignment(&self) -> Vec<usize> {
        self.district_of.iter().map(|&district| district as usize).collect()
    }
}

pub(super) struct Record {
    objective: Objective,
    /// What a plan has to keep to be recorded. `None` once nothing can beat the record.
    limits: Option<Limits>,
    /// A margin that is good enough to stop at.
    enough: u64,
    valid: Vec<bool>,
    invalid: usize,
    pub(super) best: Option<Found>,
}

impl Record {
    pub(super) fn new(map: &Map, brief: &Brief<'_>) -> Record {
        let Brief { objective, enough, aim, .. } = *brief;
        let limits =
            map.limits.with_max_margin(if objective == Objective::Margin { u64::MAX } else { aim });
        Record {
            objective,
            limits: Some(limits),
            enough,
            valid: Vec::new(),
            invalid: 0,
            best: None,
        }
    }

    pub(super) fn is_final(&self) -> bool {
        self.limits.is_none()
    }

    /// Looks at every district afresh.
    pub(super) fn review(&mut self, partition: &mut Partition<'_>) {
        self.count_invalid(partition);
        self.keep_if_better(partition);
    }

    /// Looks at the two districts that a move changed.
    #[inline]
    pub(super) fn observe(&mut self, partition: &mut Partition<'_>, changed: [usize; 2]) {
        let Some(limits) = self.limits else { return };
        for district in changed {
            let valid = partition.is_valid(district, limits);
            self.invalid += usize::from(std::mem::replace(&mut self.valid[district], valid));
            self.invalid -= usize::from(valid);
        }
        // On a large map, copying at each step of a long descent would take most of the time.
        if self.invalid == 0 && partition.level.len() < 20_000 {
            self.keep_if_better(partition);
        }
    }

    fn count_invalid(&mut self, partition: &Partition<'_>) {
        let is_valid =
            |district| self.limits.is_some_and(|limits| partition.is_valid(district, limits));
        self.valid.clear();
        self.valid.extend((0..partition.k()).map(is_valid));
        self.invalid = self.valid.iter().filter(|&&valid| !valid).count();
    }

    pub(super) fn keep_if_better(&mut self, partition: &mut Partition<'_>) {
        let shorter = self.best.as_ref().is_none_or(|best| partition.cut < best.cut);
        if self.invalid > 0 || self.objective == Objective::CutEdges && !shorter {
            return;
        }
        let margin = self.best.insert(Found::from_partition(partition)).margin;
        partition.steps += (partition.level.len() / 4 + 20 * partition.k()) as u64;
        if self.objective == Objective::Margin {
            let wanted = self.limits.filter(|_| margin > self.enough);
            self.limits = wanted.map(|limits| limits.with_max_margin(margin - 1));
            self.count_invalid(partition);
        }
    }
}
