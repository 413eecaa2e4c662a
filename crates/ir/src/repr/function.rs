//! One function.

use std::hash::{Hash, Hasher};
use std::ops::Range;

use smallvec::SmallVec;

use super::{Construct, ConstructId, FunctionId, Op, SiteId, Type, Value};

/// An instruction.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub struct Inst {
    /// What it does.
    pub op: Op,
    /// The values that it takes.
    pub args: SmallVec<[Value; 4]>,
    /// The numbers of the values that it defines.
    pub results: Range<u32>,
    /// Where it came from.
    pub site: Option<SiteId>,
}

impl Inst {
    /// The values that it defines.
    #[inline]
    pub fn results(&self) -> impl ExactSizeIterator<Item = Value> + use<> {
        self.results.clone().map(Value)
    }

    /// The first result.
    #[inline]
    pub fn result(&self) -> Value {
        Value(self.results.start)
    }
}

/// A flat list of instructions in which [`Op::Open`] and [`Op::Close`] bracket nested constructs.
///
/// A value is visible until the construct that defines it closes. Anything that must outlive its
/// construct passes through a [`Var`](super::Var).
#[derive(Clone, Debug, Default, serde::Serialize, serde::Deserialize)]
pub struct Function {
    /// The types of what it takes.
    pub arg_types: Vec<Type>,
    /// The types of what it gives.
    pub result_types: Vec<Type>,
    /// Its body.
    pub insts: Vec<Inst>,
    /// The type of each value.
    pub value_types: Vec<Type>,
    /// The type of each variable.
    pub var_types: Vec<Type>,
    /// For each variable, the first construct that came after it was made. It need not keep its value
    /// from one round of an older loop to the next.
    pub(crate) births: Vec<ConstructId>,
    /// Constructs have numbers below this, which rise in the order in which they open.
    pub label_count: u32,
}

/// Covers what decides the machine code, so not the sites.
impl Hash for Function {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.arg_types, &self.result_types, &self.value_types, &self.var_types).hash(state);
        self.insts.len().hash(state);
        self.insts.iter().for_each(|inst| (&inst.op, &inst.args, &inst.results).hash(state));
    }
}

/// Where a construct lies in its function.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    /// Its kind.
    pub construct: Construct,
    /// The position of its [`Op::Open`].
    pub open: usize,
    /// The position of its [`Op::Close`].
    pub close: usize,
    /// The construct around it.
    pub parent: Option<ConstructId>,
}

impl Function {
    /// The type of a value.
    #[inline]
    pub fn type_of(&self, value: Value) -> Type {
        self.value_types[value.index()]
    }

    /// The types of an instruction's results.
    pub fn types_of(&self, inst: &Inst) -> &[Type] {
        &self.value_types[inst.results.start as usize..][..inst.results.len()]
    }

    /// The function that each of its calls names.
    pub fn callees(&self) -> impl Iterator<Item = FunctionId> {
        self.insts.iter().filter_map(|inst| match inst.op {
            Op::Invoke(callee) => Some(callee),
            _ => None,
        })
    }

    /// The span of each construct, by label.
    pub fn spans(&self) -> Vec<Span> {
        let unused = Span { construct: Construct::Block, open: 0, close: 0, parent: None };
        let mut spans = vec![unused; self.label_count as usize];
        let mut parent = None;
        for (position, inst) in self.insts.iter().enumerate() {
            match inst.op {
                Op::Open(label, construct) => {
                    spans[label.index()] = Span { construct, open: position, close: 0, parent };
                    parent = Some(label);
                }
                Op::Close(label) => {
                    spans[label.index()].close = position;
                    parent = spans[label.index()].parent;
                }
                _ => {}
            }
        }
        spans
    }

    /// The bits of each value that is a constant.
    pub fn constants(&self) -> Vec<Option<u64>> {
        let mut constants = vec![None; self.value_types.len()];
        for inst in &self.insts {
            if let Op::Const(bits) = inst.op {
                constants[inst.result().index()] = Some(bits);
            }
        }
        constants
    }
}
