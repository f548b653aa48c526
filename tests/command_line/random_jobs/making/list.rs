//! A job's cut list, and what each of its rows should give.

use fastrand::Rng;

use super::super::posts::Process;
use super::super::trial::Trial;
use super::dxf::Drawing;
use super::{Job, between, drawings, once_in, panels, pick, shapes};

const TITLES: &str = "name,quantity,customer,order,due,file,shape,length (mm),width (mm),grain,\
    edge length 1,edge length 2,edge width 1,edge width 2";

/// Each with its thickness. The first is none.
const BANDS: [(&str, f64); 3] = [("", 0.0), ("ABS 2 mm", 2.0), ("Oak 0.6 mm", 0.6)];

#[derive(Clone, Default)]
pub struct Row {
    pub name: String,
    pub quantity: usize,
    pub area: Option<f64>,
    /// The keys of its part in a layout that must hold something.
    pub features: Vec<&'static str>,
    pub has_grain: bool,
    /// Those from `file` on.
    cells: String,
}

impl Row {
    /// The row that stands for one piece of it.
    pub fn once(&self) -> Self {
        Self {
            quantity: 1,
            ..self.clone()
        }
    }

    fn draw(&mut self, trial: &Trial, drawing: Drawing) {
        trial.write(&format!("{}.dxf", self.name), &drawing.text());
        for feature in &drawing.features {
            trial.note("parts", &format!("drawn with {feature}"));
        }
        trial.note("parts", "drawn");
        self.cells = format!("{}.dxf,,,,,,,,", self.name);
        self.area = Some(drawing.area);
        self.features = drawing.features;
    }

    fn describe(&mut self, trial: &Trial, shape: shapes::Shape) {
        trial.note("parts", "shapes with no drawing");
        self.cells = format!(",{},,,,,,,", shape.description);
        self.area = shape.area;
    }

    fn measure(&mut self, trial: &Trial, random: &mut Rng) {
        let length = between(random, 40.0, 340.0);
        let width = between(random, 30.0, 200.0);
        let mut bands = [BANDS[0]; 4];
        trial.note("parts", "rectangles");
        if random.bool() {
            trial.note("parts", "rectangles with edge bands");
            bands = bands.map(|_| pick(random, &BANDS));
        }
        let [bottom, top, left, right] = bands.map(|band| band.1);
        self.area = Some((length - left - right) * (width - bottom - top));
        self.has_grain = once_in(random, 3);
        let grain = if self.has_grain { "along" } else { "" };
        let names = bands.map(|band| band.0).join(",");
        self.cells = format!(",,{length},{width},{grain},{names}");
    }

    fn choose_part(&mut self, trial: &Trial, job: &Job, random: &mut Rng) {
        if let Some(bits) = &job.bits {
            return self.draw(trial, panels::panel(random, bits));
        }
        let process = job.post.process;
        match (process, random.u8(..8)) {
            (Process::Saw, 0..7) | (_, 0) => self.measure(trial, random),
            (Process::Glass, _) => self.draw(trial, drawings::pane(random)),
            (_, 1 | 2) => self.describe(trial, shapes::shape(random)),
            _ => self.draw(trial, drawings::part(random, job.post)),
        }
    }
}

/// Writes `NAME.csv` with up to `most` rows, and the drawings that it names.
pub fn write(trial: &Trial, job: &Job, name: &str, most: usize, random: &mut Rng) -> Vec<Row> {
    let has_orders = job.options.has("together") || once_in(random, 4);
    let most_pieces = if job.bits.is_some() { 3 } else { 5 };
    let mut text = format!("{TITLES}\n");
    let mut rows = Vec::new();
    for i in 0..random.usize(1..=most) {
        let mut row = Row {
            name: format!("{name}{i}"),
            quantity: random.usize(1..=most_pieces),
            ..Row::default()
        };
        row.choose_part(trial, job, random);
        let mut order = ",,".to_string();
        if has_orders {
            trial.note("parts", "of orders with dates");
            let number = random.u8(1..4);
            order = format!("Acme,PO-{number},2031-03-0{number}");
        }
        text += &format!("{},{},{order},{}\n", row.name, row.quantity, row.cells);
        rows.push(row);
    }
    trial.write(&format!("{name}.csv"), &text);
    rows
}
