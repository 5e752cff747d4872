//! The exit codes, on which scripts rely.

/// Of several outcomes in one run, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Exit {
    /// Solved to optimality, yes, or valid.
    Done = 0,
    /// No, or the claimed solution is invalid.
    No = 1,
    /// Bad input or usage, or output that cannot be written.
    Error = 2,
    /// A limit or Ctrl-C stopped the work.
    Stopped = 3,
}
