//! Keeps freed memory mapped while running work may still hold a pointer from the page table.

use std::collections::VecDeque;
use std::sync::Arc;

use parking_lot::Mutex;

use crate::Backing;

/// Orders readers and frees in time.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Ticket(u64);

#[derive(Default)]
struct State {
    next: Ticket,
    /// In ascending order.
    readers: Vec<Ticket>,
    /// Each waits for the readers older than its ticket.
    retired: VecDeque<(Ticket, Arc<Backing>)>,
}

#[derive(Default)]
pub(crate) struct Reclaimer(Mutex<State>);

impl Reclaimer {
    pub fn enter(&self) -> Ticket {
        let mut state = self.0.lock();
        let ticket = state.next;
        state.next = Ticket(ticket.0 + 1);
        state.readers.push(ticket);
        ticket
    }

    pub fn leave(&self, ticket: Ticket) {
        let mut state = self.0.lock();
        state.readers.retain(|&reader| reader != ticket);
        let oldest = state.readers.first().copied().unwrap_or(state.next);
        while state.retired.front().is_some_and(|&(retired_at, _)| retired_at <= oldest) {
            state.retired.pop_front();
        }
    }

    pub fn retire(&self, backing: &Arc<Backing>) {
        let mut state = self.0.lock();
        if !state.readers.is_empty() {
            let now = state.next;
            state.retired.push_back((now, Arc::clone(backing)));
        }
    }
}
