//! The built-in posts and their profiles, as the program under test lists them.

use super::trial::Trial;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Process {
    Plasma,
    Laser,
    OxyFuel,
    Waterjet,
    Router,
    Knife,
    Saw,
    Glass,
}

impl Process {
    fn named(name: &str) -> Self {
        match name {
            "plasma" => Self::Plasma,
            "laser" => Self::Laser,
            "oxy-fuel" => Self::OxyFuel,
            "waterjet" => Self::Waterjet,
            "router" => Self::Router,
            "knife" => Self::Knife,
            "saw" => Self::Saw,
            "glass" => Self::Glass,
            _ => panic!("there are no random jobs for the process {name}"),
        }
    }

    pub fn has_depth(self) -> bool {
        matches!(self, Self::Router | Self::Knife)
    }

    pub fn is_straight(self) -> bool {
        matches!(self, Self::Saw | Self::Glass)
    }

    pub fn is_beam(self) -> bool {
        !self.has_depth() && !self.is_straight()
    }
}

/// What a saved machine can start from.
pub struct Profile {
    pub name: String,
    pub has_tabs: bool,
}

pub struct Post {
    pub name: String,
    pub process: Process,
    /// With its dot.
    pub extension: String,
    pub is_read_by_linuxcnc: bool,
    abilities: Vec<String>,
    /// Each option that is on or off, set the other way than it is by default.
    pub flipped_switches: Vec<String>,
    pub profiles: Vec<Profile>,
}

/// A post that writes whole steps, which are too coarse for the judge.
pub struct Coarse {
    /// In millimetres.
    pub step: f64,
    /// The flags for a post of the same process that the judge can read.
    pub twin: &'static str,
}

impl Post {
    /// From a line such as `essi: ESSI (plasma, .esi)`.
    fn from_heading(line: &str) -> Self {
        let (name, title) = line.split_once(": ").unwrap();
        let (_, brackets) = title.trim_end_matches(')').rsplit_once('(').unwrap();
        let (process, extension) = brackets.split_once(", ").unwrap();
        Self {
            name: name.into(),
            process: Process::named(process),
            extension: extension.into(),
            is_read_by_linuxcnc: false,
            abilities: Vec::new(),
            flipped_switches: Vec::new(),
            profiles: Vec::new(),
        }
    }

    fn learn(&mut self, detail: &str) {
        let (topic, rest) = detail.split_once(": ").unwrap();
        match topic {
            "verified" => self.is_read_by_linuxcnc = rest.contains("LinuxCNC's"),
            "can write" => self.abilities = rest.split(", ").map(String::from).collect(),
            _ => match topic
                .trim_start_matches('-')
                .replacen(' ', "=", 1)
                .rsplit_once('=')
            {
                Some((key, "true")) => self.flipped_switches.push(format!("{key}=false")),
                Some((key, "false")) => self.flipped_switches.push(format!("{key}=true")),
                _ => {}
            },
        }
    }

    /// In the words of `kerfline posts`.
    pub fn can_write(&self, ability: &str) -> bool {
        self.abilities.iter().any(|own| own == ability)
    }

    pub fn is_any_of(&self, names: &[&str]) -> bool {
        names.contains(&self.name.as_str())
    }

    pub fn coarse(&self) -> Option<Coarse> {
        match self.name.as_str() {
            "essi" => Some(Coarse {
                step: 0.1,
                twin: "--post hypertherm",
            }),
            "hpgl" => Some(Coarse {
                step: 0.025,
                // HP-GL has no pause. One would change how the heat spreads, and so the order and the leads.
                twin: "--post grbl-laser --pierce-delay 0",
            }),
            _ => None,
        }
    }
}

pub fn built_in() -> Vec<Post> {
    let trial = Trial::new();
    let mut posts: Vec<Post> = Vec::new();
    for line in trial.run("posts").unwrap().lines() {
        if let Some(detail) = line.strip_prefix("  ") {
            posts.last_mut().unwrap().learn(detail);
        } else if line.ends_with(')') {
            posts.push(Post::from_heading(line));
        }
    }
    for line in trial.run("machine profiles").unwrap().lines() {
        let name = line.split(' ').next().unwrap();
        let add = format!("machine add {name} --profile {name} --unit mm");
        trial.run(&add).unwrap();
        let file = trial.read(&format!("config/machines/{name}.toml"));
        let machine: toml::Table = toml::from_str(&file).unwrap();
        let is_its_post = |post: &&mut Post| machine["post"].as_str() == Some(&post.name);
        let post = posts.iter_mut().find(is_its_post).unwrap();
        post.profiles.push(Profile {
            name: name.into(),
            has_tabs: machine.contains_key("tabs"),
        });
    }
    posts
}
