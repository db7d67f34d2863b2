//! Recursion that cannot overflow the stack, however deep a term is.

const RED_ZONE: usize = 128 << 10;
const SEGMENT: usize = 8 << 20;

/// Runs `f`, on a fresh stack segment if little of the current one is left.
#[inline]
pub fn deep<T>(f: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RED_ZONE, SEGMENT, f)
}

/// Runs `f` with some megabytes of stack, for a hot recursion whose depth is known to be a few thousand at most.
pub fn roomy<T>(f: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(SEGMENT / 2, SEGMENT, f)
}
