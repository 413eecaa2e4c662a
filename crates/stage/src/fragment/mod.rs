//! The fragment routine: tests, the shader, and the attachments, for a list of packets.

mod abi;
mod blend;
mod depth_stencil;
mod inputs;
mod track;

pub use abi::{
    ColorKey, DepthKey, Fragment, FragmentBatch, FragmentKey, FragmentState, Primitive, QuadList,
    StencilKey, Targets, sample_positions,
};
use depth_stencil::{Sample, test_depth, test_stencil};
use inputs::{FragmentIo, Quads};
use lacuna_image::Samples;
use lacuna_ir::{Builder, Label, Type, UnaryOp, Val, Variable};
use lacuna_spirv::{BuiltIn, Interpolation, OutputWord, ShaderError, ShaderInfo, Slot, Stage};
use lacuna_texel::abi::{Ptr, field};
use lacuna_texel::element::{Plane, QuadTarget, Texel, value_type};
use lacuna_texel::{PlaneKey, PlaneRecord};
use track::looks_at_attachment;

use crate::linker::Linker;
use crate::record::RecordLayout;
use crate::runtime::{Linked, Params};
use crate::shader::Shader;
use crate::splice::{Environment, Outcome};

const FRAG_DEPTH: Slot = Slot::BuiltIn(BuiltIn::FragDepth, 0);
const STENCIL_REFERENCE: Slot = Slot::BuiltIn(BuiltIn::FragStencilRefEXT, 0);
const SAMPLE_MASK: Slot = Slot::BuiltIn(BuiltIn::SampleMask, 0);

/// When the depth and stencil tests run.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Schedule {
    Early,
    /// After the shader, but the depth test is also tried first, to skip hidden packets.
    RejectEarly,
    Late,
}

impl Schedule {
    fn of(key: &FragmentKey, info: &ShaderInfo) -> Self {
        let writes_stencil = key.stencil.is_some_and(|stencil| stencil.writes());
        let may_lose_samples = info.discards || info.writes(SAMPLE_MASK) || key.alpha_to_coverage;
        // A shader that reads the attachment must not find its own fragment there already.
        let must_write_late = (may_lose_samples || info.reads_attachments)
            && (writes_stencil || key.depth.is_some_and(|depth| depth.write));
        if info.early_tests {
            Self::Early
        } else if info.has_side_effects
            || [FRAG_DEPTH, STENCIL_REFERENCE].into_iter().any(|slot| info.writes(slot))
        {
            Self::Late
        } else if !must_write_late {
            Self::Early
        } else if writes_stencil {
            Self::Late
        } else {
            Self::RejectEarly
        }
    }
}

/// The code for one run of the shader on one packet.
struct Invocation<'b, 'k> {
    b: &'b Builder,
    params: Params<'b, Fragment>,
    key: &'k FragmentKey,
    quads: &'k Quads<'b, 'k>,
    /// The sample that is shaded, when each has its own run.
    sample: Option<Val<'b>>,
    /// The lanes that are still covered, as uniform bits: for each sample, or for the one shaded.
    coverage: Vec<Val<'b>>,
    /// Leaving this block skips the rest of the run.
    done: Label,
    /// The stage that the tests count as, if accesses are tracked.
    tests: Option<lacuna_check::Stage>,
}

