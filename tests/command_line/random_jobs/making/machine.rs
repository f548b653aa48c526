//! A random machine for a post: saved from a profile, or given by flags.

use fastrand::Rng;
use kurbo::{Affine, Rect, Size, Vec2};

use super::super::posts::{Post, Process, Profile};
use super::super::trial::{Outcome, Trial};
use super::{Settings, once_in, pick};

const CORNERS: [&str; 4] = ["lower-left", "lower-right", "upper-left", "upper-right"];
const AXES: [&str; 8] = [
    "right,up",
    "right,down",
    "left,up",
    "left,down",
    "up,right",
    "up,left",
    "down,right",
    "down,left",
];

pub struct Machine<'a> {
    pub profile: Option<&'a Profile>,
    pub is_in_inches: bool,
    pub settings: Settings,
    pub origin: &'static str,
    axes: &'static str,
    pub zones: Vec<Rect>,
    pub head_radius: f64,
    pub torches: usize,
    /// Along the machine's axes.
    pub scribe_offset: Vec2,
}

/// Clamps on the near edge and on the left one, and a flaw in the middle. None shuts off the origin.
fn zones(random: &mut Rng, origin: &str) -> Vec<Rect> {
    let most = if origin == "lower-right" { 3 } else { 4 };
    let count = pick(random, &[0, 0, 0, 1, 2, most]);
    let zone = |i: usize| {
        let mut whole = |least: u16, most: u16| f64::from(random.u16(least..most));
        let corners = [
            (whole(60, 330), 0.0),
            (whole(150, 380), whole(140, 300)),
            (0.0, whole(200, 300)),
            (430.0, -10.0),
        ];
        Rect::from_origin_size(corners[i], (whole(15, 60), whole(15, 50)))
    };
    (0..count).map(zone).collect()
}

fn usual_head_radius(process: Process) -> Option<f64> {
    match process {
        Process::Plasma => Some(12.0),
        Process::Laser | Process::OxyFuel => Some(10.0),
        Process::Waterjet => Some(5.0),
        Process::Router => Some(15.0),
        _ => None,
    }
}

impl<'a> Machine<'a> {
    pub fn new(post: &'a Post, random: &mut Rng) -> Self {
        let is_saved = !post.profiles.is_empty() && once_in(random, 3);
        let mut machine = Self {
            profile: is_saved.then(|| &post.profiles[random.usize(..post.profiles.len())]),
            is_in_inches: is_saved && random.bool(),
            settings: Settings::default(),
            origin: CORNERS[0],
            axes: AXES[0],
            zones: Vec::new(),
            head_radius: 0.0,
            torches: 1,
            scribe_offset: Vec2::ZERO,
        };
        machine.choose_frame(post, random);
        if post.can_write("several torches") && once_in(random, 3) {
            machine.torches = random.usize(2..4);
            let torches = format!("torches={}", machine.torches);
            machine.settings.add(&torches);
            machine
                .settings
                .add_rarely(random, 2, &["torch-spacing=410mm"]);
        } else if !post.process.is_straight() {
            machine.choose_clamps(post, random);
        }
        if post.process == Process::Plasma && post.can_write("marks") && random.bool() {
            machine.choose_scribe(random);
        }
        if post.name == "grbl-drag-knife" {
            let offsets = ["blade-offset=0.25mm", "blade-offset=1.5mm"];
            machine.settings.add_one_of(random, &offsets);
        }
        if post.can_write("inches") {
            let units = ["output-units=in", "output-units=in", "output-units=mm"];
            machine.settings.add_rarely(random, 4, &units);
        }
        for switch in &post.flipped_switches {
            machine.settings.add_rarely(random, 3, &[switch]);
        }
        machine
    }

    fn choose_frame(&mut self, post: &Post, random: &mut Rng) {
        if post.name == "wazer" {
            self.origin = "upper-left";
            return;
        }
        if once_in(random, 3) {
            self.origin = pick(random, &CORNERS);
            self.settings.add(&format!("origin={}", self.origin));
        }
        if once_in(random, 10) {
            self.axes = "up,right";
            self.settings.add("swap-axes");
        } else if once_in(random, 5) {
            self.axes = pick(random, &AXES);
            self.settings.add(&format!("axes={}", self.axes));
        }
    }

    fn choose_clamps(&mut self, post: &Post, random: &mut Rng) {
        self.zones = zones(random, self.origin);
        for zone in &self.zones {
            let Size { width, height } = zone.size();
            let flag = format!("keep-out={}mm,{}mm,{width}x{height}mm", zone.x0, zone.y0);
            self.settings.add(&flag);
        }
        match usual_head_radius(post.process).filter(|_| !once_in(random, 5)) {
            Some(radius) => self.head_radius = radius,
            None => {
                self.head_radius = pick(random, &[8.0, 20.0]);
                let radius = format!("head-radius={}mm", self.head_radius);
                self.settings.add(&radius);
            }
        }
    }

    /// On the origin's side of the torch, so that the head stays on the table while it marks.
    fn choose_scribe(&mut self, random: &mut Rng) {
        let inwards = self.inwards();
        let x = -inwards.x * f64::from(random.u8(15..40));
        let y = -inwards.y * f64::from(random.u8(..20));
        self.scribe_offset = Vec2::new(x, y);
        self.settings.add(&format!("scribe-offset={x}mm,{y}mm"));
    }

    /// The signs of the machine's coordinates on the sheet.
    pub fn inwards(&self) -> Vec2 {
        let middle = self.frame(Size::new(2.0, 2.0)) * kurbo::Point::new(1.0, 1.0);
        middle.to_vec2()
    }

    /// From a sheet's coordinates to the machine's.
    pub fn frame(&self, sheet: Size) -> Affine {
        let way = |name: &str| match name {
            "right" => Vec2::new(1.0, 0.0),
            "left" => Vec2::new(-1.0, 0.0),
            "up" => Vec2::new(0.0, 1.0),
            _ => Vec2::new(0.0, -1.0),
        };
        let (x, y) = self.axes.split_once(',').unwrap();
        let [x, y] = [x, y].map(way);
        let mut zero = Vec2::ZERO;
        if self.origin.ends_with("right") {
            zero.x = sheet.width;
        }
        if self.origin.starts_with("upper") {
            zero.y = sheet.height;
        }
        Affine::new([x.x, y.x, x.y, y.y, 0.0, 0.0]) * Affine::translate(-zero)
    }

    /// Saves it if it has a profile. Returns the settings that give it to a job.
    pub fn set_up(&self, trial: &Trial, post: &Post) -> Outcome<Settings> {
        let Some(profile) = self.profile else {
            let mut flags = self.settings.clone();
            flags.add(&format!("post={}", post.name));
            return Ok(flags);
        };
        let unit = if self.is_in_inches { "in" } else { "mm" };
        let name = &profile.name;
        trial.run(&format!(
            "machine add table --profile {name} --unit {unit} --size 3000x3000mm"
        ))?;
        if !self.settings.0.is_empty() {
            trial.run_with("machine set table", &self.settings.0)?;
        }
        Ok(Settings(vec!["machine=table".into()]))
    }
}
