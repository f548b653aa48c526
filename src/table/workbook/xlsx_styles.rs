//! The styles of an xlsx.

use rustc_hash::FxHashMap;

use super::package::{Step, attribute, walk};
use super::shown::{Shown, Style, unit_of_format};
use crate::error::Result;

/// Those of a workbook's cells, by their numbers.
#[derive(Default)]
pub struct Styles(Vec<Style>);

impl Styles {
    /// From `styles.xml`.
    pub fn read(xml: &[u8]) -> Result<Self> {
        let mut units = FxHashMap::default();
        let mut fonts = Vec::new();
        let mut styles = Vec::new();
        let mut section = String::new();
        walk(xml, |step| {
            match step {
                Step::Open(name @ ("numFmts" | "fonts" | "cellXfs"), _) => section = name.into(),
                Step::Close(name) if name == section => section.clear(),
                Step::Open("numFmt", tag) if section == "numFmts" => {
                    let unit = attribute(tag, "formatCode").and_then(|code| unit_of_format(&code));
                    units.extend(attribute(tag, "numFmtId").zip(unit));
                }
                Step::Open("font", _) if section == "fonts" => fonts.push(false),
                Step::Open("strike", tag) if section == "fonts" => {
                    let is_off = matches!(attribute(tag, "val").as_deref(), Some("0" | "false"));
                    fonts
                        .last_mut()
                        .into_iter()
                        .for_each(|font| *font = !is_off);
                }
                Step::Open("xf", tag) if section == "cellXfs" => {
                    let font = attribute(tag, "fontId").and_then(|id| id.parse::<usize>().ok());
                    styles.push(Style {
                        unit: attribute(tag, "numFmtId").and_then(|id| units.get(&id).copied()),
                        is_struck: font.and_then(|font| fonts.get(font)) == Some(&true),
                    });
                }
                _ => {}
            }
            Ok(())
        })?;
        Ok(Self(styles))
    }

    /// For one worksheet.
    pub fn shown(&self, xml: &[u8]) -> Result<Shown> {
        let mut shown = Shown::default();
        if self.0.iter().all(|style| *style == Style::default()) {
            return Ok(shown);
        }
        let mut cell = None;
        walk(xml, |step| {
            match (step, cell) {
                (Step::Open("c", tag), _) => {
                    let number = attribute(tag, "s").and_then(|own| own.parse::<usize>().ok());
                    let style = self.0.get(number.unwrap_or(0)).copied().unwrap_or_default();
                    cell = attribute(tag, "r")
                        .and_then(|own| place(&own))
                        .zip(Some(style));
                }
                (Step::Open("v" | "is", _), Some((place, style))) => shown.add(place, style),
                _ => {}
            }
            Ok(())
        })?;
        Ok(shown)
    }
}

/// The row and the column of a cell such as `AB12`.
fn place(name: &str) -> Option<(u32, u32)> {
    let (letters, digits) = name.split_at(name.find(|c: char| c.is_ascii_digit())?);
    let column = letters.chars().try_fold(0_u32, |sum, letter| {
        sum.checked_mul(26)?
            .checked_add(letter.to_digit(36)?.checked_sub(9)?)
    })?;
    Some((
        digits.parse::<u32>().ok()?.checked_sub(1)?,
        column.checked_sub(1)?,
    ))
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    #[test]
    fn units_in_formats_and_struck_rows_are_found() {
        let styles = r#"<s><numFmts><numFmt numFmtId="164" formatCode="0.00&quot; in&quot;"/><numFmt numFmtId="165" formatCode="0.0\&quot;"/>
            <numFmt numFmtId="166" formatCode="0&quot; pcs&quot;"/></numFmts><fonts><font/><font><strike/></font></fonts>
            <cellXfs><xf/><xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="166" fontId="1"/></cellXfs></s>"#;
        let sheet = r#"<w><c r="A1" s="1"><v>1</v></c><c r="AB1" s="2"><v>1</v></c><c r="C1" s="3"><v>1</v></c>
            <c r="A2" s="3"><v>1</v></c><c r="B2"/></w>"#;
        let shown = Styles::read(styles.as_bytes())
            .unwrap()
            .shown(sheet.as_bytes())
            .unwrap();
        assert_eq!(
            shown.units,
            FxHashMap::from_iter([((0, 0), "in"), ((0, 27), "in")])
        );
        assert_eq!(shown.is_struck, BTreeMap::from([(0, false), (1, true)]));
    }
}
