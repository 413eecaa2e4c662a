//! The binary form of a shader object.
//!
//! Machine code depends on the state of a draw, so a binary holds what its shader was made from. It goes
//! through the same validation again, and so even a forged one can do no more than any SPIR-V can.
//!
//! After the UUID and a checksum of the rest come little-endian words: the version, the stage, and then
//! lists that each start with their length. Those are the entry point's name, the specialisation constants,
//! the bindings of each set, and the SPIR-V.

use std::sync::Arc;

use ash::vk;
use lacuna_spirv::Specialization;
use xxhash_rust::xxh3::xxh3_128;

use super::shader_module;
use super::source::StageSource;
use crate::{BindingInfo, DescriptorSetLayout, Error, Occupancy, PipelineLayout, Result, room};

/// `shaderBinaryUUID`, which every host shares.
pub(crate) const BINARY_UUID: [u8; 16] = *b"lacuna shader\0\0\0";
/// `shaderBinaryVersion`. A later one must go on reading this one, or else have a new UUID.
pub(crate) const BINARY_VERSION: u32 = 1;

pub(super) fn encode(
    source: &StageSource,
    layout: &PipelineLayout,
    code: &[u32],
) -> Result<Vec<u8>> {
    let name = source.name.bytes().map(u32::from);
    let constants = &source.specialization.0;
    let sets = layout.sets.iter().flat_map(|set| {
        let bindings = set.bindings_from(0);
        std::iter::once(bindings.len() as u32).chain(bindings.iter().flat_map(|(binding, _)| {
            let is_partial = binding.occupancy != Occupancy::Full;
            [
                binding.number,
                binding.descriptor_type.as_raw().cast_unsigned(),
                binding.count,
                is_partial.into(),
            ]
        }))
    });
    let words = [BINARY_VERSION, source.stage.as_raw(), name.len() as u32]
        .into_iter()
        .chain(name)
        .chain([constants.len() as u32])
        .chain(constants.iter().flat_map(|(&id, &bits)| [id, bits as u32, (bits >> 32) as u32]))
        .chain([layout.sets.len() as u32])
        .chain(sets)
        .chain([code.len() as u32])
        .chain(code.iter().copied());
    Ok(seal(bytemuck::cast_slice(&room::gather(words.map(u32::to_le))?)))
}

fn seal(body: &[u8]) -> Vec<u8> {
    [&BINARY_UUID, &xxh3_128(body).to_le_bytes(), body].concat()
}

/// The bytes that have yet to be read.
struct Unread<'a>(&'a [u8]);

impl Unread<'_> {
    fn bytes<const N: usize>(&mut self) -> Result<[u8; N]> {
        let (first, rest) = self.0.split_first_chunk().ok_or(Error::IncompatibleBinary)?;
        self.0 = rest;
        Ok(*first)
    }

    fn word(&mut self) -> Result<u32> {
        self.bytes().map(u32::from_le_bytes)
    }

    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let length = self.word()? as usize;
        require(length <= self.0.len() / size_of::<u32>())?;
        room::try_gather((0..length).map(|_| item(self)))
    }

    fn binding(&mut self) -> Result<BindingInfo> {
        Ok(BindingInfo {
            number: self.word()?,
            descriptor_type: vk::DescriptorType::from_raw(self.word()?.cast_signed()),
            count: self.word()?,
            occupancy: if self.word()? == 0 { Occupancy::Full } else { Occupancy::Partial },
            immutable_samplers: Vec::new(),
        })
    }
}

fn require(holds: bool) -> Result {
    if holds { Ok(()) } else { Err(Error::IncompatibleBinary) }
}

pub(super) fn decode(binary: &[u8]) -> Result<(StageSource, PipelineLayout)> {
    let mut rest = Unread(binary);
    require(rest.bytes()? == BINARY_UUID)?;
    require(u128::from_le_bytes(rest.bytes()?) == xxh3_128(rest.0))?;
    require(rest.word()? == BINARY_VERSION)?;
    let stage = vk::ShaderStageFlags::from_raw(rest.word()?);
    let name = rest.list(|rest| Ok(rest.word()? as u8))?;
    let constants = rest.list(|rest| Ok((rest.word()?, u64::from_le_bytes(rest.bytes()?))))?;
    let sets =
        rest.list(|rest| Ok(Arc::new(DescriptorSetLayout::place(rest.list(Unread::binding)?))))?;
    let code = rest.list(Unread::word)?;
    require(rest.0.is_empty())?;
    let source = StageSource {
        stage,
        module: shader_module(&code, size_of_val(&code[..]))?,
        name: String::from_utf8(name).map_err(|_| Error::IncompatibleBinary)?,
        specialization: Specialization(constants.into_iter().collect()),
    };
    Ok((source, PipelineLayout::new(sets.iter().map(Some))?))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn example() -> (StageSource, PipelineLayout, Vec<u8>) {
        let code = [7, 8, 9];
        let source = StageSource {
            stage: vk::ShaderStageFlags::GEOMETRY,
            module: shader_module(&code, 12).unwrap(),
            name: "entrée".into(),
            specialization: Specialization([(3, 1 << 40 | 5)].into()),
        };
        let set = Arc::new(DescriptorSetLayout::place(vec![BindingInfo {
            number: 2,
            descriptor_type: vk::DescriptorType::UNIFORM_BUFFER_DYNAMIC,
            count: 4,
            occupancy: Occupancy::Variable,
            immutable_samplers: Vec::new(),
        }]));
        let layout = PipelineLayout::new([None, Some(&set)].into_iter()).unwrap();
        let binary = encode(&source, &layout, &code).unwrap();
        (source, layout, binary)
    }

    fn is_refused(binary: &[u8]) -> bool {
        matches!(decode(binary), Err(Error::IncompatibleBinary))
    }

    #[test]
    fn a_binary_gives_back_all_that_its_shader_was_made_from() {
        let (source, layout, binary) = example();
        let (read_source, read_layout) = decode(&binary).unwrap();
        assert_eq!(read_source.key(&read_layout), source.key(&layout));
    }

    #[test]
    fn every_changed_byte_and_every_other_length_is_refused() {
        let (.., binary) = example();
        for at in 0..binary.len() {
            let mut changed = binary.clone();
            changed[at] ^= 1;
            assert!(is_refused(&changed) && is_refused(&binary[..at]), "{at}");
        }
        assert!(is_refused(&[&binary[..], &[0; 4]].concat()));
    }

    #[test]
    fn a_right_checksum_does_not_excuse_a_wrong_version_or_length() {
        let (.., binary) = example();
        let body = &binary[32..];
        assert!(!is_refused(&seal(body)));
        assert!((0..body.len()).all(|length| is_refused(&seal(&body[..length]))));
        for word in [0, 2] {
            let mut changed = body.to_vec();
            changed[4 * word..][..4].fill(0xff);
            assert!(is_refused(&seal(&changed)), "{word}");
        }
    }
}
