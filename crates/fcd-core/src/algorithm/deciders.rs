//! The deciders of an instance's components, which share one memory limit.

use crate::toolkit::{Component, Decider, Meter};
use crate::{Algorithm, Stop};

/// About what a decider takes beside the tables that it declares.
const BYTES_PER_VERTEX: usize = 64;

struct Prepared<'a> {
    decider: Box<dyn Decider + 'a>,
    /// The most that it has asked for, and so the most that it can hold.
    bytes: usize,
}

/// Deciders are prepared on demand, and dropped when they crowd out the one at work.
pub(super) struct Deciders<'a, A: ?Sized> {
    algorithm: &'a A,
    components: &'a [Component],
    prepared: Vec<Option<Prepared<'a>>>,
    /// The components that may have an entry in `prepared`.
    live: Vec<usize>,
    kept_bytes: usize,
    /// How many components have been asked whether they prefer descent, and whether one did.
    descent: (usize, bool),
}

impl<'a, A: Algorithm + ?Sized> Deciders<'a, A> {
    pub(super) fn new(algorithm: &'a A, components: &'a [Component]) -> Self {
        let prepared = components.iter().map(|_| None).collect();
        let live = Vec::new();
        let descent = (0, false);
        Deciders { algorithm, components, prepared, live, kept_bytes: 0, descent }
    }

    /// Puts a question to one component's decider.
    pub(super) fn ask<T>(
        &mut self,
        index: usize,
        meter: &mut Meter<'_>,
        question: impl Fn(&mut dyn Decider, &mut Meter<'_>) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        let component = &self.components[index];
        let mut own = self.prepared[index].take();
        let mut listed = own.is_some();
        self.kept_bytes -= own.as_ref().map_or(0, |own| own.bytes);
        let mut crowded = self.kept_bytes > meter.memory_limit() / 2;
        let answer = loop {
            if crowded {
                self.release();
                listed = false;
            }
            let (answer, bytes) = meter.beside(self.kept_bytes, |meter| {
                let own = match &mut own {
                    Some(own) => own,
                    None => own.insert(Prepared {
                        decider: self.algorithm.prepare(component, meter)?,
                        bytes: BYTES_PER_VERTEX * component.graph().vertex_count(),
                    }),
                };
                question(&mut *own.decider, meter)
            });
            if let Some(own) = &mut own {
                own.bytes = own.bytes.max(bytes);
            }
            crowded = matches!(answer, Err(Stop::Memory)) && self.kept_bytes > 0;
            if !crowded {
                break answer;
            }
        };
        self.kept_bytes += own.as_ref().map_or(0, |own| own.bytes);
        self.live.extend((!listed && own.is_some()).then_some(index));
        self.prepared[index] = own;
        answer
    }

    pub(super) fn prefer_descent(&mut self, meter: &mut Meter<'_>) -> Result<bool, Stop> {
        while let (index, false) = self.descent
            && index < self.components.len()
        {
            meter.tick(100)?;
            let prefers = self.ask(index, meter, |decider, _| Ok(decider.prefers_descent()))?;
            self.descent = (index + 1, prefers);
        }
        Ok(self.descent.1)
    }

    pub(super) fn kept_bytes(&self) -> usize {
        self.kept_bytes
    }

    pub(super) fn release(&mut self) {
        for index in self.live.drain(..) {
            self.prepared[index] = None;
        }
        self.kept_bytes = 0;
    }
}
