//! Reads the text form.
//!
//! ```text
//! function twice(F32) -> F32 {
//!   x: F32 = Arg 0
//!   sum: F32 = FAdd x x @ 52 "light.glsl":3:7    ; a site: the word, and then the position
//!   Return sum
//! }
//! function entry() {
//!   in: F32 = Import Pure "input" [4]
//!   out: F32 = Invoke twice in
//!   Output 0 out
//! }
//! ```
//!
//! Each line is one instruction. Names are any words, and a variable or a global has the type of its
//! first use. The last function is the entry.

mod line;

use std::str::FromStr;

use line::{Line, Result};
use rustc_hash::FxHashMap;

use crate::names::Named;
use crate::repr::{Construct, ConstructId, Function, Global, Inst, Odds, Op, SiteId, Value, Var};
use crate::{FunctionId, Import, ImportId, Module, Position, Site, Type, VerifyError};

/// Text that is no valid module.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {message}")]
pub struct ParseError {
    /// The line at fault, counted from one.
    pub line: usize,
    /// What is wrong there.
    pub message: String,
}

/// The names of one kind, numbered in the order in which they appear.
#[derive(Default)]
struct Names<'t>(FxHashMap<&'t str, u32>);

impl<'t> Names<'t> {
    fn define(&mut self, name: &'t str) -> Result<u32> {
        let number = self.0.len() as u32;
        self.0
            .insert(name, number)
            .map_or(Ok(number), |_| Err(format!("`{name}` is defined twice")))
    }

    fn find(&self, name: &str) -> Result<u32> {
        self.0.get(name).copied().ok_or_else(|| format!("`{name}` is not defined"))
    }

    /// The number of a cell, which gets the type `ty` if it is new.
    fn cell(&mut self, name: &'t str, types: &mut Vec<Type>, ty: Option<Type>) -> Result<u32> {
        self.find(name).or_else(|_| {
            types.push(ty.ok_or_else(|| format!("nothing gives `{name}` a type"))?);
            self.define(name)
        })
    }
}

/// A function whose end has not come yet.
#[derive(Default)]
struct Body<'t> {
    function: Function,
    values: Names<'t>,
    vars: Names<'t>,
    labels: Names<'t>,
    open: Vec<ConstructId>,
}

struct Parser<'t> {
    module: Module,
    functions: Names<'t>,
    globals: Names<'t>,
    imports: FxHashMap<Import, ImportId>,
}

fn constant(word: &str, ty: Type) -> Option<u64> {
    match (word.strip_prefix("0x"), ty) {
        (Some(digits), _) => u64::from_str_radix(digits, 16).ok(),
        (None, Type::F32) => word.parse().ok().map(|number: f32| number.to_bits().into()),
        (None, Type::F64) => word.parse().ok().map(f64::to_bits),
        (None, Type::F16) => None,
        (None, _) => word.parse().ok(),
    }
}

fn types(line: &mut Line<'_>) -> Result<Vec<Type>> {
    std::iter::from_fn(|| line.has_name().then(|| line.named("a type"))).collect()
}

