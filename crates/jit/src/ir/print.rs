//! The text form.

use std::fmt;

use super::{Function, Op, Type};

impl fmt::Display for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut depth = 0;
        for inst in &self.insts {
            depth -= usize::from(matches!(inst.op, Op::Close(_)));
            write!(f, "{:1$}", "", 2 * depth)?;
            if !inst.results.is_empty() {
                let names: Vec<_> = inst.results().map(|value| format!("v{}", value.0)).collect();
                write!(f, "{}: {:?} = ", names.join(", "), self.type_of(inst.result()))?;
            }
            match &inst.op {
                &Op::Const(bits) if self.type_of(inst.result()) == Type::F32 => {
                    write!(f, "{:?}", f32::from_bits(bits as u32))?;
                }
                Op::Const(bits) => write!(f, "{bits:#x}")?,
                Op::Unary(op) => write!(f, "{op:?}")?,
                Op::Binary(op) => write!(f, "{op:?}")?,
                Op::Compare(op) => write!(f, "{op:?}")?,
                Op::Get(var) => write!(f, "Get var{}", var.0)?,
                Op::Set(var) => write!(f, "Set var{}", var.0)?,
                Op::Open(label, construct) => write!(f, "L{}: {construct:?}", label.0)?,
                Op::Close(_) => write!(f, "}}")?,
                Op::Break(label) => write!(f, "Break L{}", label.0)?,
                other => write!(f, "{other:?}")?,
            }
            inst.args.iter().try_for_each(|arg| write!(f, " v{}", arg.0))?;
            let opens = matches!(inst.op, Op::Open(..));
            depth += usize::from(opens);
            writeln!(f, "{}", if opens { " {" } else { "" })?;
        }
        Ok(())
    }
}
