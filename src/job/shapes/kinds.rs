//! The kinds of shape, and the values that each takes. The app makes its form from this table.

use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Measure {
    Length,
    Count,
    Degrees,
    Words,
}

#[derive(Debug, PartialEq, Serialize)]
pub struct Field {
    pub key: &'static str,
    pub label: &'static str,
    pub measure: Measure,
    pub is_needed: bool,
    /// What the form starts with. Lengths are in millimetres.
    pub sample: &'static str,
}

#[derive(Debug, PartialEq, Serialize)]
pub struct Kind {
    pub name: &'static str,
    pub label: &'static str,
    /// Parted by spaces.
    #[serde(skip)]
    pub other_names: &'static str,
    pub fields: &'static [Field],
}

const fn needed(
    key: &'static str,
    label: &'static str,
    measure: Measure,
    sample: &'static str,
) -> Field {
    Field {
        key,
        label,
        measure,
        is_needed: true,
        sample,
    }
}

const fn optional(
    key: &'static str,
    label: &'static str,
    measure: Measure,
    sample: &'static str,
) -> Field {
    Field {
        is_needed: false,
        ..needed(key, label, measure, sample)
    }
}

use Measure::{Count, Degrees, Length, Words};

const OUTER: Field = needed("od", "Outer diameter", Length, "200");
const INNER: Field = needed("id", "Inner diameter", Length, "100");
const BOLTS: Field = optional("bolts", "Number of bolt holes", Count, "");
const BOLT_CIRCLE: Field = optional("bolt-circle", "Bolt circle", Length, "");
const BOLT: Field = optional("bolt", "Bolt hole", Length, "");
const BOLT_ANGLE: Field = optional("bolt-angle", "Angle of the first hole", Degrees, "");
const LENGTH: Field = needed("length", "Length", Length, "200");
const WIDTH: Field = needed("width", "Width", Length, "150");
const TEXT: Field = needed("text", "Text", Words, "OPEN");
const CAPITALS: Field = needed("height", "Height of capitals", Length, "60");
const FONT: Field = optional("font", "Font", Words, "");

#[rustfmt::skip]
pub static KINDS: [Kind; 10] = [
    Kind { name: "disc", label: "Disc", other_names: "disk circle", fields: &[
        needed("d", "Diameter", Length, "200"), BOLTS, BOLT_CIRCLE, BOLT, BOLT_ANGLE,
    ] },
    Kind { name: "ring", label: "Ring", other_names: "washer", fields: &[
        OUTER, INNER, BOLTS, BOLT_CIRCLE, BOLT, BOLT_ANGLE,
    ] },
    Kind { name: "flange", label: "Flange", other_names: "", fields: &[
        OUTER,
        Field { is_needed: false, ..INNER },
        Field { is_needed: true, sample: "8", ..BOLTS },
        Field { is_needed: true, sample: "160", ..BOLT_CIRCLE },
        Field { is_needed: true, sample: "14", ..BOLT },
        BOLT_ANGLE,
    ] },
    Kind { name: "segment", label: "Ring segment", other_names: "ring-segment sector", fields: &[
        OUTER, INNER, needed("angle", "Angle", Degrees, "90"), BOLTS, BOLT_CIRCLE, BOLT,
    ] },
    Kind { name: "plate", label: "Base plate", other_names: "base-plate baseplate", fields: &[
        LENGTH, WIDTH,
        optional("radius", "Corner radius", Length, ""),
        optional("hole", "Hole diameter", Length, "14"),
        optional("edge", "Hole centres from the edges", Length, "25"),
        optional("pitch-x", "Or their pitch along", Length, ""),
        optional("pitch-y", "And their pitch across", Length, ""),
        optional("holes-x", "Holes along, if not 2", Count, ""),
        optional("holes-y", "Holes across, if not 2", Count, ""),
        optional("slot", "Slot length, along", Length, ""),
        optional("slot-y", "Or slot length, across", Length, ""),
        optional("centre-hole", "Centre hole", Length, ""),
    ] },
    Kind { name: "rectangle", label: "Rounded rectangle", other_names: "rounded-rectangle rounded rect", fields: &[
        LENGTH, WIDTH, optional("radius", "Corner radius", Length, "20"),
    ] },
    Kind { name: "gusset", label: "Gusset", other_names: "triangle", fields: &[
        needed("width", "Width", Length, "150"),
        needed("height", "Height", Length, "100"),
        optional("snip", "Snip off the square corner", Length, "15"),
        optional("nose", "Flat at each tip", Length, ""),
    ] },
    Kind { name: "lug", label: "Lug", other_names: "pad-eye padeye", fields: &[
        needed("width", "Width of the foot", Length, "120"),
        needed("height", "Overall height", Length, "110"),
        needed("hole", "Hole diameter", Length, "30"),
        optional("radius", "Radius of the head", Length, "40"),
    ] },
    Kind { name: "sign", label: "Sign with cut-out text", other_names: "text-sign", fields: &[
        TEXT, CAPITALS, FONT,
        optional("margin", "Margin round the text", Length, ""),
        optional("length", "Or the plate's length", Length, ""),
        optional("width", "And the plate's width", Length, ""),
        optional("radius", "Corner radius", Length, ""),
        optional("hole", "Fixing holes", Length, ""),
        optional("bridges", "Width of bridges", Length, ""),
    ] },
    Kind { name: "letters", label: "Loose letters", other_names: "text", fields: &[TEXT, CAPITALS, FONT] },
];

/// Other words for keys. Each holds for a kind that has the key, and not that word.
const SYNONYMS: [(&str, &str); 8] = [
    ("d", "dia diameter od"),
    ("od", "d dia diameter"),
    ("bolt-circle", "pcd bcd"),
    ("radius", "r"),
    ("length", "l"),
    ("width", "w"),
    ("height", "h"),
    ("centre-hole", "center-hole"),
];

impl Kind {
    pub fn called(name: &str) -> Option<&'static Self> {
        let is_it =
            |kind: &&Self| kind.name == name || crate::spelling::is_in(kind.other_names, name);
        KINDS.iter().find(is_it).filter(|_| !name.is_empty())
    }

    pub fn field(&self, word: &str) -> Option<&'static Field> {
        let with_key = |key: &str| self.fields.iter().find(|field| field.key == key);
        let meant = SYNONYMS
            .iter()
            .filter(|(_, words)| crate::spelling::is_in(words, word));
        with_key(word).or_else(|| meant.into_iter().find_map(|(key, _)| with_key(key)))
    }
}
