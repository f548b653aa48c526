//! Work on a sheet that lies on the table already, and what is left of it afterwards.

mod around;
mod crooked;
mod offcuts;
mod only;
mod restarts;

use super::*;

/// Where the torch is lit, and what the comment before that says.
#[derive(Debug, PartialEq)]
struct Pierce {
    what: String,
    x: f64,
    y: f64,
}

/// With the job in `job`.
fn nested(arguments: &str) -> TempDir {
    let folder = workshop();
    succeeds(&folder, &format!("cut {arguments} --effort 0.01 --out job"));
    folder
}

fn layout(folder: &TempDir, name: &str) -> Value {
    json(&read(folder, &format!("{name}/layout.json")))
}

/// The warnings of a command that succeeds.
#[track_caller]
fn warnings(folder: &TempDir, arguments: &str) -> String {
    json(&succeeds(folder, &format!("{arguments} --json")))["warnings"].to_string()
}

/// Of a program in plain G-code.
fn pierces(folder: &TempDir, name: &str) -> Vec<Pierce> {
    let mut found = Vec::new();
    let mut what = String::new();
    let mut at = [0.0; 2];
    for line in read(folder, name).lines() {
        if line.starts_with('(') {
            what = line.into();
        } else if line.starts_with("M3 ") {
            let [x, y] = at;
            found.push(Pierce {
                what: what.clone(),
                x,
                y,
            });
        } else if line.starts_with("G0 X") {
            let word = |letter| {
                line.split(' ')
                    .find_map(|word| word.strip_prefix(letter)?.parse().ok())
            };
            at = ['X', 'Y'].map(|letter| word(letter).unwrap());
        }
    }
    found
}

/// The least x and y, then the greatest, of all that a program burns.
fn extents(folder: &TempDir, program: &str) -> [f64; 4] {
    let check = json(&succeeds(folder, &format!("check {program} --json")));
    serde_json::from_value(check["extents"].clone()).unwrap()
}

/// Where `JUDGE` names the judge, it must find no fault.
#[track_caller]
fn judge(folder: &TempDir, name: &str) {
    if let Some(judge) = std::env::var_os("JUDGE") {
        let mut command = std::process::Command::new(judge);
        let output = command
            .arg("cut")
            .arg(folder.path().join(name))
            .output()
            .unwrap();
        assert!(
            output.status.success(),
            "{}",
            String::from_utf8_lossy(&output.stdout)
        );
    }
}