impl<'b> Invocation<'b, '_> {
    /// Each sample that the run stands for, and the lanes in which it is covered.
    fn samples(&self) -> impl Iterator<Item = (Val<'b>, Val<'b>)> {
        self.coverage
            .iter()
            .zip(0..)
            .map(|(lanes, index)| (self.sample.unwrap_or(self.b.int(index)), lanes.lane_bit()))
    }

    /// Keeps the covered samples for which `survives` holds.
    fn retain(&mut self, survives: impl Fn(&Self, Val<'b>, Val<'b>) -> Val<'b>) {
        self.coverage = self
            .samples()
            .map(|(index, is_covered)| (is_covered & survives(self, index, is_covered)).ballot())
            .collect();
    }

    fn covered_lanes(&self) -> Val<'b> {
        self.coverage.iter().fold(self.b.int(0), |any, &lanes| any | lanes)
    }

    fn stop_if_uncovered(&self) {
        self.b.exit_if(self.covered_lanes().eq(0), self.done);
    }

    fn targets(&self) -> Ptr<'b, Targets> {
        field!(self.params.batch => FragmentBatch.targets).follow()
    }

    fn target(&self, key: PlaneKey, record: Ptr<'b, PlaneRecord>) -> QuadTarget<'b> {
        let layer = field!(self.params.batch => FragmentBatch.layer).get();
        QuadTarget { plane: Plane { key, record }, layer, positions: self.quads.positions }
    }

    /// Runs the tests. Without `commit`, it tries the depth test alone and writes nothing.
    fn test(&mut self, outputs: &[(Slot, Val<'b>)], commit: bool) {
        if self.key.depth.is_none() && self.key.stencil.is_none() {
            return;
        }
        let written_depth = output(outputs, FRAG_DEPTH).map(|word| word.bitcast(Type::F32));
        let reference = output(outputs, STENCIL_REFERENCE);
        self.retain(|this, index, is_covered| {
            let (quads, always) = (this.quads, this.b.bool(true));
            let depth = quads.clamp_depth(
                written_depth.unwrap_or_else(|| quads.depth(quads.sample_position(index))),
            );
            let mut sample = Sample {
                index,
                is_covered,
                depth,
                is_front_facing: quads.is_front_facing(),
                reference,
            };
            let depth = this.key.depth.map(|key| {
                let target = this.target(key.plane, field!(this.targets() => Targets.depth));
                let reads = key.bounds_test || looks_at_attachment(key.compare);
                this.track(&target, index, reads.then_some(is_covered), None);
                (test_depth(this.params.state, &key, &target, &sample), target, key.write)
            });
            sample.is_covered =
                is_covered & depth.as_ref().map_or(always, |(test, ..)| test.is_in_bounds);
            let depth_passes = depth.as_ref().map_or(always, |(test, ..)| test.passes);
            let stencil_passes = this.key.stencil.filter(|_| commit).map_or(always, |key| {
                let target = this.target(key.plane, field!(this.targets() => Targets.stencil));
                let reads = key.faces.iter().any(|face| looks_at_attachment(face.compare));
                let [reads, writes] =
                    [reads, key.writes()].map(|does| does.then_some(sample.is_covered));
                this.track(&target, index, reads, writes);
                test_stencil(this.params.state, &key, &target, &sample, depth_passes)
            });
            let survives = sample.is_covered & depth_passes & stencil_passes;
            if let Some((test, target, _)) = depth.filter(|&(.., writes)| writes && commit) {
                this.track(&target, index, None, Some(survives));
                target.store(index, survives, &[test.word]);
            }
            survives
        });
        self.stop_if_uncovered();
    }

    /// Runs the shader, and removes the samples that it gives up. Gives each word that it wrote.
    fn shade(
        &mut self,
        linker: &Linker,
        shader: &Shader,
    ) -> Result<Vec<(Slot, Val<'b>)>, ShaderError> {
        let b = self.b;
        let coverage = self
            .samples()
            .fold(b.int(0), |all, (index, is_covered)| all | is_covered.to(Type::I32) << index);
        let (Params { resources: bindings, state, batch, .. }, paged) =
            (self.params, self.key.paged);
        let is_helper = !self.covered_lanes().lane_bit();
        let io = FragmentIo { quads: self.quads, coverage, sample: self.sample, is_helper };
        let scratch = field!(batch => FragmentBatch.scratch);
        let Outcome { mut outputs, helper } =
            linker.splice(shader, Environment { io: &io, bindings, scratch, paged })?;
        if self.key.smooth_lines {
            let coverage =
                self.quads.line_coverage(field!(state => FragmentState.line_width).get());
            let alpha = OutputWord { slot: Slot::User(3), is_float: true };
            if let Some(alpha) = shader.info().outputs.iter().position(|&word| word == alpha) {
                outputs[alpha].1 = (outputs[alpha].1.bitcast(Type::F32) * coverage).bits();
            }
        }
        if shader.info().discards {
            self.retain(|_, _, _| !helper);
        }
        if let Some(mask) = output(&outputs, SAMPLE_MASK) {
            self.retain(|_, index, _| (mask >> index & 1).ne(0));
        }
        if let Some(alpha) = output(&outputs, Slot::User(3)).filter(|_| self.key.alpha_to_coverage)
        {
            let covered = alpha.bitcast(Type::F32) * self.key.samples.count();
            self.retain(|_, index, _| covered.gt(index.to_signed(Type::F32) + 0.5));
        }
        Ok(outputs)
    }

    fn write_colors(&self, outputs: &[(Slot, Val<'b>)]) {
        for (key, location) in
            self.key.colors.iter().zip(0..).filter_map(|(key, location)| Some(((*key)?, location)))
        {
            let words = |slot: &dyn Fn(u32) -> Slot| {
                [0, 1, 2, 3].map(|component| output(outputs, slot(component)))
            };
            let sources = [
                words(&|component| Slot::User(4 * location + component)),
                words(&Slot::SecondSource),
            ];
            if sources[0].iter().all(Option::is_none) {
                continue;
            }
            let one = self.b.number(value_type(key.plane.format), 1.0).bits();
            let sources: [Texel<'b>; 2] = sources.map(|[red, green, blue, alpha]| {
                let is_float = value_type(key.plane.format).is_float();
                let alpha = alpha.filter(|_| !(self.key.alpha_to_one && is_float)).or(Some(one));
                [red, green, blue, alpha].map(|word| word.unwrap_or(self.b.int(0)))
            });
            let target = self.target(
                key.plane,
                field!(self.targets() => Targets.colors).element(location as usize),
            );
            for (index, is_covered) in self.samples() {
                if self.tests.is_some() {
                    let reads =
                        blend::depends_on_old(self.params.state, &key, self.key.logic_op, sources);
                    let writes = (!key.write_mask.is_empty()).then_some(is_covered);
                    self.track(&target, index, reads.map(|reads| reads & is_covered), writes);
                }
                let words = blend::combine(
                    self.params.state,
                    &key,
                    self.key.logic_op,
                    sources,
                    &target.load(index, is_covered),
                );
                target.store(index, is_covered, &words);
            }
        }
    }
}

fn output<'b>(outputs: &[(Slot, Val<'b>)], wanted: Slot) -> Option<Val<'b>> {
    outputs.iter().find(|(slot, _)| *slot == wanted).map(|&(_, word)| word)
}

