//! Gives the bare lengths of a job in inches their unit.

use std::path::Path;

use serde_json::{Map, Value};

use super::{Document, MACHINE, as_text};
use crate::job::job_file::NUMBERS_IN;
use crate::job::shapes::Figure;
use crate::model::Unit;
use crate::post::Post;
use crate::settings::{Scope, length_with_unit};

impl Document {
    /// So that its bare lengths are millimetres, as the pages take them, whichever machine is chosen later.
    pub fn in_millimetres(mut self, folder: &Path) -> Self {
        let unit = match self.0.get(NUMBERS_IN) {
            Some(said) => said.as_str().and_then(Unit::parse),
            None if self.0.contains_key(MACHINE) => Some(self.machine_unit(folder)),
            None => None,
        };
        if unit == Some(Unit::Inch) {
            let inches = Inches {
                post: self.post(folder),
            };
            for part in self.parts_mut() {
                // The key `units` of a part with no drawing is the unit of its lengths.
                if part.contains_key("file") || !part.contains_key("units") {
                    inches.add_to_table(part);
                }
            }
            inches.add_to_table(&mut self.0);
        }
        if unit.is_some() {
            self.set_text(NUMBERS_IN, "mm");
        }
        self
    }

    fn post(&self, folder: &Path) -> Option<Post> {
        let settings = self.settings_of(|key| key == "post", folder)?;
        Post::load(settings.post()).ok()
    }
}

struct Inches {
    /// It says which of its options are lengths.
    post: Option<Post>,
}

impl Inches {
    fn add_to_table(&self, table: &mut Map<String, Value>) {
        for (key, value) in table {
            self.add(key, value);
        }
    }

    fn add(&self, key: &str, value: &mut Value) {
        let text = match value {
            // Its two numbers are one value.
            Value::Array(items) if key == "scribe-offset" => {
                items.iter().map(spelt).collect::<Vec<_>>().join(",")
            }
            Value::Array(items) => return items.iter_mut().for_each(|item| self.add(key, item)),
            Value::Object(pairs) => return self.add_to_pairs(key, pairs),
            Value::String(text) => text.clone(),
            Value::Number(number) => number.to_string(),
            Value::Bool(_) | Value::Null => return,
        };
        if let Some(changed) = self.changed(key, &text) {
            *value = changed.into();
        }
    }

    /// For a table whose entries stand for `NAME=VALUE`.
    fn add_to_pairs(&self, key: &str, pairs: &mut Map<String, Value>) {
        for (name, value) in std::mem::take(pairs) {
            let start = format!("{name}=");
            let changed = self.changed(key, &format!("{start}{}", spelt(&value)));
            // A name may hold an equals sign. Only one that is a point can have changed.
            let pair = changed
                .as_deref()
                .and_then(|text| match text.strip_prefix(&start) {
                    Some(rest) => Some((name.as_str(), rest)),
                    None => text.split_once('='),
                });
            match pair {
                Some((name, text)) => pairs.insert(name.into(), text.into()),
                None => pairs.insert(name, value),
            };
        }
    }

    /// `None` if the text has no bare length.
    fn changed(&self, key: &str, text: &str) -> Option<String> {
        let with_unit = match key {
            "width" | "height" => length_with_unit(text, Unit::Inch),
            "shape" => Figure::parse(text, Unit::Inch).ok()?.to_string(),
            "option" => {
                let (name, value) = text.split_once('=')?;
                let options = &self.post.as_ref()?.description.options;
                options.get(name).filter(|option| option.length)?;
                format!("{name}={}", length_with_unit(value, Unit::Inch))
            }
            _ => Scope::Cut.get(key)?.with_unit(text, Unit::Inch),
        };
        (with_unit != text).then_some(with_unit)
    }
}

fn spelt(value: &Value) -> String {
    as_text(value).as_str().unwrap_or_default().into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_among_a_post_s_options_stay_inches() {
        let text =
            "numbers-in = 'in'\npost = 'firecontrol'\ngap = 0.25\noption = { probe_depth = 0.5 }";
        let job: Document = toml::from_str(text).unwrap();
        let job = job.in_millimetres(Path::new(""));
        assert_eq!(job.text("gap"), Some("0.25in"));
        assert_eq!(job.0["option"]["probe_depth"], "0.5in");
    }
}
