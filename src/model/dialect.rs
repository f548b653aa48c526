//! How a controller reads a program.

use serde::Deserialize;

/// The rules that a program is read back by. The default is LinuxCNC's.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Dialect {
    /// The M codes that switch the cutting process on, and off.
    pub on: Vec<u16>,
    pub off: Vec<u16>,
    /// Codes such as "G64" that the controller refuses.
    pub rejects: Vec<String>,
    /// How far an arc's radius at its end may differ from that at its start, in millimetres,
    /// unless the difference is under 0.1% of the radius.
    pub arc_tolerance: f64,
    /// The most characters that a line may have.
    pub longest_line: usize,
    /// Whether spaces and comments count towards that.
    pub comments_count: bool,
    /// Characters that the controller acts on at once, even in a comment.
    pub immediate: String,
    /// Whether a program must end in M2, M30 or a second `%`.
    pub needs_end: bool,
    /// Seconds that the controller spends by itself on each pierce, finding the plate.
    pub probing_time: f64,
}

impl Default for Dialect {
    fn default() -> Self {
        Self {
            on: vec![3, 4],
            off: vec![5],
            rejects: Vec::new(),
            arc_tolerance: 0.0283,
            longest_line: 252,
            comments_count: true,
            immediate: String::new(),
            needs_end: true,
            probing_time: 0.0,
        }
    }
}
