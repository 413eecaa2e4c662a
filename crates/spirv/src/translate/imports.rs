//! The imports of one translation.

use lacuna_ir::{Builder, Import, ImportId, Type, Val};
use rustc_hash::FxHashMap;

use crate::request::{Region, Request};
use crate::values::Parts;

pub(super) struct Imports<'b> {
    b: &'b Builder,
    ids: FxHashMap<Request, ImportId>,
}

impl<'b> Imports<'b> {
    pub fn new(b: &'b Builder) -> Self {
        Self { b, ids: FxHashMap::default() }
    }

    pub fn ask(&mut self, request: Request, args: &[Val<'b>], results: &[Type]) -> Parts<'b> {
        let id = *self.ids.entry(request).or_insert_with_key(|request| {
            let name = request.to_string().into();
            self.b.declare(Import { name, constants: Vec::new(), effect: request.effect() })
        });
        self.b.import(id, args, results)
    }

    pub fn word(&mut self, request: Request, args: &[Val<'b>]) -> Val<'b> {
        self.ask(request, args, &[Type::I32])[0]
    }

    pub fn tell(&mut self, request: Request, args: &[Val<'b>]) {
        self.ask(request, args, &[]);
    }

    pub fn address(&mut self, region: Region) -> Val<'b> {
        self.ask(Request::Address(region), &[], &[Type::I64])[0]
    }

    /// The request of each import, by its number.
    pub fn into_requests(self) -> Vec<Request> {
        let mut requests = Vec::from_iter(self.ids);
        requests.sort_unstable_by_key(|(_, id)| id.index());
        assert!(requests.iter().map(|(_, id)| id.index()).eq(0..requests.len()), "names differ");
        requests.into_iter().map(|(request, _)| request).collect()
    }
}
