//! What a nest is for, how its parts may turn, and by which method it is made.

/// What a nest is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    /// Every part, on the least stock.
    #[default]
    All,
    /// The most value on one sheet, within the quantities.
    Value,
    /// The most value on one sheet, whatever the quantities.
    Fill,
}

/// The angles that a part may be turned to.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Rotations {
    /// These, in degrees anticlockwise.
    Only(Vec<f64>),
    /// Any angle.
    Free,
}

impl Rotations {
    /// The axis of a part that lies along the sheet's x at every one of these angles, if there is such.
    pub fn grain(&self) -> Option<super::Axis> {
        let Self::Only(angles) = self else {
            return None;
        };
        let are_all = |degrees: f64| angles.iter().all(|own| own.rem_euclid(180.0) == degrees);
        let along = are_all(0.0).then_some(super::Axis::X);
        along.or(are_all(90.0).then_some(super::Axis::Y))
    }

    /// Reads `free`, or angles parted by commas, semicolons or spaces.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        const MOST_ANGLES: usize = 360;
        if text.eq_ignore_ascii_case("free") {
            return Some(Self::Free);
        }
        let words = text.split([',', ';', ' ']).filter(|word| !word.is_empty());
        let angles: Option<Vec<_>> = words
            .map(|word| word.parse().ok().filter(|angle: &f64| angle.abs() <= 360.0))
            .collect();
        angles
            .filter(|angles| (1..=MOST_ANGLES).contains(&angles.len()))
            .map(Self::Only)
    }
}

impl Default for Rotations {
    fn default() -> Self {
        Self::Only(vec![0.0, 90.0, 180.0, 270.0])
    }
}

/// How to search for a layout.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Chooses and chains the others, then improves on them.
    #[default]
    Auto,
    /// Puts each part as far left as it will go, and searches over their order.
    BottomLeft,
    /// Packs the parts' bounding boxes, and searches over the last of them.
    BestFit,
    /// Packs again and again from alternate ends.
    Jostle,
    /// For cuts from edge to edge: fills each sheet with grids of like rectangles, from a corner.
    BlockCorner,
    /// For cuts from edge to edge: matches convex parts into ever larger blocks.
    Forest,
    /// For cuts from edge to edge: matches convex parts in twos, and packs the rectangles around them.
    Pairs,
    /// For the most value on one sheet: random greedy sequences, with a local search.
    Grasp,
    /// For the same with many copies: clusters packed as rectangles, and lattices.
    Modules,
    /// For large orders: a few patterns that are cut many times.
    Columns,
}

impl Method {
    /// As the command line spells them.
    pub(crate) const NAMES: [(&str, Self); 10] = [
        ("auto", Self::Auto),
        ("bottom-left", Self::BottomLeft),
        ("best-fit", Self::BestFit),
        ("jostle", Self::Jostle),
        ("block-corner", Self::BlockCorner),
        ("forest", Self::Forest),
        ("pairs", Self::Pairs),
        ("grasp", Self::Grasp),
        ("modules", Self::Modules),
        ("columns", Self::Columns),
    ];
}

/// Which of the material that a job leaves goes back on the rack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum OffcutShape {
    None,
    Rectangles,
    Shapes,
}

impl OffcutShape {
    pub const NAMES: [(&str, Self); 3] = [
        ("rectangles", Self::Rectangles),
        ("shapes", Self::Shapes),
        ("none", Self::None),
    ];
}
