//! What a DXF file's header and layer table say, as far as cutting needs it.

use rustc_hash::FxHashMap;

use super::groups::{Group, Record};
use super::text::CodePage;
use crate::drawing::rules::{USUAL_COLOUR, indexed_colour, true_colour};

#[derive(Default)]
pub struct Header {
    /// `$INSUNITS`.
    pub unit: i32,
    /// Each dimension style's `DIMLFAC`, by name in upper case.
    dimension_factors: FxHashMap<String, f64>,
    pub broken_lines: Vec<BrokenLine>,
    pub code_page: CodePage,
    /// By name in upper case, since layer names ignore case.
    pub layers: FxHashMap<String, LayerRecord>,
}

/// A line type that has gaps.
pub struct BrokenLine {
    pub name: String,
    /// Whether its dashes differ, as a centre line's do.
    pub is_uneven: bool,
}

#[derive(Default)]
pub struct LayerRecord {
    pub is_off: bool,
    /// That hides the whole of any block inserted on it, too.
    pub is_frozen: bool,
    pub colour: String,
    pub line_type: String,
}

impl Header {
    pub fn take_variables(&mut self, groups: &[Group]) {
        for pair in groups.windows(2) {
            if pair[0].is(9, "$INSUNITS") {
                self.unit = pair[1].number().unwrap_or(0.0) as i32;
            } else if pair[0].is(9, "$DWGCODEPAGE") {
                self.code_page = CodePage::named(&pair[1].text()).unwrap_or(self.code_page);
            }
        }
    }

    pub fn take_dimension_style(&mut self, groups: &[Group]) {
        if let Some((name, factor)) = groups.group(2).zip(groups.number(144)) {
            self.dimension_factors
                .insert(self.name(name).to_uppercase(), factor);
        }
    }

    /// How many times its length a dimension shows: by its own extended data, or else by its style.
    pub fn dimension_factor(&self, groups: &[Group]) -> f64 {
        let own = groups
            .windows(2)
            .find(|pair| pair[0].is(1070, "144"))
            .and_then(|pair| pair[1].number().ok());
        let style = groups.group(3).map(|name| self.name(name).to_uppercase());
        own.or_else(|| self.dimension_factors.get(&style?).copied())
            .unwrap_or(1.0)
    }

    pub fn take_line_type(&mut self, groups: &[Group]) {
        let pattern = groups
            .iter()
            .filter(|group| group.code == 49)
            .filter_map(|group| group.number().ok());
        let (gaps, dashes): (Vec<_>, Vec<_>) = pattern.partition(|&length| length < 0.0);
        if let Some(name) = groups.group(2).filter(|_| !gaps.is_empty()) {
            self.broken_lines.push(BrokenLine {
                name: self.name(name),
                is_uneven: dashes.iter().any(|&dash| dash != dashes[0]),
            });
        }
    }

    pub fn take_layer(&mut self, groups: &[Group]) {
        let number = |code: i32| groups.number(code).map(|number| number as i32);
        let index = number(62).unwrap_or(USUAL_COLOUR.into());
        let layer = LayerRecord {
            is_off: index < 0,
            is_frozen: number(70).unwrap_or(0) & 1 == 1,
            colour: number(420)
                .map_or_else(|| indexed_colour(index.unsigned_abs() as u8), packed_colour),
            line_type: groups
                .group(6)
                .map(|group| self.name(group))
                .unwrap_or_default(),
        };
        if let Some(name) = groups.group(2).map(|group| self.name(group)) {
            self.layers.insert(name.to_uppercase(), layer);
        }
    }

    /// A name with its code page and escapes decoded, and without the characters that would end
    /// a line or begin another escape.
    pub fn name(&self, group: &Group) -> String {
        self.code_page
            .decode(&group.value)
            .replace(|c: char| c.is_control() || c == '^' || c == '\\', "_")
    }
}

/// Group 420 holds red, green and blue in one number.
pub fn packed_colour(packed: i32) -> String {
    let [_, red, green, blue] = packed.to_be_bytes();
    true_colour([red, green, blue])
}
