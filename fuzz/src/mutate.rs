//! Changes that keep the outline of a format, and so reach further than changes to bytes.

use fastrand::Rng;

const SPIRV_HEADER_WORDS: usize = 5;

/// A number beside a power of two, where limits and overflows are.
fn edge(random: &mut Rng, bits: u32) -> u64 {
    let power = 1_u64.checked_shl(random.u32(..=bits)).unwrap_or(0);
    power.wrapping_add_signed(random.i64(-1..=1))
}

/// Removes, copies or moves one item.
fn rearrange<T: Clone>(items: &mut Vec<T>, random: &mut Rng) {
    let from = random.usize(..items.len());
    let item = if random.bool() { items.remove(from) } else { items[from].clone() };
    if random.u8(..4) != 0 {
        let near = from.saturating_add_signed(random.isize(-8..=8)).min(items.len());
        items.insert(if random.bool() { near } else { random.usize(..=items.len()) }, item);
    }
}

fn replace(data: &mut [u8], new: &[u8]) -> Option<usize> {
    data.get_mut(..new.len())?.copy_from_slice(new);
    Some(new.len())
}

/// A [`Mutator`](crate::Mutator) that changes one bit or one instruction of a module.
pub fn mutate_spirv(data: &mut [u8], size: usize, seed: u32) -> Option<usize> {
    let random = &mut Rng::with_seed(seed.into());
    if size > 0 && random.u8(..4) == 0 {
        data[random.usize(..size)] ^= 1 << random.u8(..8);
        return Some(size);
    }
    let words: Vec<u32> = bytemuck::pod_collect_to_vec(&data[..size]);
    let (header, mut rest) = words.split_at_checked(SPIRV_HEADER_WORDS)?;
    let mut instructions = Vec::new();
    while let Some(first) = rest.first() {
        instructions.push(rest.split_off(..(*first as usize >> 16).max(1))?.to_vec());
    }
    let other = random.choice(&instructions)?.clone();
    let chosen = random.choice(&mut instructions)?;
    let at = random.usize(..chosen.len());
    match random.u8(..10) {
        0 => return None,
        1 | 2 => rearrange(&mut instructions, random),
        3 if at > 0 => _ = chosen.remove(at),
        4 => chosen.insert(at + 1, *random.choice(&other)?),
        5 if at > 0 => chosen[at] = edge(random, 32) as u32,
        // Neighbouring opcodes take like operands, and neighbouring IDs are often of one kind.
        6 | 7 => chosen[at] = chosen[at].wrapping_add_signed(random.i32(-12..=12)),
        _ => chosen[at] = other[at.min(other.len() - 1)],
    }
    for instruction in &mut instructions {
        instruction[0] = (instruction.len() as u32) << 16 | instruction[0] & 0xffff;
    }
    replace(data, bytemuck::cast_slice(&[header, &instructions.concat()].concat()))
}

/// A [`Mutator`](crate::Mutator) that changes one line or one number of a text.
pub fn mutate_text(data: &mut [u8], size: usize, seed: u32) -> Option<usize> {
    let random = &mut Rng::with_seed(seed.into());
    let text = Some(&data[..size]).filter(|text| !text.is_empty())?;
    let new = match random.u8(..4) {
        0 => {
            let mut lines = text.split_inclusive(|&byte| byte == b'\n').collect();
            rearrange(&mut lines, random);
            lines.concat()
        }
        1 => {
            let number = if random.bool() { edge(random, 64) } else { random.u64(..8) }.to_string();
            let mut runs: Vec<_> =
                text.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).collect();
            let numbers: Vec<_> = runs.iter_mut().filter(|run| run[0].is_ascii_digit()).collect();
            *random.choice(numbers)? = number.as_bytes();
            runs.concat()
        }
        _ => return None,
    };
    replace(data, &new)
}
