//! Loads and stores of variables that are kept out of memory, inputs and outputs among them.

use lacuna_jit::Val;

use super::SamplePoint;
use super::object::{CellPointer, Parts, Vertex};
use super::translator::{Result, Translator};
use crate::Stage;

impl<'b> CellPointer<'b> {
    /// Each first cell that the pointer can stand for, and the lanes in which it does.
    fn alternatives(&self, always: Val<'b>) -> Vec<(usize, Val<'b>)> {
        self.dynamic.iter().fold(vec![(self.first, always)], |earlier, dynamic| {
            let each = |(first, condition): (usize, Val<'b>)| {
                (0..dynamic.count).map(move |at| {
                    (first + dynamic.stride * at as usize, condition & dynamic.index.eq(at))
                })
            };
            earlier.into_iter().flat_map(each).collect()
        })
    }
}

impl<'b> Translator<'b, '_> {
    /// The vertices that the pointee spans. Its scalars divide evenly among them.
    fn vertices(&self, pointer: &CellPointer<'b>) -> Result<Vec<Option<Val<'b>>>> {
        Ok(match pointer.vertex {
            Vertex::Only => vec![None],
            Vertex::One(vertex) => vec![Some(vertex)],
            Vertex::All => (0..self.types.child_count(pointer.pointee)?.max(1))
                .map(|vertex| Some(self.b.int(vertex)))
                .collect(),
        })
    }

    /// Whether invocations see each other's outputs, so that the stage keeps them.
    fn shares_outputs(&self) -> bool {
        self.shader.stage == Stage::TessellationControl
    }

    /// Reads cells. Inputs are asked of the stage, at `point` if one is given.
    pub fn load_cells(
        &mut self,
        pointer: &CellPointer<'b>,
        point: Option<SamplePoint<'b>>,
    ) -> Result<Parts<'b>> {
        let (mut parts, io) = (self.zeros(pointer.pointee)?, self.env.io);
        let vertices = self.vertices(pointer)?;
        let each = (parts.len() / vertices.len()).max(1);
        for (first, condition) in pointer.alternatives(self.b.bool(true)) {
            for (parts, &vertex) in parts.chunks_mut(each).zip(&vertices) {
                for (part, cell) in parts.iter_mut().zip(pointer.cells.iter().skip(first)) {
                    let value = match (&cell.port, vertex) {
                        (Some(port), None) if port.is_input => self.read_port(port, point)?,
                        (Some(port), Some(vertex)) if port.is_input => {
                            port.join(|port| io.vertex_input(port.slot, vertex))?
                        }
                        (Some(port), _) if self.shares_outputs() => {
                            port.join(|port| io.load_output(port.slot, vertex))?
                        }
                        _ => cell.variable.get(),
                    };
                    *part = condition.select(value, *part);
                }
            }
        }
        Ok(parts)
    }

    pub fn store_cells(&mut self, pointer: &CellPointer<'b>, values: &[Val<'b>]) -> Result<()> {
        let vertices = self.vertices(pointer)?;
        let each = (values.len() / vertices.len()).max(1);
        for (first, condition) in pointer.alternatives(self.b.bool(true)) {
            for (values, &vertex) in values.chunks(each).zip(&vertices) {
                for (&value, cell) in values.iter().zip(pointer.cells.iter().skip(first)) {
                    match cell.port.filter(|_| self.shares_outputs()) {
                        Some(port) => port.split(value).for_each(|(port, word)| {
                            self.env.io.store_output(port.slot, vertex, word, condition);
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
