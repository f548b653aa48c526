//! The commands on a job that the app keeps.

use super::*;

const JOB: &str = r#"
format = 1
sheet = "300x200"
post = "grbl-laser"
material = "stainless"
thickness = 2
customer = "Acme"

[[part]]
name = "lid"
width = 50
height = 40
quantity = 2
"#;

/// With one more file beside its `job.toml`.
fn job_with(name: &str, text: &str) -> TempDir {
    let folder = tempdir().unwrap();
    write(&folder, "job.toml", JOB);
    write(&folder, name, text);
    folder
}

/// A nest on which a clamp covers the sheet's left third.
fn clamped_nest() -> String {
    let mut nest = json(include_str!("../formats/nest-1-by-hand.json"));
    nest["clamps"] = serde_json::json!([[0, 0, 100, 200]]);
    nest.to_string()
}

#[test]
fn clamp_that_is_drawn_in_the_app_is_kept_clear() {
    let folder = job_with("nest.json", &clamped_nest());
    let report = succeeds(&folder, "cut job.toml --effort 0.001 --out out --json");
    assert!(report.contains("1 clamp drawn on its nest"), "{report}");
    let check = json(&succeeds(&folder, "check out/sheet-01.nc --json"));
    // A laser's head has a radius of 10 mm.
    assert!(check["extents"][0].as_f64().unwrap() >= 110.0, "{check}");
}

#[test]
fn damaged_nest_stops_a_cut_only_if_it_had_clamps() {
    let torn = clamped_nest().replace("\"nests\"", "");
    let folder = job_with("nest.json", &torn);
    is_refused(&folder, "job.toml", &["nest.json", "cannot be read"]);
    write(&folder, "nest.json", r#"{"items": [{"id": "clamps"}]}"#);
    succeeds(&folder, "cut job.toml --effort 0.001 --out out");
}

#[test]
fn question_that_waits_in_the_app_stops_cuts_quotes_and_orders() {
    let folder = job_with("dropped.json", include_str!("../formats/dropped-1.json"));
    is_refused(&folder, "job.toml", &["order.csv", "odd.csv", "in the app"]);
    fails(&folder, "quote job.toml --hourly-rate 90", "in the app");
    fails(&folder, "orders add job.toml", "in the app");
}
