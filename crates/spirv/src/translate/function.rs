//! Function calls.
//!
//! A SPIR-V function becomes one IR function for each [`Signature`] that it is called with. A variable
//! that is passed by pointer is copied in and out. Where that would be wrong or costly, or an argument
//! has no run-time form, the call is translated in place.

use std::rc::Rc;

use lacuna_ir::{FunctionId, LANES, Label, Type, Val, Variable};
use smallvec::SmallVec;
use spirv::Op;

use super::Translator;
use super::control::Activation;
use crate::binary::{Id, Instruction};
use crate::error::{Reason, Result};
use crate::values::{Cell, CellPointer, Data, Object, Parts, Qualifiers};

/// Above this, copying the arguments or the result would cost more than a call saves.
const MAX_PASSED_SCALARS: u64 = 128;

/// What an IR function is specialised on for one argument.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Passing {
    Value(Id, Qualifiers),
    /// A pointer to a variable of this type.
    Copy(Id),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Signature(Id, SmallVec<[Passing; 4]>);

/// The cells of each argument that is copied.
type Copied<'a, 'b> = Vec<&'a [Cell<'b>]>;

/// An IR function. It takes the start of its private memory and the scalars of its arguments. It gives
/// whether it ended the invocation, the variables that it wrote, and its result.
pub(super) struct Callee {
    id: FunctionId,
    /// For each cell that is copied in, whether it is copied out.
    writes: Vec<bool>,
    needs: Needs,
}

/// What an IR function takes of its caller, with all that it calls.
#[derive(Clone, Copy, Default)]
pub(super) struct Needs {
    /// The private bytes of each lane.
    pub private: u64,
    /// How deeply constructs and calls nest.
    pub depth: u32,
    pub kills: bool,
}

/// The IR function that is being written.
pub(super) struct Frame<'b> {
    /// The block that ends where it does.
    end: Label,
    /// Whether the lane has ended its invocation.
    killed: Variable<'b>,
    /// Where its private memory starts in the subgroup's, as an `I32`.
    pub private_start: Val<'b>,
    /// The private bytes of each lane that are in use now.
    pub private_used: u64,
    /// How deeply constructs and calls nested when it began.
    pub first_depth: u32,
    pub needs: Needs,
}

impl<'b> Frame<'b> {
    /// Opens the block that [`Self::end`] closes.
    pub fn begin(private_start: Val<'b>, first_depth: u32) -> Self {
        let b = private_start.builder();
        let (killed, needs) = (b.variable_with(b.bool(false)), Needs::default());
        Self { end: b.begin_block(), killed, private_start, private_used: 0, first_depth, needs }
    }

    /// Gives whether the lane has ended its invocation.
    pub fn end(&self) -> Val<'b> {
        self.private_start.builder().end();
        self.killed.get()
    }

    /// Ends the invocation in the active lanes.
    pub fn kill(&mut self) {
        let b = self.private_start.builder();
        self.needs.kills = true;
        self.killed.set(b.bool(true));
        b.exit(self.end);
    }
}

impl<'b, 'm> Translator<'b, 'm> {
    /// Translates a call, and gives its result.
    pub(super) fn call(&mut self, function: Id, arguments: &[Id]) -> Result<Parts<'b>> {
        let arguments: Vec<_> =
            arguments.iter().map(|&id| self.object(id)).collect::<Result<_>>()?;
        let (site, position) = (self.sites.current, self.sites.position.clone());
        let Some((signature, copied)) = self.signature(function, &arguments)? else {
            let result = self.inline(function, arguments)?;
            self.sites.position = position;
            return self.advance(site).map(|()| result);
        };
        self.frame.private_used = self.frame.private_used.next_multiple_of(16);
        let mut args =
            vec![self.frame.private_start + self.frame.private_used as u32 * LANES as u32];
        let mut cells = copied.iter();
        for argument in &arguments {
            match argument {
                Object::Data(data) => args.extend(&data.parts),
                _ => args.extend(
                    cells.next().into_iter().copied().flatten().map(|it| it.variable.get()),
                ),
            }
        }
        if !self.flow.callees.contains_key(&signature) {
            let callee = self.outline(function, &arguments, &args)?;
            self.flow.callees.insert(signature.clone(), Rc::new(callee));
            self.sites.position = position;
            self.advance(site)?;
        }
        let callee = Rc::clone(&self.flow.callees[&signature]);
        self.use_private(self.frame.private_used + callee.needs.private)?;
        self.reach_depth(self.flow.depth + callee.needs.depth)?;

