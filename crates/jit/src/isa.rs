//! The instruction sets that code is compiled for.

/// A vector instruction set of x86-64.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Isa {
    /// x86-64-v3: 256-bit registers.
    Avx2,
    /// x86-64-v4: 512-bit registers.
    Avx512,
}

impl Isa {
    /// The widest set that the host has. Without one, everything is interpreted.
    pub fn of_host() -> Option<Self> {
        macro_rules! has {
            ($($feature:tt),*) => { $(std::arch::is_x86_feature_detected!($feature))&&* };
        }
        let v4 = has!("avx512f", "avx512bw", "avx512cd", "avx512dq", "avx512vl");
        has!("avx2", "fma", "f16c", "bmi1", "bmi2", "lzcnt", "movbe", "popcnt").then_some(if v4 {
            Isa::Avx512
        } else {
            Isa::Avx2
        })
    }
}
