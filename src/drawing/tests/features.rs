//! The layers and colours that a part remembers.

use super::*;
use crate::model::{DrawnAs, OperationKind};

fn drawn_as(layer: &str, colour: &str) -> Option<DrawnAs> {
    Some(DrawnAs {
        layer: layer.into(),
        colour: colour.into(),
        operation: None,
    })
}

#[test]
fn each_contour_and_feature_remembers_its_layer_and_colour() {
    let entities = [
        "0 CIRCLE 8 small 62 1 10 20 20 0 40 2",
        "0 CIRCLE 8 rim 10 0 20 0 40 50",
        "0 CIRCLE 8 large 62 3 10 -20 20 0 40 9",
        "0 LINE 8 etch 62 5 10 -9 20 30 11 9 21 30",
        "0 LINE 8 slit 62 6 10 -9 20 -30 11 9 21 -30",
    ];
    let read = read_as(&entities.join(" "), "layer slit=cut").unwrap();
    let part = &read.parts[0];
    assert_eq!(part.outline_drawn_as, drawn_as("rim", "black"));
    assert_eq!(part.holes_drawn_as.len(), 2);
    for (hole, found) in part.shape.holes().iter().zip(&part.holes_drawn_as) {
        let is_small = hole.bounds().width() < 5.0;
        let expected = if is_small {
            drawn_as("small", "red")
        } else {
            drawn_as("large", "green")
        };
        assert_eq!(*found, expected);
    }
    assert_eq!(part.features.len(), 2);
    for feature in &part.features {
        let expected = match feature.kind {
            OperationKind::Mark => drawn_as("etch", "blue"),
            _ => drawn_as("slit", "magenta"),
        };
        assert_eq!(feature.drawn_as, expected);
    }
}

#[test]
fn copies_on_other_layers_count_as_the_first() {
    let read = read_entities("0 CIRCLE 8 A 62 1 10 0 20 0 40 9 0 CIRCLE 8 B 62 5 10 50 20 0 40 9")
        .unwrap();
    assert_eq!(read.parts[0].quantity, 2);
    assert_eq!(read.parts[0].outline_drawn_as, drawn_as("A", "red"));
}
