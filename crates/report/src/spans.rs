//! What stands behind each byte of a resource, and since when.

use std::collections::BTreeMap;
use std::ops::Range;

use super::history::{MemoryIndex, ResourceIndex, Span, Step};

/// Every span of a device, and those that still hold.
#[derive(Default)]
pub struct Spans {
    all: Vec<Span>,
    /// For each resource, places in `all` by the offset at which they start.
    by_resource: Vec<BTreeMap<u64, usize>>,
    /// For each allocation, places in `all`. Some may have ended.
    by_memory: Vec<Vec<usize>>,
}

impl Spans {
    /// Makes room for the next resource.
    pub fn add_resource(&mut self) {
        self.by_resource.push(BTreeMap::new());
    }

    /// Makes room for the next allocation.
    pub fn add_memory(&mut self) {
        self.by_memory.push(Vec::new());
    }

    /// Where the last bound byte of a resource ends.
    pub fn end_of(&self, resource: ResourceIndex) -> u64 {
        self.by_resource[resource.0].last_key_value().map_or(0, |(_, &place)| self.all[place].end())
    }

    /// Adds a span over bytes that are unbound.
    pub fn bind(&mut self, span: Span) {
        self.by_resource[span.resource.0].insert(span.offset, self.all.len());
        self.by_memory[span.memory.0].push(self.all.len());
        self.all.push(span);
    }

    /// Unbinds a range. What it leaves of a span goes on as a new one.
    pub fn unbind(&mut self, resource: ResourceIndex, range: Range<u64>, now: Step) {
        while let Some((_, &place)) = self.by_resource[resource.0].range(..range.end).next_back()
            && let span = self.all[place]
            && span.end() > range.start
        {
            self.end(place, now);
            for rest in [span.offset..range.start, range.end..span.end()] {
                if !rest.is_empty() {
                    self.bind(Span {
                        offset: rest.start,
                        size: rest.end - rest.start,
                        memory_offset: span.memory_offset + (rest.start - span.offset),
                        from: now,
                        ..span
                    });
                }
            }
        }
    }

    /// Unbinds all that an allocation stands behind.
    pub fn free(&mut self, memory: MemoryIndex, now: Step) {
        for place in std::mem::take(&mut self.by_memory[memory.0]) {
            if self.all[place].until.is_none() {
                self.end(place, now);
            }
        }
    }

    fn end(&mut self, place: usize, now: Step) {
        let span = &mut self.all[place];
        span.until = Some(now);
        self.by_resource[span.resource.0].remove(&span.offset);
    }

    /// The spans that held at some step, in the order of their places in memory.
    pub fn finish(mut self) -> Vec<Span> {
        self.all.retain(|span| span.until != Some(span.from));
        self.all.sort_unstable_by_key(|span| (span.memory, span.memory_offset, span.from));
        self.all
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spans_agree_with_a_plain_page_table_at_every_step() {
        const PAGES: u64 = 32;
        let (mut random, mut spans) = (fastrand::Rng::with_seed(1), Spans::default());
        let resource = ResourceIndex(0);
        spans.add_resource();
        (0..3).for_each(|_| spans.add_memory());
        let (mut table, mut tables) = ([None; PAGES as usize], Vec::new());
        for now in (0..500).map(Step) {
            for _ in 0..random.u32(1..4) {
                let (memory, memory_offset) = (MemoryIndex(random.usize(..3)), random.u64(..9));
                let offset = random.u64(..PAGES);
                let (size, action) = (random.u64(1..=PAGES - offset), random.u32(..8));
                if action == 0 {
                    spans.free(memory, now);
                    table = table.map(|page| page.filter(|&(behind, _)| behind != memory));
                    continue;
                }
                spans.unbind(resource, offset..offset + size, now);
                if action > 2 {
                    spans.bind(Span::new(
                        resource,
                        offset..offset + size,
                        (memory, memory_offset),
                        now,
                    ));
                }
                for page in 0..size {
                    table[(offset + page) as usize] =
                        (action > 2).then_some((memory, memory_offset + page));
                }
            }
            tables.push((now, table));
        }
        let spans = spans.finish();
        for (now, expected) in tables {
            let mut found = [None; PAGES as usize];
            let holds = |span: &&Span| span.from <= now && span.until.is_none_or(|end| now < end);
            for span in spans.iter().filter(holds) {
                for page in 0..span.size {
                    let entry = &mut found[(span.offset + page) as usize];
                    assert_eq!(entry.replace((span.memory, span.memory_offset + page)), None);
                }
            }
            assert_eq!(found, expected, "at {now:?}");
        }
    }
}
