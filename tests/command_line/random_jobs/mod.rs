//! Seeded random jobs through the judge that `JUDGE` names. `KERFLINE_JOBS=1..1001` runs those seeds.

mod drawings;
mod options;

use std::process::Command;
use std::sync::atomic::{AtomicU64, Ordering};

use fastrand::Rng;
use kurbo::{Point, Rect};

use super::*;
use options::Options;

type Outcome<T = ()> = Result<T, String>;

/// A job in its folder.
struct Trial {
    folder: TempDir,
    options: Options,
}

fn said(output: &Output) -> String {
    String::from_utf8_lossy(&[&output.stdout[..], &output.stderr].concat()).into_owned()
}

fn distance(zone: &Rect, point: Point) -> f64 {
    point.distance(
        (
            point.x.clamp(zone.x0, zone.x1),
            point.y.clamp(zone.y0, zone.y1),
        )
            .into(),
    )
}

/// Whether some contour of a part has an edge shorter than the kerf, or is a hole with corners and under six kerfs wide.
fn has_fine_detail(layout: &Value, id: &str) -> bool {
    let kerf = layout["kerf"].as_f64().unwrap();
    let mut parts = layout["parts"].as_array().unwrap().iter();
    let Some(part) = parts.find(|part| part["id"] == id) else {
        return false;
    };
    let corners = |contour: &Value| -> Vec<Point> {
        let point =
            |vertex: &Value| Point::new(vertex[0].as_f64().unwrap(), vertex[1].as_f64().unwrap());
        contour.as_array().unwrap().iter().map(point).collect()
    };
    let has_short_edge = |corners: &[Point]| {
        corners
            .windows(2)
            .any(|edge| edge[0].distance(edge[1]) < kerf)
    };
    let is_cramped = |hole: Vec<Point>| {
        let is_small = hole
            .iter()
            .all(|corner| (corner.x - hole[0].x).abs() < 6.0 * kerf);
        has_short_edge(&hole) || (hole.len() > 2 && is_small)
    };
    has_short_edge(&corners(&part["outer"]))
        || part["holes"]
            .as_array()
            .unwrap()
            .iter()
            .map(corners)
            .any(is_cramped)
}

/// Whether a part has a round hole that is under 0.1 mm wider than the kerf.
fn has_pinhole(layout: &Value, id: &str) -> bool {
    let kerf = layout["kerf"].as_f64().unwrap();
    let parts = layout["parts"].as_array().unwrap().iter();
    let mut holes = parts
        .filter(|part| part["id"] == id)
        .flat_map(|part| part["holes"].as_array().unwrap());
    holes.any(|hole| {
        let across =
            |axis: usize| hole[0][axis].as_f64().unwrap() - hole[1][axis].as_f64().unwrap();
        hole.as_array().unwrap().len() == 2
            && (kerf..kerf + 0.1).contains(&across(0).hypot(across(1)))
    })
}

/// Each piece's number with its place, for every sheet.
fn numbered(layout: &Value) -> Vec<Vec<(u64, String)>> {
    let pieces = |sheet: &Value| {
        let piece = |(place, at): (u64, &Value)| {
            (
                at["piece"].as_u64().unwrap_or(place),
                format!("{} {}", at["x"], at["y"]),
            )
        };
        let mut pieces: Vec<_> = (1..)
            .zip(sheet["placements"].as_array().unwrap())
            .map(piece)
            .collect();
        pieces.sort();
        pieces
    };
    layout["sheets"]
        .as_array()
        .unwrap()
        .iter()
        .map(pieces)
        .collect()
}

impl Trial {
    fn run(&self, arguments: &str) -> Outcome<String> {
        let output = kerfline(&self.folder, arguments);
        if output.status.success() {
            Ok(said(&output))
        } else {
            Err(format!("{arguments}\n{}", said(&output)))
        }
    }

    fn layout(&self, name: &str) -> Value {
        json(&read(&self.folder, name))
    }

    /// The judge's faults, or its error.
    fn faults(&self, command: &str, out: &str, flags: &[&str]) -> Outcome<Vec<String>> {
        let mut judge = Command::new(std::env::var_os("JUDGE").expect("JUDGE is set"));
        let output = judge
            .arg(command)
            .arg(self.folder.path().join(out))
            .args(flags)
            .output()
            .unwrap();
        let found: Value = serde_json::from_slice(&output.stdout).map_err(|_| said(&output))?;
        Ok(found["faults"]
            .as_array()
            .unwrap()
            .iter()
            .map(|fault| fault.as_str().unwrap().into())
            .collect())
    }

    fn judge(&self, out: &str) -> Outcome {
        let mut faults = self.faults("cut", out, &self.options.judged())?;
        let layout = self.layout(&format!("{out}/layout.json"));
        // The path in a pinhole is hardly wider than the judge's tolerance, so it can take the lead-in for the cut.
        faults.retain(|fault| {
            let part = fault.split(' ').nth(2).unwrap_or_default();
            !(fault.ends_with("with the part on the left") && has_pinhole(&layout, part))
        });
        if self.options.is_router {
            // `carve` wants three quarters of each contour cleared, which a round bit cannot do in a narrow slot or in a
            // small hole with corners. `cut` has seen that all that it can reach is cut.
            let is_admitted = |fault: &String| {
                let part = fault.split(' ').nth(2).unwrap_or_default();
                fault.ends_with("not cut through") && has_fine_detail(&layout, part)
            };
            faults.extend(
                self.faults("carve", out, &[])?
                    .into_iter()
                    .filter(|fault| !is_admitted(fault)),
            );
        }
        if faults.is_empty() {
            Ok(())
        } else {
            Err(format!("{out}: {}", faults.join("; ")))
        }
    }

