//! The sample jobs, built into the program.

/// A file's path under `samples`, and what it holds.
pub type SampleFile = (&'static str, &'static [u8]);

macro_rules! files {
    ($($name:literal)*) => { &[$(($name, include_bytes!(concat!("../../samples/", $name)))),*] };
}

pub struct Sample {
    /// The kind of machine that it is for.
    pub name: &'static str,
    /// What a customer would send: drawings, a cut list or both.
    pub order: &'static [SampleFile],
    /// A job file for that order, and then whatever else it names.
    pub job: &'static [SampleFile],
    /// A built-in post for such a machine.
    pub post: &'static str,
}

pub static SAMPLES: [Sample; 4] = [
    Sample {
        name: "plasma",
        order: files!("bracket.dxf" "flange.dxf" "gusset.dxf" "lug.dxf" "ring.dxf" "sign.dxf" "washer.dxf" "job.csv"),
        job: files!("job.toml" "tag.svg"),
        post: "linuxcnc-qtplasmac",
    },
    Sample {
        name: "laser",
        order: files!("engraved-box.svg"),
        job: files!("engraved-box.toml"),
        post: "grbl-laser",
    },
    Sample {
        name: "router",
        order: files!("wall-cabinet/left.dxf" "wall-cabinet/right.dxf" "wall-cabinet/deck.dxf" "wall-cabinet/door.dxf"),
        job: files!("wall-cabinet.toml"),
        post: "linuxcnc-router",
    },
    Sample {
        name: "saw",
        order: files!("cabinet.csv"),
        job: files!("cabinet.toml"),
        post: "panel-saw",
    },
];

impl Sample {
    pub fn named(name: &str) -> Option<&'static Self> {
        SAMPLES.iter().find(|sample| sample.name == name)
    }

    pub fn job_file(&self) -> &'static str {
        self.job[0].0
    }
}
