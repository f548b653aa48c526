//! Writes a part's drawing, and keeps count of its area.

use super::super::geometry::Vertices;

pub fn circle(x: f64, y: f64, diameter: f64) -> Vertices {
    let radius = diameter / 2.0;
    Vertices(vec![[x - radius, y, 1.0], [x + radius, y, 1.0]])
}

pub fn polygon(corners: &[(f64, f64)]) -> Vertices {
    Vertices(corners.iter().map(|&(x, y)| [x, y, 0.0]).collect())
}

pub fn rectangle(x0: f64, y0: f64, x1: f64, y1: f64) -> Vertices {
    polygon(&[(x0, y0), (x1, y0), (x1, y1), (x0, y1)])
}

pub struct Drawing {
    entities: String,
    /// Of the outline less its holes.
    pub area: f64,
    /// The keys of a layout's part that must hold something, such as `pockets`.
    pub features: Vec<&'static str>,
}

impl Drawing {
    pub fn new(outline: &Vertices) -> Self {
        let mut drawing = Self {
            entities: String::new(),
            area: outline.area(),
            features: Vec::new(),
        };
        drawing.polyline("0", outline, true);
        drawing
    }

    fn polyline(&mut self, layer: &str, vertices: &Vertices, is_closed: bool) {
        self.entities += &format!("0 LWPOLYLINE 8 {layer} 70 {} ", u8::from(is_closed));
        for [x, y, bulge] in &vertices.0 {
            self.entities += &format!("10 {x} 20 {y} 42 {bulge} ");
        }
    }

    pub fn hole(&mut self, contour: &Vertices) {
        self.area -= contour.area();
        self.polyline("0", contour, true);
    }

    pub fn pocket(&mut self, depth: f64, contour: &Vertices) {
        self.features.push("pockets");
        self.polyline(&format!("POCKET_DEPTH_{depth}"), contour, true);
    }

    pub fn fill(&mut self, contour: &Vertices) {
        self.features.push("fills");
        self.polyline("RASTER", contour, true);
    }

    pub fn mark(&mut self, line: &Vertices) {
        self.features.push("marks");
        self.polyline("MARK", line, false);
    }

    pub fn slit(&mut self, line: &Vertices) {
        self.features.push("open_cuts");
        self.polyline("SLIT", line, false);
    }

    pub fn text(&self) -> String {
        let header = "0 SECTION 2 HEADER 9 $INSUNITS 70 4 0 ENDSEC";
        let entities = &self.entities;
        format!("{header} 0 SECTION 2 ENTITIES {entities}0 ENDSEC 0 EOF ").replace(' ', "\n")
    }
}