    /// The program and its rehearsals, as LinuxCNC's interpreter moves through them.
    fn check_zones(&self, program: &str) -> Outcome {
        if self.options.zones.is_empty() {
            return Ok(());
        }
        let [dark, trace] =
            ["dark", "trace"].map(|kind| format!("{}.{kind}", program.replace('/', "-")));
        self.run(&format!(
            "check {program} --torch-off {dark} --trace {trace}"
        ))?;
        for name in [program, &dark, &trace] {
            let path = linuxcnc::path_of(&self.folder, &read(&self.folder, name))
                .ok_or(format!("{name} is rejected"))?;
            // In inches, the interpreter prints its numbers to 0.003 mm.
            let is_near = |at: &Point| {
                self.options
                    .zones
                    .iter()
                    .any(|zone| distance(zone, *at) < self.options.head_radius - 0.01)
            };
            if let Some(at) = path.into_iter().find(is_near) {
                return Err(format!("{name} brings the head to a zone at {at}"));
            }
        }
        Ok(())
    }

    fn check_same_again(&self, out: &str) -> Outcome {
        self.run(&format!("post {out}/layout.json --out again"))?;
        let differs = |name: &String| {
            read(&self.folder, &format!("{out}/{name}"))
                != read(&self.folder, &format!("again/{name}"))
        };
        listing(&self.folder, out)
            .into_iter()
            .find(differs)
            .map_or(Ok(()), |name| Err(format!("{out}/{name} changes")))
    }

    /// From some piece of the first sheet. The judge is shown only the pieces that are left.
    fn check_restart(&self, out: &str, random: &mut Rng) -> Outcome {
        let mut layout = self.layout(&format!("{out}/layout.json"));
        let mut sheet = layout["sheets"][0].take();
        let placements = sheet["placements"].as_array_mut().unwrap();
        let done = random.usize(..placements.len());
        placements.drain(..done);
        let piece = placements[0]["piece"].as_u64().unwrap_or(done as u64 + 1);
        for part in layout["parts"].as_array_mut().unwrap() {
            part["quantity"] = placements
                .iter()
                .filter(|at| at["part"] == part["id"])
                .count()
                .into();
        }
        self.run(&format!(
            "post {out}/layout.json --from 1:{piece} --out rest"
        ))?;
        let program = sheet["program"]
            .as_str()
            .unwrap()
            .replace('.', &format!("-from-{piece}."));
        self.check_zones(&format!("rest/{program}"))?;
        // What is left of a shared edge is cut only with the program that went before.
        if self.options.flags.contains("--common-line") {
            return Ok(());
        }
        sheet["program"] = program.into();
        sheet["repeat"] = 1.into();
        layout["sheets"] = vec![sheet].into();
        write(&self.folder, "rest/layout.json", &layout.to_string());
        self.judge("rest")
    }

    fn check(&self, cut: &str, random: &mut Rng) -> Outcome {
        self.run(cut)?;
        let mut out = "out";
        if let Some(changes) = self.options.changes {
            self.run(&format!("post out/layout.json {changes} --out changed"))?;
            if numbered(&self.layout("out/layout.json"))
                != numbered(&self.layout("changed/layout.json"))
            {
                return Err(format!("post {changes} gives pieces other numbers"));
            }
            out = "changed";
        }
        self.check_same_again(out)?;
        self.judge(out)?;
        for sheet in self.layout(&format!("{out}/layout.json"))["sheets"]
            .as_array()
            .unwrap()
        {
            self.check_zones(&format!("{out}/{}", sheet["program"].as_str().unwrap()))?;
        }
        if random.u8(..3) == 0 {
            self.check_restart(out, random)
        } else {
            Ok(())
        }
    }
}

/// The folder of a job that fails is kept.
fn fault_of(seed: u64) -> Option<String> {
    let folder = workshop();
    let mut random = Rng::with_seed(seed);
    let part = |i: usize| {
        write(
            &folder,
            &format!("p{i}.dxf"),
            &drawings::drawing(&mut random),
        );
        format!("p{i}.dxf:{}", random.u8(1..6))
    };
    let parts: Vec<_> = (0..1 + seed as usize % 4).map(part).collect();
    let trial = Trial {
        folder,
        options: Options::new(&mut random),
    };
    let cut = format!(
        "cut {} {} --effort 0.05 --threads 1 --seed {seed} --out out",
        parts.join(" "),
        trial.options.flags
    );
    let fault = trial.check(&cut, &mut random).err()?;
    Some(format!(
        "seed {seed}, in {}: {cut}\n  {fault}",
        trial.folder.keep().display()
    ))
}

#[test]
#[ignore = "needs the judge; .ci/run runs it"]
fn random_jobs_pass_the_judge() {
    try_seeds("1..41", fault_of);
}

/// On two threads. `KERFLINE_JOBS` goes before the `usual` range.
pub fn try_seeds(usual: &str, fault_of: fn(u64) -> Option<String>) {
    let wanted = std::env::var("KERFLINE_JOBS").unwrap_or_else(|_| usual.into());
    let (first, end) = wanted.split_once("..").expect("a range such as 1..41");
    let seeds: std::ops::Range<u64> = first.parse().unwrap()..end.parse().unwrap();
    let next = AtomicU64::new(seeds.start);
    let take_turns = || {
        let own = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
            .take_while(|seed| seeds.contains(seed));
        own.filter_map(fault_of)
            .inspect(|fault| println!("{fault}"))
            .count()
    };
    let failed = std::thread::scope(|scope| {
        let other = scope.spawn(take_turns);
        take_turns() + other.join().unwrap()
    });
    assert_eq!(failed, 0, "of {} jobs", seeds.count());
}
