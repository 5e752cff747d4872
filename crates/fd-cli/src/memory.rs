//! The memory limit of a run that sets none.

pub(crate) fn default_limit() -> u64 {
    fd_study::default_memory_limit(rayon::current_num_threads())
}
