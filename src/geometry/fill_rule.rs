//! What paint covers within contours that overlap.

/// Which points within contours are painted, where those cross or lie in each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FillRule {
    /// Those that an odd number of them go round.
    EvenOdd,
    /// Those round which their turns do not cancel.
    NonZero,
}

impl FillRule {
    /// `turns` is how often the contours go round a point anticlockwise, less how often clockwise.
    pub fn covers(self, turns: i32) -> bool {
        match self {
            Self::EvenOdd => turns % 2 != 0,
            Self::NonZero => turns != 0,
        }
    }
}
