//! Makes up a job whose settings go together, so that nothing in it should be refused.

mod drawings;
mod dxf;
pub mod list;
mod machine;
mod options;
mod panels;
mod shapes;

use fastrand::Rng;

use super::posts::{Post, Process};
use super::trial::Trial;
pub use machine::Machine;
use panels::Bits;

/// Flags without their dashes, as in `tabs=2mm`. Every length names its unit, so they hold on inch machines too.
#[derive(Clone, Default)]
pub struct Settings(pub Vec<String>);

impl Settings {
    /// Semicolons part several.
    pub fn add(&mut self, settings: &str) {
        let each = settings.split("; ").filter(|own| !own.is_empty());
        self.0.extend(each.map(String::from));
    }

    fn add_one_of(&mut self, random: &mut Rng, choices: &[&str]) {
        self.add(pick(random, choices));
    }

    /// Adds one of the choices once in so many times.
    fn add_rarely(&mut self, random: &mut Rng, times: u8, choices: &[&str]) {
        if once_in(random, times) {
            self.add_one_of(random, choices);
        }
    }

    /// The value of the last with this key. A switch has an empty one.
    pub fn get(&self, key: &str) -> Option<&str> {
        self.0.iter().rev().find_map(|own| {
            let (name, value) = own.split_once('=').unwrap_or((own, ""));
            (name == key).then_some(value)
        })
    }

    pub fn has(&self, key: &str) -> bool {
        self.get(key).is_some()
    }

    pub fn length(&self, key: &str) -> Option<f64> {
        Some(self.get(key)?.trim_end_matches("mm").parse().unwrap())
    }
}

pub fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

pub fn once_in(random: &mut Rng, times: u8) -> bool {
    random.u8(..times) == 0
}

/// To a hundredth.
pub fn between(random: &mut Rng, least: f64, most: f64) -> f64 {
    (100.0 * (least + (most - least) * random.f64())).round() / 100.0
}

pub struct Job<'a> {
    pub post: &'a Post,
    pub machine: Machine<'a>,
    /// The material and its thickness.
    pub material: Settings,
    /// The sheets, and what else only the first nest has.
    pub stock: Settings,
    pub options: Settings,
    /// A router's, if its parts are panels with pockets.
    bits: Option<Bits>,
}

/// Each with a thickness that the built-in charts have.
fn materials(post: &Post, machine: &Machine) -> &'static [(&'static str, f64)] {
    match post.process {
        Process::Plasma => &[
            ("mild-steel", 2.0),
            ("mild-steel", 3.0),
            ("mild-steel", 6.0),
            ("mild-steel", 10.0),
            ("aluminium", 3.0),
            ("stainless", 6.0),
        ],
        Process::Laser if post.name == "fanuc-laser" => &[("stainless", 1.0), ("mild-steel", 6.0)],
        Process::Laser if machine.profile.is_some() => &[("plywood", 3.0), ("acrylic", 5.0)],
        Process::Laser => &[("stainless", 1.0), ("stainless", 3.0), ("plywood", 3.0)],
        Process::OxyFuel => &[("mild-steel", 6.0), ("mild-steel", 20.0)],
        Process::Waterjet => &[("mild-steel", 6.0), ("aluminium", 10.0), ("stainless", 2.0)],
        Process::Router => &[
            ("plywood", 6.0),
            ("plywood", 12.0),
            ("mdf", 3.0),
            ("mdf", 18.0),
            ("aluminium", 1.0),
            ("aluminium", 2.0),
        ],
        Process::Knife => &[("card", 1.0), ("gasket", 3.0), ("vinyl", 0.5)],
        Process::Saw => &[("mdf", 18.0), ("plywood", 12.0)],
        Process::Glass => &[("glass", 4.0), ("glass", 6.0)],
    }
}

impl<'a> Job<'a> {
    pub fn new(trial: &Trial, post: &'a Post, random: &mut Rng) -> Self {
        let mut machine = Machine::new(post, random);
        let bits = (post.process == Process::Router && random.bool()).then(|| Bits::new(random));
        let (name, thickness) = match &bits {
            Some(bits) => ("mdf", bits.thickness),
            None => pick(random, materials(post, &machine)),
        };
        let mut material = Settings::default();
        material.add(&format!("material={name}; thickness={thickness}mm"));
        if let Some(bits) = &bits {
            machine.settings.add(&bits.settings());
        }
        let stock = options::stock(trial, post, &machine, random);
        let mut job = Self {
            post,
            machine,
            material,
            stock,
            options: Settings::default(),
            bits,
        };
        options::choose(&mut job, random);
        job.take_notes(trial);
        job
    }

    fn take_notes(&self, trial: &Trial) {
        trial.note("post", &self.post.name);
        trial.note("process", &format!("{:?}", self.post.process));
        if let Some(profile) = self.machine.profile {
            trial.note("saved machine", "any");
            trial.note("saved machine", &profile.name);
            if self.machine.is_in_inches {
                trial.note("saved machine", "any in inches");
            }
        }
        let groups = [&self.machine.settings, &self.stock, &self.options];
        for setting in groups.into_iter().flat_map(|group| &group.0) {
            trial.note("setting", setting.split('=').next().unwrap());
        }
    }

    pub fn has_several_mills_or_drills(&self) -> bool {
        self.bits.is_some()
    }

    pub fn is_cut_from_edge_to_edge(&self) -> bool {
        self.post.process.is_straight() || self.stock.has("guillotine")
    }

    pub fn has_tabs(&self) -> bool {
        let of_machine = self.machine.profile.is_some_and(|own| own.has_tabs);
        of_machine || self.options.has("tabs") || self.options.has("slug-tabs")
    }

    /// Whether its programs should hold the marks, fills and labels.
    pub fn marks(&self) -> bool {
        let can = match self.post.process {
            Process::Router | Process::Knife => {
                let gives_depth = |own: &String| own.contains("=mark ") || own.contains("engraver");
                self.options.0.iter().any(gives_depth)
            }
            _ => {
                let is_switched_on = |own: &String| own == "option=marks=true";
                self.post.can_write("marks") || self.machine.settings.0.iter().any(is_switched_on)
            }
        };
        can && !self.options.has("marks")
    }
}
