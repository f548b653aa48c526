//! The lines of a nested sheet, on a layer for each operation.

use std::collections::BTreeMap;

use super::part_picture::on_part;
use crate::geometry::{Contour, Edge, Shape};
use crate::model::{DrawnAs, Part, Sheet};
use crate::settings::Technique;
use crate::words::number;

/// A DXF's number for it, and an SVG's text.
type Colour = (u8, &'static str);

/// In the order of working. The readers know these names again.
const USUAL: [(&str, Colour); 5] = [
    ("KERFLINE_SHEET", (8, "#808080")),
    ("MARKS", (5, "#0000ff")),
    ("OPEN_CUTS", (6, "#ff00ff")),
    ("HOLES", (1, "#ff0000")),
    ("OUTLINES", (7, "#000000")),
];
/// For all other layers in turn, since some programs tell operations apart by colour alone.
const FURTHER: [Colour; 10] = [
    (3, "#00ff00"),
    (4, "#00ffff"),
    (30, "#ff7f00"),
    (2, "#ffff00"),
    (190, "#7f00ff"),
    (150, "#007fff"),
    (230, "#ff007f"),
    (70, "#7fff00"),
    (110, "#00ff7f"),
    (11, "#ff7f7f"),
];

pub struct ExportLayer {
    /// Of ASCII, with no spaces.
    pub name: String,
    pub colour: Colour,
    pub runs: Vec<Vec<Edge>>,
}

/// The sort of line, and then its operation if that has a name of its own.
fn layer_name(sort: &str, drawn_as: Option<&DrawnAs>) -> String {
    let plain = |c: char| {
        if c.is_ascii_alphanumeric() {
            c.to_ascii_uppercase()
        } else {
            '_'
        }
    };
    match drawn_as.and_then(|own| own.operation.as_ref()) {
        Some(name) => format!("{sort}_{}", name.chars().map(plain).collect::<String>()),
        None => sort.into(),
    }
}

fn runs(shape: &Shape) -> impl Iterator<Item = Vec<Edge>> {
    shape.contours().map(|contour| contour.edges().to_vec())
}

pub fn export_layers<'a>(
    (sheet_number, sheet): (usize, &Sheet),
    part_of: impl Fn(&str) -> &'a Part,
    said: &Technique,
) -> Vec<ExportLayer> {
    let [stock, marks, open_cuts, holes, outlines] = USUAL.map(|(name, _)| name);
    let mut all = BTreeMap::<String, Vec<Vec<Edge>>>::new();
    all.insert(stock.into(), runs(&sheet.shape()).collect());
    for (i, placement) in sheet.placements.iter().enumerate() {
        let part = part_of(&placement.part);
        let placed = placement.transform();
        let mut add = |name: String, run: Vec<Edge>| all.entry(name).or_default().push(run);
        for (i, (contour, drawn_as)) in part.contours().enumerate().filter(|_| !said.as_drawn) {
            let sort = if i == 0 { outlines } else { holes };
            add(
                layer_name(sort, drawn_as),
                Contour::transformed(contour, &placed).edges().to_vec(),
            );
        }
        for line in &part.features {
            let sort = if line.kind.is_surface() {
                marks
            } else {
                open_cuts
            };
            add(
                layer_name(sort, line.drawn_as.as_ref()),
                line.path.transformed(&placed).0,
            );
        }
        if let Some(label) = &part.label {
            for stroke in label.strokes(
                &sheet_number.to_string(),
                &sheet.piece_number(i).to_string(),
                placed.mirrors(),
            ) {
                add(format!("{marks}_LABEL"), stroke.transformed(&placed).0);
            }
        }
        for fill in &part.fills {
            runs(&fill.shape.transformed(&placed))
                .for_each(|run| add(layer_name("FILLS", fill.drawn_as.as_ref()), run));
        }
        for pocket in &part.pockets {
            let name = format!(
                "{}_DEPTH_{}MM",
                layer_name("POCKET", pocket.drawn_as.as_ref()),
                number(pocket.depth)
            );
            for shape in on_part(pocket, part) {
                runs(&shape.transformed(&placed)).for_each(|run| add(name.clone(), run));
            }
        }
    }
    let usual = USUAL.map(|(name, colour)| ExportLayer {
        name: name.into(),
        colour,
        runs: all.remove(name).unwrap_or_default(),
    });
    let mut layers = Vec::from(usual);
    let further = all.into_iter().zip(FURTHER.into_iter().cycle());
    layers.splice(
        1..1,
        further.map(|((name, runs), colour)| ExportLayer { name, colour, runs }),
    );
    layers
}
