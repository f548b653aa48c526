//! What becomes of a drawn line.

/// What a layer, a colour or a line type stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// It is cut through, even if it is open.
    Cut,
    /// It goes round an area that is cleared or drilled to a depth.
    Pocket,
    /// It goes round an area that is engraved.
    Fill,
    /// It stays with its part, and is not cut through.
    Mark,
    /// It is left out.
    Ignore,
}

impl Role {
    /// As a rule gives it.
    pub fn name(self) -> &'static str {
        ["cut", "pocket", "fill", "mark", "ignore"][self as usize]
    }
}

/// That by which a line of a drawing can be given its role.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trait {
    Layer,
    Colour,
    LineType,
}
