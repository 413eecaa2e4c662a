//! Heaps, allocations and the sparse page table.
