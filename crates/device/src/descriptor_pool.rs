//! Descriptor pools. A set has memory of its own, so a pool is only a budget and never fragments.

use std::sync::Arc;

use ash::vk::DescriptorType;
use parking_lot::Mutex;

use crate::{DescriptorSet, DescriptorSetLayout, Error, Result};

/// Numbers of descriptors by type. Inline blocks are counted in bytes.
pub type PoolSizes = Vec<(DescriptorType, u64)>;

struct Budget {
    sets: u32,
    descriptors: PoolSizes,
}

impl Budget {
    fn left(&mut self, wanted: DescriptorType) -> &mut u64 {
        let found = self.descriptors.iter().position(|&(of_type, _)| of_type == wanted);
        let index = found.unwrap_or_else(|| {
            self.descriptors.push((wanted, 0));
            self.descriptors.len() - 1
        });
        &mut self.descriptors[index].1
    }

    fn add(&mut self, sizes: &[(DescriptorType, u64)]) {
        sizes.iter().for_each(|&(of_type, count)| *self.left(of_type) += count);
    }
}

/// A `VkDescriptorPool`.
pub struct DescriptorPool(Arc<Mutex<Budget>>);

/// What one set has taken from its pool. Dropping it gives that back.
pub(crate) struct Charge {
    budget: Arc<Mutex<Budget>>,
    descriptors: PoolSizes,
}

impl DescriptorPool {
    /// A pool with room for `sets` sets and `sizes` descriptors. A type may be listed twice.
    pub fn new(sets: u32, sizes: &PoolSizes) -> Self {
        let mut budget = Budget { sets, descriptors: Vec::new() };
        budget.add(sizes);
        Self(Arc::new(Mutex::new(budget)))
    }

    /// A new set, whose variable binding has `variable_count` elements if there is one.
    pub fn allocate(
        &self,
        layout: &Arc<DescriptorSetLayout>,
        variable_count: u32,
    ) -> Result<DescriptorSet> {
        let descriptors: PoolSizes = (layout.counts(variable_count))
            .map(|(binding, count)| (binding.descriptor_type, count.into()))
            .collect();
        let mut budget = self.0.lock();
        let sets = budget.sets.checked_sub(1).ok_or(Error::OutOfPoolMemory)?;
        for (index, &(of_type, count)) in descriptors.iter().enumerate() {
            let left = budget.left(of_type);
            if *left < count {
                budget.add(&descriptors[..index]);
                return Err(Error::OutOfPoolMemory);
            }
            *left -= count;
        }
        budget.sets = sets;
        drop(budget);
        let charge = Charge { budget: Arc::clone(&self.0), descriptors };
        DescriptorSet::new(layout, variable_count, Some(charge))
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        let mut budget = self.budget.lock();
        budget.sets += 1;
        budget.add(&self.descriptors);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::BindingInfo;

    #[test]
    fn a_refused_set_takes_nothing_and_a_freed_one_returns_all() {
        let types = [DescriptorType::SAMPLER, DescriptorType::STORAGE_BUFFER];
        let binding = |number: u32| BindingInfo {
            number,
            descriptor_type: types[number as usize],
            count: 1 + 99 * number,
            variable: number == 1,
            immutable_samplers: Vec::new(),
        };
        let layout = Arc::new(DescriptorSetLayout::new(vec![binding(1), binding(0)]));
        let pool = DescriptorPool::new(2, &vec![(types[0], 1), (types[1], 2), (types[1], 2)]);

        assert!(matches!(pool.allocate(&layout, 5), Err(Error::OutOfPoolMemory)));
        let set = pool.allocate(&layout, 4).unwrap();
        assert!(pool.allocate(&layout, 0).is_err());
        drop(set);
        assert!(pool.allocate(&layout, 4).is_ok());
    }
}
