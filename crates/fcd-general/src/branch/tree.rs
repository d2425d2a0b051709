//! The depth-first search over districts. It can be paused, and carried on under a tighter margin.

use fcd_core::Stop;
use fcd_core::toolkit::{Decider, Limits, Meter};
use rustc_hash::FxHashMap;

use super::board::Board;
use super::node::{Node, Step};
use super::set::Set;

/// More would be slower to look up than to redo.
const MOST_REMEMBERED_BYTES: usize = 1 << 29;

enum Task<const WORDS: usize> {
    Grow(Node<WORDS>),
    /// Comes up once everything below this root has failed.
    Remember(Node<WORDS>),
}

pub(super) struct Tree<const WORDS: usize> {
    board: Board<WORDS>,
    tasks: Vec<Task<WORDS>>,
    /// The finished districts on the way to the current task.
    finished: Vec<Set<WORDS>>,
    /// The k that the tasks belong to, and the margin below which they hold every plan.
    covers: (usize, u64),
    /// The largest margin at which some vertices are known not to make some number of districts.
    failures: FxHashMap<(Set<WORDS>, usize), u64>,
    tally: Vec<u64>,
}

impl<const WORDS: usize> Tree<WORDS> {
    pub(super) fn new(board: Board<WORDS>) -> Self {
        let tally = vec![0; board.colors];
        Tree {
            board,
            tasks: Vec::new(),
            finished: Vec::new(),
            covers: (0, 0),
            failures: FxHashMap::default(),
            tally,
        }
    }

    /// Starts the next district, unless what is `left` is known to fail.
    fn open(&mut self, left: Set<WORDS>, districts: usize, worst: u64, limits: Limits) {
        let known = self
            .failures
            .get(&(left, districts))
            .is_some_and(|&margin| margin >= limits.max_margin);
        if let Some(v) = self.board.first_of_smallest_piece(left).filter(|_| !known) {
            let root =
                Node { worst, ..Node::root(&self.board, left, districts, v, &mut self.tally) };
            self.tasks.extend([Task::Remember(root), Task::Grow(root)]);
        }
    }

    fn remember(&mut self, root: &Node<WORDS>, limits: Limits, meter: &Meter<'_>) {
        // A table that doubles holds old and new entries at once.
        let bytes = 4 * self.failures.len() * size_of::<(Set<WORDS>, usize, u64)>();
        if bytes > MOST_REMEMBERED_BYTES || meter.check_memory(self.bytes() + bytes).is_err() {
            self.failures.clear();
        }
        self.failures.insert((root.left, root.districts), limits.max_margin);
    }

    /// What it cannot do without.
    fn bytes(&self) -> usize {
        self.board.bytes + self.tasks.capacity() * size_of::<Task<WORDS>>()
    }

    /// The vertices in no finished district form the last one.
    fn assignment(&self) -> Vec<usize> {
        let mut assignment = vec![self.finished.len(); self.board.originals.len()];
        for (district, set) in self.finished.iter().enumerate() {
            for place in set.members() {
                assignment[self.board.originals[place]] = district;
            }
        }
        assignment
    }
}

pub(super) fn steps_per_node<const WORDS: usize>(board: &Board<WORDS>, node: &Node<WORDS>) -> u64 {
    (30 + 3 * board.colors + node.left.len() * (5 + WORDS)) as u64
}

impl<const WORDS: usize> Decider for Tree<WORDS> {
    fn decide(
        &mut self,
        k: usize,
        limits: Limits,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Vec<usize>>, Stop> {
        if k != self.covers.0 || limits.max_margin >= self.covers.1 {
            self.tasks.clear();
            self.open(self.board.all(), k, 0, limits);
        }
        self.covers = (k, limits.max_margin + 1);
        while let Some(Task::Grow(node) | Task::Remember(node)) = self.tasks.last() {
            meter.tick(steps_per_node(&self.board, node))?;
            meter.check_memory(self.bytes())?;
            let node = match self.tasks.pop() {
                // A margin that has tightened since rules out a finished district, not the rest.
                Some(Task::Grow(node)) if node.worst <= limits.max_margin => node,
                Some(Task::Remember(root)) if root.worst <= limits.max_margin => {
                    self.remember(&root, limits, meter);
                    continue;
                }
                _ => continue,
            };
            match node.step(&self.board, limits, &mut self.tally) {
                Step::Dead => {}
                Step::Open(first, second) => {
                    self.tasks.extend(second.into_iter().chain([first]).map(Task::Grow))
                }
                Step::Finished(margin) => {
                    let rest = node.left - node.inside;
                    let worst = node.worst.max(margin);
                    self.finished.truncate(k - node.districts);
                    self.finished.push(node.inside);
                    if node.districts <= 2 {
                        self.covers.1 = worst.max(self.board.part(rest, &mut self.tally).margin);
                        return Ok(Some(self.assignment()));
                    }
                    self.open(rest, node.districts - 1, worst, limits);
                }
            }
        }
        Ok(None)
    }

    fn prefers_descent(&self) -> bool {
        true
    }
}
