//! What reading a drawing has to tell, and where.

use std::collections::{BTreeMap, BTreeSet};

use crate::diagnostic::{Diagnostic, Place, Text, text};
use crate::error::Error;
use crate::geometry::{Edge, Point, Vec2};
use crate::words::{count, number};

/// What is learnt about a drawing besides its parts.
#[derive(Debug, Default)]
pub struct Notes {
    /// What was repaired or left out, or is in doubt.
    pub list: Vec<Diagnostic>,
    /// If some shape goes through only because of its depth: the thickest sheet that it does so in.
    pub drawn_for: Option<f64>,
    /// What its lengths have been multiplied by, if by anything.
    pub scale: Option<f64>,
    /// The further copies of parts: the index of each one's part, and the shift from there.
    pub copies: Vec<(usize, Vec2)>,
    /// Every visible edge as it was drawn. Kept only if this starts as `Some`.
    pub drawn: Option<Vec<Edge>>,
    /// With `drawn`: each layer, and the most that is done with any of its edges, as a rule would say it. Empty if the
    /// user must say.
    pub layers: BTreeMap<String, String>,
    /// The same for each colour.
    pub colours: BTreeMap<String, String>,
}

impl Notes {
    pub(super) fn tell(&mut self, note: Diagnostic) {
        self.list.push(note);
    }

    /// Tells of `spots`, if there are any. `note` is given their number with the `noun`, as in "2 gaps", and their
    /// places, as in "at (1.00, 2.00), (5.00, 2.00)".
    pub(super) fn tell_of(
        &mut self,
        spots: &[Point],
        noun: &str,
        note: impl FnOnce(String, Text) -> Diagnostic,
    ) {
        if !spots.is_empty() {
            let note = note(count(spots.len(), noun), Text::at(spots));
            self.tell(note.at(spots.iter().copied()));
        }
    }

    /// Records what has become of a layer after all.
    pub(super) fn settle(&mut self, layer: &str, target: String) {
        if let Some(known) = self.layers.get_mut(layer) {
            *known = target;
        }
    }

    /// Refuses the drawing until each of `layers` is given a role.
    pub(super) fn ask_for_roles(&mut self, layers: &BTreeSet<&str>, message: Text) -> Error {
        self.layers
            .extend(layers.iter().map(|&layer| (layer.into(), String::new())));
        let remedies = layers.iter().map(|layer| layer_remedy(layer, "ignore"));
        let help = text!(
            "{pass} {} to leave them out; {cli:in place of ignore}{app:instead}, mark draws them on the surface, pocket{cli::DEPTH} clears them to a depth, and cut goes right through",
            Text::joined(remedies, " ")
        );
        Error::drawing(message, help)
    }

    /// The notes, for a reader who knows which drawing they are about.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        self.list.clone()
    }

    /// The notes, each naming the file.
    pub fn warnings(&self, file: std::path::Display) -> Vec<Diagnostic> {
        let file = Place::from(file);
        self.diagnostics()
            .into_iter()
            .map(|warning| warning.within(&file))
            .collect()
    }
}

/// The start of a sentence about some layers, as in `layers "A", "B" are`.
pub(super) fn layers_are(layers: &BTreeSet<&str>) -> String {
    let names: Vec<_> = layers.iter().map(|layer| format!("{layer:?}")).collect();
    match &names[..] {
        [only] => format!("layer {only} is"),
        _ => format!("layers {} are", names.join(", ")),
    }
}

/// The remedy that gives a role to the line through a point.
pub fn line_remedy(at: Point, role: &str) -> Text {
    let place = format!("{}mm,{}mm", number(at.x), number(at.y));
    Text::remedy("line", format!("{place}={role}"))
}

/// The remedy that gives a layer a role.
pub fn layer_remedy(layer: &str, role: &str) -> Text {
    Text::remedy("layer", rule_for(layer, role))
}

/// The rule that gives a layer or a colour a role.
pub(super) fn rule_for(name: &str, role: &str) -> String {
    // A shell would change these within quotes, and a `*` matches them too.
    let name = name.replace(['"', '$', '`', '\\', '!', '%'], "*");
    format!("{name}={role}")
}
