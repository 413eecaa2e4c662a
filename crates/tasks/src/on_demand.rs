//! Threads that start on first use, and can be stopped and started again.

use std::sync::Arc;
use std::thread::JoinHandle;

use parking_lot::Mutex;

enum State<T> {
    Stopped,
    /// `None` if none was wanted, or the host refused it.
    Started(Option<Arc<T>>),
}

/// Holds a `T` whose drop ends its threads.
pub struct OnDemand<T>(Mutex<State<T>>);

impl<T> Default for OnDemand<T> {
    fn default() -> Self {
        Self(Mutex::new(State::Stopped))
    }
}

impl<T> OnDemand<T> {
    /// The `T`, from `start` if this is the first call since a stop.
    pub fn get_or_start(&self, start: impl FnOnce() -> Option<T>) -> Option<Arc<T>> {
        let mut state = self.0.lock();
        if let State::Started(started) = &*state {
            return started.clone();
        }
        let started = start().map(Arc::new);
        *state = State::Started(started.clone());
        started
    }

    /// Lets go of the `T`.
    pub fn stop(&self) {
        *self.0.lock() = State::Stopped;
    }
}

/// A thread that is joined on drop.
pub struct Joined(Option<JoinHandle<()>>);

impl From<JoinHandle<()>> for Joined {
    fn from(thread: JoinHandle<()>) -> Self {
        Self(Some(thread))
    }
}

impl Drop for Joined {
    fn drop(&mut self) {
        self.0.take().map(JoinHandle::join);
    }
}
