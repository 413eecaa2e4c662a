//! Parses each module under `filetests/`, runs what its first line names, and compares the text.
//!
//! | Word | Effect |
//! |---|---|
//! | `inline`, `inline=N` | Inlines within the usual budget, or within `N` instructions. |
//! | `promote` | Makes SSA values of variables, and simplifies. |
//! | `unroll` | Copies the rounds of loops that can be counted. It goes between two of `promote`. |
//! | `merge_loads` | Loads neighbouring bytes together. It goes between two of `promote`. |
//! | `resume=N` | Gives the program that takes over at the head of loop `N`, counted from 0. |
//! | `dead_code` | Removes what no effect depends on. |
//! | `shapes` | Comments on how each value differs between lanes. |

use lacuna_ir::analysis::{Likely, ModuleShapes, Shape};
use lacuna_ir::passes::{self, Inlining};
use lacuna_ir::repr::{Construct, Op};
use lacuna_ir::{LoopHead, Module, Program, Resumption, VerifyError};

fn apply(module: Module, word: &str) -> Result<Module, VerifyError> {
    match word.split_once('=').unwrap_or((word, "")) {
        ("inline", "") => passes::inline(module, Inlining::default()),
        ("inline", budget) => passes::inline(module, Inlining::Within(budget.parse().unwrap())),
        ("promote", _) => passes::promote(module),
        ("unroll", _) => Ok(passes::unroll(&module)?.unwrap_or(module)),
        ("merge_loads", _) => Ok(passes::merge_loads(&module)?.unwrap_or(module)),
        ("resume", label) => {
            let program = Program::new(module, Inlining::default())?;
            let loops = program.insts().filter_map(|inst| match inst.op {
                Op::Open(label, Construct::Loop) => Some(label),
                _ => None,
            });
            let label = Vec::from_iter(loops)[label.parse::<usize>().unwrap()];
            let rest = Resumption::new(&program, LoopHead { function: program.entry(), label })?;
            Ok(Module::clone(&rest.program))
        }
        ("dead_code", _) => Ok(passes::remove_dead_code(module)),
        ("shapes", _) => Ok(module),
        _ => panic!("{word} is no pass"),
    }
}

fn with_shapes(module: &Module) -> String {
    let all = ModuleShapes::of(module);
    let likely = Likely::of(module.functions().last().unwrap(), all.functions.last().unwrap());
    let annotated = module.annotated(|function, inst| {
        let shapes = &all.functions[function.index()];
        match inst.op {
            Op::Open(label, _) => shapes.is_divergent(label).then(|| "divergent".into()),
            Op::Const(_) | Op::Lanes(_) => None,
            _ => inst.results().next().map(|value| match *shapes.value(value) {
                Shape::Varying
                    if function == module.entry()
                        && let Some(pattern) = likely.pattern(value) =>
                {
                    format!("likely {}", Shape::Affine { pattern, zeros: 0 })
                }
                shape => shape.to_string(),
            }),
        }
    });
    annotated.to_string()
}

fn output_of(input: &str) -> String {
    let words = Vec::from_iter(input.lines().next().unwrap().split_whitespace().skip(1));
    let parsed: Module = match input.parse() {
        Ok(module) => module,
        Err(error) => return format!("error: {error}"),
    };
    let module = words.iter().copied().try_fold(parsed, apply).expect("the passes succeed");
    let text = module.to_string();
    let again: Module = text.parse().expect("the text parses back, and passes the verifier");
    assert_eq!(again.to_string(), text);
    if words.contains(&"shapes") { with_shapes(&module) } else { text }
}

#[test]
fn modules_change_as_their_files_say() {
    lacuna_filetest::run(concat!(env!("CARGO_MANIFEST_DIR"), "/filetests"), output_of);
}