fn add_lanes<'b>(counter: Variable<'b>, lanes: Val<'b>) {
    counter.set(counter.get() + lanes.unary(UnaryOp::CountOnes));
}

impl Linker {
    /// The routine that draws packets whose vertices have `layout`.
    pub fn fragment_routine(
        &self,
        shader: Option<&Shader>,
        layout: &RecordLayout,
        key: &FragmentKey,
    ) -> Result<Linked<Fragment>, ShaderError> {
        let write = |params: Params<'_, Fragment>| self.write_fragment(params, shader, layout, key);
        match shader {
            Some(shader) => self.link(shader, Stage::Fragment, (layout.id, key.clone()), write),
            None => self.link_fixed(&(layout.id, key), write),
        }
    }

    fn write_fragment(
        &self,
        params: Params<'_, Fragment>,
        shader: Option<&Shader>,
        layout: &RecordLayout,
        key: &FragmentKey,
    ) -> Result<(), ShaderError> {
        let Params { b, batch, .. } = params;
        let no_shader = ShaderInfo::default();
        let info = shader.map_or(&no_shader, Shader::info);
        let schedule = Schedule::of(key, info);
        let per_sample = key.samples != Samples::X1
            && shader.is_some()
            && (key.sample_shading || info.per_sample);
        let tests = if info.early_tests {
            lacuna_check::Stage::EarlyTests
        } else {
            lacuna_check::Stage::LateTests
        };
        let tests = self.probes.tracks.then_some(tests);
        let [passed, invocations] = [(); 2].map(|()| b.variable(Type::I32));
        let start = field!(batch => FragmentBatch.start).get();
        b.count(start, field!(batch => FragmentBatch.end).get(), |packet| {
            let quads = Quads::new(batch, packet, key.samples, layout);
            let lanes_of = |sample| quads.covers(sample).ballot();
            let run = |sample: Option<_>| {
                b.block(|done| {
                    let all =
                        || (0..key.samples.count()).map(|index| lanes_of(b.int(index))).collect();
                    let coverage = sample.map_or_else(all, |sample| vec![lanes_of(sample)]);
                    let mut run =
                        Invocation { b, params, key, quads: &quads, sample, coverage, done, tests };
                    run.begin_tracking();
                    for &word in &layout.clip_distances {
                        run.retain(|_, index, _| {
                            quads
                                .interpolate(
                                    word,
                                    Interpolation::Perspective,
                                    quads.sample_position(index),
                                )
                                .ge(0)
                        });
                    }
                    if per_sample || !layout.clip_distances.is_empty() {
                        run.stop_if_uncovered();
                    }
                    if schedule != Schedule::Late {
                        run.test(&[], schedule == Schedule::Early);
                    }
                    if info.early_tests {
                        run.coverage.iter().for_each(|&lanes| add_lanes(passed, lanes));
                    }
                    add_lanes(invocations, run.covered_lanes());
                    let outputs =
                        shader.map_or(Ok(Vec::new()), |shader| run.shade(self, shader))?;
                    if schedule != Schedule::Early {
                        run.test(&outputs, true);
                    }
                    if !info.early_tests {
                        run.coverage.iter().for_each(|&lanes| add_lanes(passed, lanes));
                    }
                    run.write_colors(&outputs);
                    Ok::<_, ShaderError>(())
                })
            };
            if per_sample {
                b.count(b.int(0), b.int(key.samples.count()), |sample| run(Some(sample)))
            } else {
                run(None)
            }
        })?;
        if key.counts {
            field!(batch => FragmentBatch.samples_passed).set(passed.get());
            field!(batch => FragmentBatch.invocations).set(invocations.get());
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use ash::vk;
    use lacuna_image::{Arrangement, Format};

    use super::*;

    #[test]
    fn depth_is_written_after_a_shader_that_reads_attachments() {
        let plane = PlaneKey {
            format: Format::from_vk(vk::Format::D16_UNORM).unwrap(),
            arrangement: Arrangement::Tiled,
            samples: Samples::X1,
            paged: false,
            wide: false,
            volume: false,
            loose: false,
            scrutiny: lacuna_texel::Scrutiny::None,
            tracks: false,
        };
        let depth =
            DepthKey { plane, compare: vk::CompareOp::LESS, write: true, bounds_test: false };
        let key = FragmentKey { depth: Some(depth), ..FragmentKey::default() };
        let reader = ShaderInfo { reads_attachments: true, ..ShaderInfo::default() };
        assert!(Schedule::of(&key, &ShaderInfo::default()) == Schedule::Early);
        assert!(Schedule::of(&key, &reader) == Schedule::RejectEarly);
    }
}