impl<'t> Parser<'t> {
    fn header(&mut self, mut line: Line<'t>) -> Result<Body<'t>> {
        line.mark("function")?;
        self.functions.define(line.name()?)?;
        let arg_types = types(&mut line)?;
        let result_types = if line.skip_over("->") { types(&mut line)? } else { Vec::new() };
        line.mark("{")?;
        line.end()?;
        let function = Function { arg_types, result_types, ..Function::default() };
        Ok(Body { function, ..Body::default() })
    }

    fn import(&mut self, line: &mut Line<'t>) -> Result<Op> {
        let effect = line.named("an effect")?;
        let import = Import { effect, name: line.string()?.into(), constants: line.numbers()? };
        let id = self.imports.entry(import).or_insert_with_key(|import| {
            self.module.imports.push(import.clone());
            ImportId(self.module.imports.len() as u32 - 1)
        });
        Ok(Op::Import(*id, effect))
    }

    fn operation(
        &mut self,
        body: &mut Body<'t>,
        line: &mut Line<'t>,
        result: Option<Type>,
    ) -> Result<Op> {
        let word = line.name()?;
        let mut cell = || -> Result<_> {
            let name = line.name()?;
            let stored =
                line.peek().map(|value| body.values.find(value)).transpose().ok().flatten();
            Ok((name, result.or(stored.map(|value| body.function.type_of(Value(value))))))
        };
        Ok(match word {
            "Get" | "Set" => {
                let (name, ty) = cell()?;
                let var = Var(body.vars.cell(name, &mut body.function.var_types, ty)?);
                if word == "Get" { Op::Get(var) } else { Op::Set(var) }
            }
            "GetGlobal" | "SetGlobal" => {
                let (name, ty) = cell()?;
                let global = Global(self.globals.cell(name, &mut self.module.global_types, ty)?);
                if word == "GetGlobal" { Op::GetGlobal(global) } else { Op::SetGlobal(global) }
            }
            "Const" => Op::Const(line.expect("a constant", |word| constant(word, result?))?),
            "Lanes" => Op::Lanes(line.numbers()?.try_into().or(Err("expected 16 numbers"))?),
            "Param" => Op::Param(line.number()?),
            "Input" => Op::Input(line.number()?),
            "Output" => Op::Output(line.number()?),
            "Arg" => Op::Arg(line.number()?),
            "Convert" => Op::Convert(line.named("a conversion")?),
            "Load" => Op::Load(line.named("a kind of load")?),
            "LoadQuads" => Op::LoadQuads(line.named("a kind of load")?),
            "Atomic" => Op::Atomic(line.named("an atomic operation")?, line.named("a sharing")?),
            "LoadWithin" => Op::LoadWithin(line.named("a kind of load")?),
            "StoreWithin" => Op::StoreWithin(line.named("a sharing")?),
            "Invoke" => Op::Invoke(FunctionId(self.functions.find(line.name()?)?)),
            "Import" => self.import(line)?,
            "Break" => Op::Break(ConstructId(body.labels.find(line.name()?)?)),
            "CallerMask" => Op::CallerMask,
            "Fma" => Op::Fma,
            "Select" => Op::Select,
            "Shuffle" => Op::Shuffle,
            "Ballot" => Op::Ballot,
            "Store" => Op::Store,
            "LoadLines" => Op::LoadLines,
            "StoreQuads" => Op::StoreQuads,
            "Fence" => Op::Fence,
            "StopIfSet" => Op::StopIfSet,
            "Call" => Op::Call,
            "Return" => Op::Return,
            _ if let Some(op) = Named::named(word) => Op::Unary(op),
            _ if let Some(op) = Named::named(word) => Op::Binary(op),
            _ if let Some(op) = Named::named(word) => Op::Compare(op),
            _ => {
                let construct = match line.next() {
                    Some("Block") => Construct::Block,
                    Some("Loop") => Construct::Loop,
                    Some("If") => Construct::If(Odds::Unknown),
                    Some("Rarely") => Construct::If(Odds::Rare),
                    Some("Usually") => Construct::If(Odds::Usual),
                    _ => return Err(format!("`{word}` is no operation")),
                };
                Op::Open(ConstructId(body.labels.define(word)?), construct)
            }
        })
    }

    fn site(&mut self, line: &mut Line<'t>) -> Result<SiteId> {
        let (word, mut position) = (line.number()?, None);
        if line.peek() == Some("\"") {
            let file = line.string()?.into();
            position = Some(Position { file, line: line.number()?, column: line.number()? });
        }
        self.module.sites.push(Site { word, position });
        Ok(SiteId(self.module.sites.len() as u32 - 1))
    }

    fn instruction(&mut self, body: &mut Body<'t>, mut line: Line<'t>) -> Result<()> {
        let mut results: Vec<(&str, Type)> = Vec::new();
        if line.take_while(|&word| word != "\"").any(|word| word == "=") {
            while !line.skip_over("=") {
                results.push((line.name()?, line.named("a type")?));
            }
        }
        let op = self.operation(body, &mut line, results.first().map(|&(_, ty)| ty))?;
        let arg = || line.has_name().then(|| body.values.find(line.name()?).map(Value));
        let args = std::iter::from_fn(arg).collect::<Result<_>>()?;
        let site = line.skip_over("@").then(|| self.site(&mut line)).transpose()?;
        if let Op::Open(label, _) = op {
            line.mark("{")?;
            body.open.push(label);
        }
        line.end()?;
        let first = body.function.value_types.len() as u32;
        for &(name, ty) in &results {
            body.values.define(name)?;
            body.function.value_types.push(ty);
        }
        let results = first..first + results.len() as u32;
        body.function.insts.push(Inst { op, args, results, site });
        Ok(())
    }

    /// Reads a line, and gives the function that the next belongs to.
    fn line(&mut self, body: Option<Body<'t>>, mut line: Line<'t>) -> Result<Option<Body<'t>>> {
        let Some(mut body) = body else { return self.header(line).map(Some) };
        if !line.skip_over("}") {
            return self.instruction(&mut body, line).map(|()| Some(body));
        }
        line.end()?;
        if let Some(label) = body.open.pop() {
            let next = body.function.value_types.len() as u32;
            let (op, args) = (Op::Close(label), Default::default());
            body.function.insts.push(Inst { op, args, results: next..next, site: None });
            return Ok(Some(body));
        }
        let births = vec![ConstructId(0); body.function.var_types.len()];
        let label_count = body.labels.0.len() as u32;
        self.module.functions.push(Function { births, label_count, ..body.function });
        Ok(None)
    }
}

impl FromStr for Module {
    type Err = ParseError;

    /// Parses and verifies.
    fn from_str(text: &str) -> std::result::Result<Self, ParseError> {
        let (functions, global_types, imports, sites) = Default::default();
        let module = Self { functions, global_types, imports, sites };
        let (functions, globals, imports) = Default::default();
        let mut parser = Parser { module, functions, globals, imports };
        // For each function, the line of its header, of each instruction and of its end.
        let (mut body, mut lines) = (None, Vec::<Vec<usize>>::new());
        for (words, line) in text.lines().map(Line).zip(1..).filter(|it| it.0.peek().is_some()) {
            match lines.last_mut().filter(|_| body.is_some()) {
                Some(own) => own.push(line),
                None => lines.push(vec![line]),
            }
            body = parser.line(body, words).map_err(|message| ParseError { line, message })?;
        }
        let (module, last) = (parser.module, text.lines().count());
        let Some(entry) = module.functions.last().filter(|_| body.is_none()) else {
            return Err(ParseError { line: last, message: "expected a whole function".into() });
        };
        if !entry.arg_types.is_empty() {
            let line = lines[module.entry().index()][0];
            return Err(ParseError { line, message: "the entry takes no arguments".into() });
        }
        module.verify().map_err(|error| {
            let line = match error {
                VerifyError::At { function, position, .. } => lines[function.index()][position + 1],
                _ => last,
            };
            ParseError { line, message: error.to_string() }
        })?;
        Ok(module)
    }
}
