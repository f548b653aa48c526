//! How a controller reads a program.

use std::collections::BTreeMap;

use serde::Deserialize;

/// In millimetres: writing a point into a program moves it by less than this, even in ESSI's steps.
pub const PROGRAM_ROUNDING: f64 = 0.1;

/// The rules that a program is read back by. The default is LinuxCNC's.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Dialect {
    pub language: Language,
    /// The codes that switch the cutting process on, and off; and the same for a marker.
    pub on: Vec<Code>,
    pub off: Vec<Code>,
    pub mark_on: Vec<Code>,
    pub mark_off: Vec<Code>,
    /// Whether a stroke at less than the program's highest S is a mark.
    pub marks_by_power: bool,
    /// Whether the beam is dark in rapids and at S0, as in Grbl's laser mode.
    pub dark_rapids: bool,
    /// Whether the tool cuts only below Z0, as a router does.
    pub cuts_below_zero: bool,
    /// Whether that tool is a knife, which needs no spindle.
    pub knife: bool,
    /// Whether A steers the knife, in degrees anticlockwise from X.
    pub tangential: bool,
    /// The letters that give a dwell, each with the seconds that 1 stands for.
    pub dwell: BTreeMap<char, f64>,
    /// Whether I and J give an arc's centre itself, until G91.1.
    pub absolute_centres: bool,
    /// Whether G90 and G91 hold for I and J too.
    pub centres_follow_mode: bool,
    /// Whether a move with no G word is straight, and rapid if the torch is off.
    pub plain_moves: bool,
    /// Whether the controller has a feed of its own, so that a program needs none.
    pub own_feed: bool,
    /// Whether a coordinate with no decimal point counts in microns.
    pub needs_point: bool,
    /// Further codes that the controller takes, and that change nothing that is simulated.
    pub ignores: Vec<Code>,
    /// Lines that start so are passed over, such as the call of a shop's own subroutine.
    pub skips: Vec<String>,
    /// The same, for lines that the controller needs in a rehearsal too.
    pub headers: Vec<String>,
    /// Whether the controller has no code for the unit, which the comment "unit in" or "unit mm" then states.
    pub unit_in_comment: bool,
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
    /// Seconds of standing still after which the controller puts the beam out, until it is next switched on.
    pub beam_timeout: Option<f64>,
    /// With `marks_by_power`: the share of the highest power that the weakest cut has. The job's chart says.
    #[serde(skip)]
    pub weakest_cut: f64,
    /// Whether the comment before a stroke says if it is a mark, as it must where operations have their own powers.
    #[serde(skip)]
    pub marks_by_label: bool,
    /// The number of the bit that is in the spindle at the start, if that is known.
    #[serde(skip)]
    pub first_bit: Option<u32>,
    /// The Z of the sheet's top face, for `cuts_below_zero`.
    #[serde(skip)]
    pub surface: f64,
    #[serde(skip)]
    pub provenance: Provenance,
}

/// How much is known of where a program comes from, which decides what can be held against it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Provenance {
    /// Its nest is known, so every line must be accounted for.
    Ours,
    /// It may use what only its machine knows, such as macros and a place to park.
    Foreign,
    /// Not even its controller is known.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Language {
    Gcode,
    Essi,
    Hpgl,
    /// ShopBot's OpenSBP.
    Sbp,
}

/// Words that must all be on a line. A script gives them as in "M98 P9000", or an M code by its number.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(try_from = "serde_json::Value")]
pub struct Code(pub Vec<(char, f64)>);

impl Code {
    fn m(number: f64) -> Self {
        Self(vec![('M', number)])
    }
}

impl TryFrom<serde_json::Value> for Code {
    type Error = String;

    fn try_from(given: serde_json::Value) -> Result<Self, String> {
        let word = |word: &str| {
            Some((
                word.chars().next().filter(char::is_ascii_uppercase)?,
                word[1..].parse().ok()?,
            ))
        };
        let words = || {
            given
                .as_str()?
                .split(' ')
                .map(word)
                .collect::<Option<_>>()
                .map(Self)
        };
        given
            .as_f64()
            .map(Self::m)
            .or_else(words)
            .ok_or_else(|| format!("{given} is no code such as 3 or \"M98 P9000\""))
    }
}

impl Dialect {
    /// Whether it is Grbl's or a descendant's, which are known by their status query.
    pub fn is_grbl(&self) -> bool {
        self.immediate.contains('?')
    }

    pub fn is_skipped(&self, line: &str) -> bool {
        starts_with_any(line, &self.skips)
    }

    pub fn is_header(&self, line: &str) -> bool {
        starts_with_any(line, &self.headers)
    }
}

fn starts_with_any(line: &str, starts: &[String]) -> bool {
    starts
        .iter()
        .any(|start| !start.is_empty() && line.starts_with(start))
}

impl Default for Dialect {
    fn default() -> Self {
        Self {
            language: Language::Gcode,
            on: vec![Code::m(3.0), Code::m(4.0)],
            off: vec![Code::m(5.0)],
            mark_on: Vec::new(),
            mark_off: Vec::new(),
            marks_by_power: false,
            dark_rapids: false,
            cuts_below_zero: false,
            knife: false,
            tangential: false,
            dwell: BTreeMap::from([('P', 1.0)]),
            absolute_centres: false,
            centres_follow_mode: false,
            plain_moves: false,
            own_feed: false,
            needs_point: false,
            ignores: Vec::new(),
            skips: Vec::new(),
            headers: Vec::new(),
            unit_in_comment: false,
            rejects: Vec::new(),
            arc_tolerance: 0.0283,
            longest_line: 252,
            comments_count: true,
            immediate: String::new(),
            needs_end: true,
            probing_time: 0.0,
            beam_timeout: None,
            weakest_cut: 1.0,
            marks_by_label: false,
            first_bit: None,
            surface: 0.0,
            provenance: Provenance::Ours,
        }
    }
}
