//! Digests of a job's settings and parts, by which a nest is known to be stale.

use serde_json::Value;

use super::{Document, as_text};
use crate::digest::Digest;
use crate::job::part_keys::FROM_LIST;
use crate::settings::{STARTING_FOR, Scope, Stage, operations};

/// Of the fields in a machine's chart, only these decide which kerf a job gets.
const OF_KERF: [&str; 7] = [
    "material",
    "thickness",
    "consumable",
    "kerf",
    "gas",
    "amps",
    STARTING_FOR,
];

impl Document {
    /// Which list a part came from is no part of it.
    pub fn fingerprint(&self, without: &[&str]) -> String {
        let mut digest = Digest::default();
        for (key, value) in self
            .0
            .iter()
            .filter(|(key, _)| !without.contains(&key.as_str()))
        {
            let mut value = value.clone();
            let parts = value.as_array_mut().filter(|_| key == "part");
            for part in parts.into_iter().flatten().filter_map(Value::as_object_mut) {
                part.retain(|key, _| key != FROM_LIST);
            }
            digest.add(key);
            digest.add(value.to_string());
        }
        digest.to_string()
    }

    /// Of its parts, and of the settings that this stage or an earlier one depends on.
    pub fn fingerprint_up_to(&self, stage: Stage) -> String {
        let later = Scope::Cut
            .settings()
            .filter(|setting| setting.stage > stage);
        let without: Vec<_> = later
            .map(|setting| setting.name)
            .chain(["format", "out"])
            .collect();
        let plain = self
            .0
            .iter()
            .map(|(key, value)| (key.clone(), as_text(value)));
        let mut plain = Self(plain.collect());
        let rows = plain.0.get_mut("row").and_then(Value::as_array_mut);
        for row in rows.into_iter().flatten().filter_map(Value::as_object_mut) {
            row.retain(|key, _| stage > Stage::Nest || OF_KERF.contains(&key.as_str()));
        }
        for (key, rules) in &mut plain.0 {
            if stage <= Stage::Nest && ["operation", "tool"].contains(&key.as_str()) {
                keep_what_nests(rules);
            }
        }
        plain.fingerprint(&without)
    }
}

/// Takes feeds and the like out of operations or bits, which are a table by name or texts such as `1=6 feed=900`.
fn keep_what_nests(rules: &mut Value) {
    match rules {
        Value::Object(by_name) => {
            for own in by_name.values_mut() {
                *own = operations::as_nested(own.as_str().unwrap_or_default()).into();
            }
        }
        Value::Array(texts) => texts.iter_mut().for_each(keep_what_nests),
        Value::String(text) => {
            if let Some((name, rest)) = text.split_once('=') {
                *text = format!("{name}={}", operations::as_nested(rest));
            }
        }
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// With any other value, every nest that a shop has kept would turn stale.
    #[test]
    fn fingerprint_is_frozen() {
        let job: Document =
            toml::from_str("time = 5\nkerf = 1.5\n[[part]]\nquantity = 2\nfile = 'a.dxf'").unwrap();
        assert_eq!(job.fingerprint(&["time"]), "1cc51a734583f762");
    }

    #[test]
    fn list_that_a_part_came_from_changes_no_fingerprint() {
        let [bare, listed] = ["", "from-list = 'order.csv'"].map(|more| {
            toml::from_str::<Document>(&format!("[[part]]\nfile = 'a.dxf'\n{more}")).unwrap()
        });
        assert_eq!(bare.fingerprint(&[]), listed.fingerprint(&[]));
        assert_eq!(
            bare.fingerprint_up_to(Stage::Nest),
            listed.fingerprint_up_to(Stage::Nest)
        );
    }

    #[test]
    fn nest_rests_on_the_values_of_its_own_settings() {
        let of = |text: &str| {
            toml::from_str::<Document>(text)
                .unwrap()
                .fingerprint_up_to(Stage::Nest)
        };
        assert_eq!(
            of("gap = 3.0\nmirror = true"),
            of("gap = '3'\nmirror = 'yes'\ntabs = 2\nhourly-rate = 9")
        );
        assert_ne!(of("gap = 3"), of("gap = 4"));
        assert_eq!(of("tool = ['1=8']"), of("tool = ['1=8 feed=4500']"));
        assert_eq!(of("tool.1 = '8 rpm=9000'"), of("tool.1 = '8 feed=4500'"));
        assert_ne!(of("tool = ['1=8']"), of("tool = ['1=6']"));
        let row = of("[[row]]\nkerf = 1\nfeed = 900");
        assert_eq!(row, of("[[row]]\nkerf = 1\nfeed = 800"));
        assert_ne!(row, of("[[row]]\nkerf = 2\nfeed = 900"));
    }
}
