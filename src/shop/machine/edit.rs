//! Changes the text of a machine's file, and keeps the rest of it as it was written.

use toml_edit::{Array, DocumentMut, InlineTable, Item, Table, Value};

use crate::error::{Error, Result};
use crate::model::{Material, Unit};
use crate::settings::{MACHINE_FORMAT, Owner, Repeats, Scope, Setting};
use crate::shop::charts::{FREE, Row};

/// Nothing is checked until the text is read again.
pub struct MachineEdit(DocumentMut);

/// A number stands bare, as a person would write it.
fn value_of(text: &str) -> Value {
    let is_plain = |number: &f64| number.is_finite() && number.to_string() == text;
    match (
        text.parse::<i64>(),
        text.parse::<f64>().ok().filter(is_plain),
    ) {
        (Ok(whole), Some(_)) => whole.into(),
        (_, Some(number)) => number.into(),
        _ => text.into(),
    }
}

fn text_of(value: &Value) -> String {
    match value.as_str() {
        Some(text) => text.into(),
        None => value.clone().decorated("", "").to_string(),
    }
}

/// One on each line.
fn listed(tables: impl Iterator<Item = InlineTable>) -> Item {
    let mut list: Array = tables.collect();
    list.iter_mut()
        .for_each(|table| table.decor_mut().set_prefix("\n    "));
    list.set_trailing_comma(true);
    list.set_trailing("\n");
    Item::Value(list.into())
}

impl MachineEdit {
    pub fn new(unit: Unit) -> Self {
        let mut edit = Self(DocumentMut::new());
        edit.put("format", value_of(&MACHINE_FORMAT.to_string()));
        edit.put("unit", unit.symbol().into());
        edit
    }

    /// Any file with settings for keys will do.
    pub fn of(text: &str) -> Result<Self> {
        let document = text.parse().map_err(|cause: toml_edit::TomlError| {
            Error::job(cause.message(), "mend the file in a text editor")
        })?;
        Ok(Self(document))
    }

    pub fn text(&self) -> String {
        self.0.to_string()
    }

    /// The comments round an earlier value stay.
    pub fn put(&mut self, key: &str, mut value: Value) {
        match self.0.get_mut(key).and_then(Item::as_value_mut) {
            Some(earlier) => {
                *value.decor_mut() = earlier.decor().clone();
                *earlier = value;
            }
            None => _ = self.0.insert(key, Item::Value(value)),
        }
    }

    pub fn get(&self, key: &str) -> Option<String> {
        self.0.get(key)?.as_value().map(text_of)
    }

    /// The texts of a setting that takes `NAME=VALUE`, however they are written.
    pub fn pairs(&self, key: &str) -> Vec<String> {
        let Some(item) = self.0.get(key) else {
            return Vec::new();
        };
        if let Some(table) = item.as_table_like() {
            let pair =
                |(name, item): (&str, &Item)| Some(format!("{name}={}", text_of(item.as_value()?)));
            return table.iter().filter_map(pair).collect();
        }
        match item.as_array() {
            Some(items) => items.iter().map(text_of).collect(),
            None => self.get(key).into_iter().collect(),
        }
    }

    pub fn remove(&mut self, key: &str) {
        self.0.remove(key);
    }

    /// In place of all that the setting had. With no texts it has its default again.
    pub fn set(&mut self, setting: &Setting, texts: &[String]) {
        let key = setting.name;
        match (setting.takes.repeats, texts) {
            (_, []) => self.remove(key),
            (Repeats::Adding, _) => {
                // A layer's name may hold an equals sign, and so may what follows an operation's.
                let is_rule = setting.owner == Owner::Part;
                let pairs = texts.iter().map(|text| {
                    let pair = if is_rule {
                        text.rsplit_once('=')
                    } else {
                        text.split_once('=')
                    };
                    pair.unwrap_or((text, ""))
                });
                let table: Table = pairs.map(|(name, text)| (name, value_of(text))).collect();
                self.remove(key);
                self.0.insert(key, Item::Table(table));
            }
            (_, [text]) => self.put(key, value_of(text)),
            _ => self.put(key, texts.iter().map(|text| value_of(text)).collect()),
        }
        // Where that would be read last, it would hold in place of this.
        for twin in Scope::Cut
            .settings()
            .filter(|other| other.name != key && other.shares_field_with(setting))
        {
            if twin.takes.repeats != Repeats::Adding {
                self.remove(twin.name);
            }
        }
    }

    pub fn set_rows(&mut self, rows: &[Row], unit: Unit) {
        let table = |row: &Row| {
            let mut table = InlineTable::new();
            let mut free = InlineTable::new();
            for (key, text) in row.cells(unit) {
                match key.strip_prefix(FREE) {
                    Some(name) => free.insert(name, text.into()),
                    None => table.insert(&key, value_of(&text)),
                };
            }
            if !free.is_empty() {
                table.insert("free", free.into());
            }
            table
        };
        self.remove("row");
        if !rows.is_empty() {
            self.0.insert("row", listed(rows.iter().map(table)));
        }
    }

    pub fn set_constants(&mut self, materials: &[Material]) {
        let table = |material: &Material| {
            let own = material.constants?;
            Some(InlineTable::from_iter([
                ("material", Value::from(&material.name)),
                ("conductivity", own.conductivity.into()),
                ("density", own.density.into()),
                ("specific-heat", own.specific_heat.into()),
            ]))
        };
        self.remove("constants");
        if !materials.is_empty() {
            self.0
                .insert("constants", listed(materials.iter().filter_map(table)));
        }
    }
}
