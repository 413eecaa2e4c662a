//! Descriptor pools. A set has memory of its own, so a pool never fragments.
//!
//! A pool holds the application to `maxSets`, and to its counts of descriptors only if the profile
//! asks. Vulkan lets an allocation past those succeed, and there are programs that rely on it.

use std::collections::BTreeMap;
use std::sync::Arc;

use ash::vk::{DescriptorPoolSize, DescriptorType};
use lacuna_memory::profile::PoolLimit;
use parking_lot::Mutex;

use crate::{DescriptorSet, DescriptorSetLayout, Device, Error, Result};

/// Descriptors by type. Inline blocks are counted in bytes.
type Counts = BTreeMap<DescriptorType, u64>;

fn total(counts: impl Iterator<Item = (DescriptorType, u32)>) -> Counts {
    let mut total = Counts::new();
    counts.for_each(|(of_type, count)| *total.entry(of_type).or_default() += u64::from(count));
    total
}

/// What a pool has left.
struct Budget {
    sets: u32,
    /// Absent if descriptors are not counted.
    descriptors: Option<Counts>,
}

/// A `VkDescriptorPool`.
pub struct DescriptorPool(Arc<Mutex<Budget>>);

/// What one set has taken from its pool. Dropping it gives that back.
pub(crate) struct Charge {
    budget: Arc<Mutex<Budget>>,
    descriptors: Counts,
}

impl DescriptorPool {
    /// A pool with room for `sets` sets, and for these descriptors. A type may be listed twice.
    pub fn new(device: &Device, sets: u32, sizes: &[DescriptorPoolSize]) -> Self {
        let descriptors = match device.profile().behaviour.descriptor_pools {
            PoolLimit::Sets => None,
            PoolLimit::Descriptors => {
                Some(total(sizes.iter().map(|size| (size.ty, size.descriptor_count))))
            }
        };
        Self(Arc::new(Mutex::new(Budget { sets, descriptors })))
    }

    /// A new set, whose variable binding has `variable_count` elements if there is one.
    pub fn allocate(
        &self,
        layout: &Arc<DescriptorSetLayout>,
        variable_count: u32,
    ) -> Result<DescriptorSet> {
        let counts = layout.counts(variable_count).map(|(one, count)| (one.descriptor_type, count));
        let descriptors = self.0.lock().take(counts).ok_or(Error::OutOfPoolMemory)?;
        let charge = Charge { budget: Arc::clone(&self.0), descriptors };
        DescriptorSet::new(layout, variable_count, Some(charge))
    }
}

impl Budget {
    /// Takes one set and its descriptors, or nothing at all. Gives the descriptors that it counted.
    fn take(&mut self, counts: impl Iterator<Item = (DescriptorType, u32)>) -> Option<Counts> {
        let (sets, mut taken) = (self.sets.checked_sub(1)?, Counts::new());
        if let Some(left) = &mut self.descriptors {
            taken = total(counts);
            if taken.iter().any(|(of_type, count)| count > left.get(of_type).unwrap_or(&0)) {
                return None;
            }
            left.iter_mut().for_each(|(of_type, left)| *left -= taken.get(of_type).unwrap_or(&0));
        }
        self.sets = sets;
        Some(taken)
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        let mut budget = self.budget.lock();
        budget.sets += 1;
        for (of_type, left) in budget.descriptors.iter_mut().flatten() {
            *left += self.descriptors.get(of_type).unwrap_or(&0);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{BindingInfo, testing};

    #[test]
    fn only_the_number_of_live_sets_is_limited() {
        let layout = Arc::new(DescriptorSetLayout::place(vec![BindingInfo {
            number: 0,
            descriptor_type: DescriptorType::STORAGE_IMAGE,
            count: 100,
            occupancy: crate::Occupancy::Full,
            immutable_samplers: Vec::new(),
        }]));
        let pool = DescriptorPool::new(&testing::device(), 2, &[]);
        let sets = [(); 2].map(|()| pool.allocate(&layout, 0).unwrap());
        assert!(matches!(pool.allocate(&layout, 0), Err(Error::OutOfPoolMemory)));
        drop(sets);
        assert!(pool.allocate(&layout, 0).is_ok());
    }
}
