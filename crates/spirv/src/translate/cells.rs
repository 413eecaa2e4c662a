//! Loads and stores of variables that are kept out of memory, inputs and outputs among them.

use lacuna_ir::Val;

use super::Translator;
use crate::error::Result;
use crate::request::{Request, SamplePoint};
use crate::stage::Stage;
use crate::values::{CellPointer, DynamicIndex, Parts, Vertex};

impl<'b> Translator<'b, '_> {
    /// Each first cell that the pointer can stand for, and the lanes in which it does.
    fn alternatives(&self, pointer: &CellPointer<'b>) -> Result<Vec<(usize, Val<'b>)>> {
        let mut alternatives = vec![(pointer.first, self.b.bool(true))];
        for &DynamicIndex { index, count, stride } in &pointer.dynamic {
            for (first, condition) in std::mem::take(&mut alternatives) {
                for at in 0..count {
                    self.budget.spend(1)?;
                    alternatives.push((first + stride * at as usize, condition & index.eq(at)));
                }
            }
        }
        Ok(alternatives)
    }

    /// The vertices that the pointee spans. Its scalars divide evenly among them.
    fn vertices(&self, pointer: &CellPointer<'b>) -> Result<Vec<Option<Val<'b>>>> {
        self.values.types.ensure_splittable(pointer.pointee)?;
        Ok(match pointer.vertex {
            Vertex::Only => vec![None],
            Vertex::One(vertex) => vec![Some(vertex)],
            Vertex::All => (0..self.values.types.child_count(pointer.pointee)?.max(1))
                .map(|vertex| self.budget.spend(1).map(|()| Some(self.b.int(vertex))))
                .collect::<Result<_>>()?,
        })
    }

    /// Whether invocations see each other's outputs, so that the stage keeps them.
    fn shares_outputs(&self) -> bool {
        self.entry.stage == Stage::TessellationControl
    }

    /// Reads cells. Inputs are asked of the stage, at `point` if one is given.
    pub fn load_cells(
        &mut self,
        pointer: &CellPointer<'b>,
        point: Option<(SamplePoint, &[Val<'b>])>,
    ) -> Result<Parts<'b>> {
        self.announce_cells(pointer);
        let mut parts = self.values.zeros(pointer.pointee)?;
        let vertices = self.vertices(pointer)?;
        let each = (parts.len() / vertices.len()).max(1);
        for (first, condition) in self.alternatives(pointer)? {
            for (parts, &vertex) in parts.chunks_mut(each).zip(&vertices) {
                for (part, cell) in parts.iter_mut().zip(pointer.cells.iter().skip(first)) {
                    self.budget.spend(1)?;
                    let value = match (&cell.port, vertex) {
                        (Some(port), None) if port.is_input => self.read_port(port, point)?,
                        (Some(port), Some(vertex)) if port.is_input => port.join(|port| {
                            Ok(self.imports.word(Request::VertexInput(port.slot), &[vertex]))
                        })?,
                        (Some(port), _) if self.shares_outputs() => port.join(|port| {
                            Ok(self.imports.word(Request::LoadOutput(port.slot), vertex.as_slice()))
                        })?,
                        _ => cell.variable.get(),
                    };
                    *part = condition.select(value, *part);
                }
            }
        }
        Ok(parts)
    }

    pub fn store_cells(&mut self, pointer: &CellPointer<'b>, values: &[Val<'b>]) -> Result<()> {
        self.announce_cells(pointer);
        let vertices = self.vertices(pointer)?;
        let each = (values.len() / vertices.len()).max(1);
        for (first, condition) in self.alternatives(pointer)? {
            for (values, &vertex) in values.chunks(each).zip(&vertices) {
                for (&value, cell) in values.iter().zip(pointer.cells.iter().skip(first)) {
                    self.budget.spend(1)?;
                    match cell.port.filter(|_| self.shares_outputs()) {
                        Some(port) => port.split(value).for_each(|(port, word)| {
                            let args = [&[word, condition], vertex.as_slice()].concat();
                            self.imports.tell(Request::StoreOutput(port.slot), &args);
                        }),
                        None if pointer.dynamic.is_empty() => cell.variable.set(value),
                        None => cell.variable.set(condition.select(value, cell.variable.get())),
                    }
                    cell.is_written.set(true);
                }
            }
        }
        Ok(())
    }
}
