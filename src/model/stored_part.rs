//! The JSON that a part is stored and printed as.

use serde::{Deserialize, Serialize};

use super::{
    Axis, Band, DrawnAs, DrawnTab, Feature, Fill, Label, OperationKind, OrderLine, OwnTechnique,
    Part, Pocket, Rotations,
};
use crate::geometry::{Chain, Shape};

/// A part as JSON, which has a list of paths for each operation.
#[derive(Serialize, Deserialize)]
#[serde(expecting = "a part")]
pub(super) struct StoredPart {
    id: String,
    quantity: usize,
    #[serde(flatten)]
    shape: Shape,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    marks: Vec<Chain>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    open_cuts: Vec<Chain>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    fills: Vec<Fill>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pockets: Vec<Pocket>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    tabs: Vec<DrawnTab>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    label: Option<StoredLabel>,
    #[serde(default, skip_serializing_if = "OwnTechnique::is_empty")]
    own: OwnTechnique,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    bands: Vec<Band>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    grain: Option<Axis>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    priority: Option<u32>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    drawn_for: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    line: Option<OrderLine>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    rotations: Option<Rotations>,
    #[serde(default, skip_serializing_if = "StoredDrawnAs::is_unknown")]
    drawn_as: StoredDrawnAs,
}

#[derive(Serialize, Deserialize)]
struct StoredLabel {
    #[serde(flatten)]
    label: Label,
    /// How many of the last marks are its strokes, with no numbers. So a reader needs no font to show it.
    marks: usize,
}

/// Layers and colours, under the keys of the geometry that they belong to, and in its order.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct StoredDrawnAs {
    #[serde(skip_serializing_if = "Option::is_none")]
    outer: Option<DrawnAs>,
    #[serde(skip_serializing_if = "none_is_known")]
    holes: Vec<Option<DrawnAs>>,
    #[serde(skip_serializing_if = "none_is_known")]
    marks: Vec<Option<DrawnAs>>,
    #[serde(skip_serializing_if = "none_is_known")]
    open_cuts: Vec<Option<DrawnAs>>,
}

impl StoredDrawnAs {
    fn is_unknown(&self) -> bool {
        let lists = [&self.holes, &self.marks, &self.open_cuts];
        self.outer.is_none() && lists.iter().all(|list| none_is_known(list))
    }
}

fn none_is_known(list: &[Option<DrawnAs>]) -> bool {
    list.iter().all(Option::is_none)
}

/// One for each of `count` things. A list of another length is forgotten, as nothing tells which entry is whose.
fn in_step(list: Vec<Option<DrawnAs>>, count: usize) -> Vec<Option<DrawnAs>> {
    if list.len() == count {
        list
    } else {
        vec![None; count]
    }
}

fn features(
    kind: OperationKind,
    paths: Vec<Chain>,
    drawn_as: Vec<Option<DrawnAs>>,
) -> impl Iterator<Item = Feature> {
    let drawn_as = in_step(drawn_as, paths.len());
    paths
        .into_iter()
        .zip(drawn_as)
        .map(move |(path, drawn_as)| Feature {
            kind,
            path,
            drawn_as,
        })
}

impl From<StoredPart> for Part {
    fn from(mut stored: StoredPart) -> Self {
        let of_label = stored.label.as_ref().map_or(0, |label| label.marks);
        stored
            .marks
            .truncate(stored.marks.len().saturating_sub(of_label));
        let drawn_as = stored.drawn_as;
        let marks = features(OperationKind::Mark, stored.marks, drawn_as.marks);
        let slits = features(OperationKind::Cut, stored.open_cuts, drawn_as.open_cuts);
        Self {
            id: stored.id,
            quantity: stored.quantity,
            outline_drawn_as: drawn_as.outer,
            holes_drawn_as: in_step(drawn_as.holes, stored.shape.holes().len()),
            shape: stored.shape,
            features: marks.chain(slits).collect(),
            fills: stored.fills,
            pockets: stored.pockets,
            tabs: stored.tabs,
            label: stored.label.map(|stored| stored.label),
            own: stored.own,
            bands: stored.bands,
            grain: stored.grain,
            priority: stored.priority,
            drawn_for: stored.drawn_for,
            line: stored.line,
            rotations: stored.rotations,
        }
    }
}

impl From<Part> for StoredPart {
    fn from(part: Part) -> Self {
        let mut stored = Self {
            id: part.id,
            quantity: part.quantity,
            shape: part.shape,
            marks: Vec::new(),
            open_cuts: Vec::new(),
            fills: part.fills,
            pockets: part.pockets,
            tabs: part.tabs,
            label: None,
            own: part.own,
            bands: part.bands,
            grain: part.grain,
            priority: part.priority,
            drawn_for: part.drawn_for,
            line: part.line,
            rotations: part.rotations,
            drawn_as: StoredDrawnAs {
                outer: part.outline_drawn_as,
                holes: part.holes_drawn_as,
                ..StoredDrawnAs::default()
            },
        };
        for feature in part.features {
            let (paths, drawn_as) = match feature.kind {
                OperationKind::Cut => (&mut stored.open_cuts, &mut stored.drawn_as.open_cuts),
                _ => (&mut stored.marks, &mut stored.drawn_as.marks),
            };
            paths.push(feature.path);
            drawn_as.push(feature.drawn_as);
        }
        if let Some(label) = part.label {
            let strokes = label.strokes("", "", false);
            stored.label = Some(StoredLabel {
                label,
                marks: strokes.len(),
            });
            stored.marks.extend(strokes);
        }
        stored
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    /// A triangle with a hole, two marks and a slit.
    fn stored() -> Value {
        let line = |y: f64| json!([[30.0, y, 0.0], [40.0, y, 0.0]]);
        json!({
            "id": "gusset",
            "quantity": 2,
            "outer": [[0.0, 0.0, 0.0], [90.0, 0.0, 0.0], [0.0, 90.0, 0.0]],
            "holes": [[[10.0, 10.0, 0.0], [10.0, 20.0, 0.0], [20.0, 10.0, 0.0]]],
            "marks": [line(10.0), line(20.0)],
            "open_cuts": [line(30.0)],
        })
    }

    fn written_again(stored: &Value) -> Value {
        let part: Part = serde_json::from_value(stored.clone()).unwrap();
        assert_eq!(part.holes_drawn_as.len(), 1);
        assert_eq!([part.marks().count(), part.slits().count()], [2, 1]);
        serde_json::to_value(part).unwrap()
    }

    fn on(layer: &str) -> Value {
        json!({ "layer": layer, "colour": "red" })
    }

    #[test]
    fn a_part_is_written_as_it_was_read_with_or_without_layers() {
        let mut part = stored();
        assert_eq!(written_again(&part), part);
        part["drawn_as"] = json!({
            "outer": on("A"), "holes": [on("B")], "marks": [null, on("C")], "open_cuts": [on("D")],
        });
        assert_eq!(written_again(&part), part);
    }

    #[test]
    fn a_list_of_layers_of_the_wrong_length_is_forgotten_and_the_geometry_kept() {
        let mut part = stored();
        part["drawn_as"] =
            json!({ "holes": [on("A"), on("B")], "marks": [on("C")], "open_cuts": [on("D")] });
        let mut expected = stored();
        expected["drawn_as"] = json!({ "open_cuts": [on("D")] });
        assert_eq!(written_again(&part), expected);
    }
}
