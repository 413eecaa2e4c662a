//! The threads of a pool, and the context of each.

use std::num::NonZeroUsize;
use std::sync::{Arc, OnceLock};
use std::thread;

use lacuna_host::Notice;
use lacuna_stage::{Linker, Pulse};
use parking_lot::Mutex;

use crate::context::Context;
use crate::helpers::Helpers;
use crate::on_demand::OnDemand;

/// Helpers that have started. Each has a context of its own, so none waits for another to get one.
pub(crate) struct Crew<B> {
    pub helpers: Helpers,
    pub contexts: Box<[Mutex<Option<Context<B>>>]>,
}

pub(crate) struct Threads<B> {
    linker: Arc<Linker>,
    count: OnceLock<NonZeroUsize>,
    crew: OnDemand<Crew<B>>,
    /// The contexts of queues that run nothing at the moment.
    pub idle: Mutex<Vec<Context<B>>>,
    /// Those of all contexts, in the order of their making.
    pub pulses: Mutex<Vec<Arc<Pulse>>>,
}

impl<B: Default> Threads<B> {
    pub fn new(linker: Arc<Linker>, count: Option<NonZeroUsize>) -> Self {
        Self {
            linker,
            count: count.map_or_else(OnceLock::new, OnceLock::from),
            crew: OnDemand::default(),
            idle: Mutex::default(),
            pulses: Mutex::default(),
        }
    }

    /// How many are meant to work at a time.
    pub fn count(&self) -> usize {
        static UNKNOWN: Notice = Notice::new();
        let available = || {
            thread::available_parallelism().unwrap_or_else(|error| {
                UNKNOWN.give(format_args!("work runs on 1 thread: cannot count the CPUs: {error}"));
                NonZeroUsize::MIN
            })
        };
        self.count.get_or_init(available).get()
    }

    /// Without any helpers, or if the host refuses them, a queue works alone.
    pub fn crew(&self) -> Option<Arc<Crew<B>>> {
        self.crew.get_or_start(|| {
            let helpers = Helpers::start(NonZeroUsize::new(self.count() - 1)?)?;
            let contexts = (0..helpers.count()).map(|_| Mutex::default()).collect();
            Some(Crew { helpers, contexts })
        })
    }

    pub fn new_context(&self) -> Context<B> {
        let context = Context::new(Arc::clone(&self.linker));
        self.pulses.lock().push(Arc::clone(context.thread.pulse()));
        context
    }

    pub fn stop(&self) {
        self.crew.stop();
        self.idle.lock().clear();
        self.pulses.lock().clear();
    }
}
