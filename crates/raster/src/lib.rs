//! Executes command lists on a thread pool.
