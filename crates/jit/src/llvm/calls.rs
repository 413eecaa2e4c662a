//! Calls of host code and of the program's own functions.

use lacuna_ir::analysis::Shape;
use lacuna_ir::repr::{Inst, Odds, Op};
use lacuna_ir::{FunctionId, Register};

use super::lower::Lowerer;
use super::storage::Slot;
use super::text::{Operand, Ty};
use super::unit::{CODE, Form, STOPPED, function_name};

impl Lowerer<'_> {
    pub fn register(&mut self, registers: &Operand, index: usize) -> Operand {
        self.text.offset_by(registers, (index * size_of::<Register>()) as i64)
    }

    pub fn call(&mut self, inst: &Inst) -> Vec<Operand> {
        let (scalars, inputs) = inst.args.split_at(Op::CALL_SCALARS);
        let registers = self.call_registers.clone();
        for (index, &input) in inputs.iter().enumerate() {
            let (value, register) = (self.vector(input), self.register(&registers, index));
            self.text.store(&value, &register);
        }
        let [entry, a, b, c, d] = std::array::from_fn(|index| self.first_lane(scalars[index]));
        let (entry, mask) =
            (self.text.cast("inttoptr", &entry, Ty::POINTER).name, self.active_bits());
        // Without these attributes, no load that follows a call could leave its loop.
        self.text.statement(format_args!(
            "call void {entry}({a}, {b}, {c}, {d}, {registers}, {mask}) nounwind willreturn"
        ));
        let output = |(index, result)| {
            let register = self.register(&registers, index);
            self.text.load(Ty::lanes(self.function.type_of(result)), &register)
        };
        inst.results().enumerate().map(output).collect()
    }

    pub fn invoke(&mut self, callee: FunctionId, inst: &Inst) -> Vec<Operand> {
        let shapes = &self.module_shapes.functions[callee.index()].args;
        for (index, (&arg, shape)) in inst.args.iter().zip(shapes).enumerate() {
            let value = self.in_shape(arg, shape);
            self.text.write(&value, &self.layout.passed(index));
        }
        self.text.write(&self.active(), &Slot::ACTIVE_LANES);
        let name = function_name(callee.index());
        let code = self.text.assign(CODE, format_args!("call i64 @{name}(ptr %frame, i64 0)"));
        self.text.callees.insert(name);
        let has_stopped = self.text.compare("icmp eq", &code, &CODE.operand(STOPPED));
        self.stop_if(&has_stopped);
        let result = |(index, &ty)| self.text.read(Ty::lanes(ty), &self.layout.passed(index));
        self.function.types_of(inst).iter().enumerate().map(result).collect()
    }

    pub fn give_results(&mut self, inst: &Inst) {
        for (index, &result) in inst.args.iter().enumerate() {
            let value = self.in_shape(result, &Shape::Varying);
            self.text.write(&value, &self.layout.passed(index));
        }
    }

    /// Leaves the function, telling its caller `code`.
    pub fn leave(&mut self, code: i64) {
        match self.form {
            Form::Whole => self.text.statement(format_args!("ret void")),
            Form::Parts(_) => self.text.statement(format_args!("ret i64 {code}")),
        }
    }

    /// Ends the routine if a scalar holds.
    pub fn stop_if(&mut self, condition: &Operand) {
        let go_on = self.text.new_block();
        self.text.continue_if(condition, Odds::Rare, go_on);
        self.leave(STOPPED);
        self.text.start(go_on);
    }
}