        let mut results = self.b.invoke(callee.id, &args).into_iter();
        if let Some(killed) = results.next().filter(|_| callee.needs.kills) {
            self.b.branch(killed, || self.frame.kill());
        }
        let written =
            copied.into_iter().flatten().zip(&callee.writes).filter(|(_, writes)| **writes);
        for ((cell, _), value) in written.zip(results.by_ref()) {
            cell.variable.set(value);
            cell.is_written.set(true);
        }
        Ok(results.collect())
    }

    /// How a call can pass its arguments, unless it must be translated in place.
    fn signature<'a>(
        &self,
        function: Id,
        arguments: &'a [Object<'b>],
    ) -> Result<Option<(Signature, Copied<'a, 'b>)>> {
        let types = &self.values.types;
        let mut scalars = types.get(self.function_at(function)?[0].operands.get(0)?)?.parts;
        let (mut passings, mut copied) = (SmallVec::new(), Copied::new());
        for argument in arguments {
            let (passing, count) = match argument {
                Object::Data(data) => (Passing::Value(data.ty, data.qualifiers), data.parts.len()),
                Object::Cells(pointer) => {
                    let count = types.get(pointer.pointee)?.parts as usize;
                    let Some(cells) = pointer.local_cells(count) else { return Ok(None) };
                    if copied.iter().any(|other| overlap(other, cells)) {
                        return Ok(None);
                    }
                    copied.push(cells);
                    (Passing::Copy(pointer.pointee), count)
                }
                Object::Buffers(_) | Object::Texel(_) | Object::Resource(_) => return Ok(None),
            };
            passings.push(passing);
            scalars += count.max(1) as u64;
            if scalars > MAX_PASSED_SCALARS {
                break;
            }
        }
        Ok((scalars <= MAX_PASSED_SCALARS).then_some((Signature(function, passings), copied)))
    }

    /// Writes the IR function for a call that has these arguments, and passes `args`.
    fn outline(
        &mut self,
        function: Id,
        arguments: &[Object<'b>],
        args: &[Val<'b>],
    ) -> Result<Callee> {
        let (b, types) = (self.b, Vec::<Type>::from_iter(args.iter().map(|arg| arg.ty())));
        let parameters = b.begin_function(&types);
        let (mut rest, mut copies, mut objects) = (&parameters[1..], Vec::new(), Vec::new());
        let mut take = |count: usize| rest.split_off(..count).unwrap_or_default();
        for argument in arguments {
            objects.push(match argument {
                Object::Data(data) => {
                    Object::Data(Data { parts: take(data.parts.len()).into(), ..*data })
                }
                Object::Cells(pointer) => {
                    let values = take(self.values.types.get(pointer.pointee)?.parts as usize);
                    let cell = |&value| Cell::new(b.variable_with(value), None);
                    let cells: Rc<[_]> = values.iter().map(cell).collect();
                    copies.push(Rc::clone(&cells));
                    Object::Cells(CellPointer { cells, first: 0, ..pointer.clone() })
                }
                other => other.clone(),
            });
        }

        let caller =
            std::mem::replace(&mut self.frame, Frame::begin(parameters[0], self.flow.depth));
        let result = self.inline(function, objects)?;
        let frame = std::mem::replace(&mut self.frame, caller);
        let cells = || copies.iter().flat_map(|cells| cells.iter());
        let mut results = vec![frame.end()];
        results
            .extend(cells().filter(|cell| cell.is_written.get()).map(|cell| cell.variable.get()));
        results.extend(result);
        let writes = cells().map(|cell| cell.is_written.get()).collect();
        Ok(Callee { id: b.end_function(&results), writes, needs: frame.needs })
    }

    fn function_at(&self, function: Id) -> Result<&'m [Instruction<'m>]> {
        self.flow.outline.starting_at(function, Op::Function, "a function")
    }

    /// Translates a function's body in place, and gives its result.
    pub(super) fn inline(&mut self, function: Id, arguments: Vec<Object<'b>>) -> Result<Parts<'b>> {
        let definition = self.function_at(function)?;
        let length = definition.iter().position(|one| one.op == Op::Label);
        let length =
            length.ok_or(Reason::BadId { id: function, expected: "a function with a body" })?;
        self.budget.spend(length)?;
        let parameters = definition[..length].iter().filter(|one| one.op == Op::FunctionParameter);
        for (parameter, argument) in parameters.zip(arguments) {
            self.values.define(parameter.operands.get(1)?, argument)?;
        }

        let result = self.variables(definition[0].operands.get(0)?)?;
        let activation = Activation::new(result, self.b.begin_block());
        let caller = std::mem::replace(&mut self.flow.activation, activation);
        let private_used = self.frame.private_used;
        self.walk(definition[length].operands.get(0)?)?;
        self.b.end();
        self.frame.private_used = private_used;
        let callee = std::mem::replace(&mut self.flow.activation, caller);
        Ok(callee.result.into_iter().map(Variable::get).collect())
    }
}

fn overlap(a: &[Cell<'_>], b: &[Cell<'_>]) -> bool {
    let (a, b) = (a.as_ptr_range(), b.as_ptr_range());
    a.start < b.end && b.start < a.end
}
