//! What a list, a ZIP or a drawing's name orders, as the parts of the app's job file.

use std::path::Path;

use serde_json::{Map, Value, json};

use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};
use crate::job::cut_list::{self, ListOptions};
use crate::job::inputs::What;
use crate::job::{Archive, FolderNames, Input, names};
use crate::model::{Rotations, Unit};
use crate::paths::FileKind;
use crate::settings::Lists;
use crate::spelling::folded;

/// A `[[part]]`.
pub type Row = Map<String, Value>;

#[derive(Clone)]
pub struct RowReader {
    /// Of bare lengths.
    pub unit: Unit,
    pub lists: Lists,
    /// Where a list lay in the folder that was dropped.
    pub folder: String,
}

/// What a ZIP holds.
pub struct Unpacked {
    /// The name and the bytes of each that it orders.
    pub drawings: Vec<(String, Vec<u8>)>,
    pub has_list: bool,
}

impl RowReader {
    fn options(&self) -> ListOptions<'_> {
        ListOptions::in_unit(self.unit, &self.lists)
    }

    /// Of a list or a ZIP. Drawings have only their names, which for a ZIP are those that [`unpacked`](Self::unpacked) gives.
    pub fn rows(&self, path: &Path, warnings: &mut Vec<Diagnostic>) -> Result<Vec<Row>> {
        let is_archive = FileKind::of(path) == Some(FileKind::Archive);
        let archive = is_archive.then(|| Archive::open(path)).transpose()?;
        let listed = match &archive {
            Some(archive) => archive.rows(self.options(), warnings)?,
            None => cut_list::read(path, self.options(), warnings)?,
        };
        let beside = path.parent().unwrap_or(Path::new(""));
        let files = FolderNames::of(beside);
        let namesakes = files.namesakes();
        let as_row = |input: Input| {
            let Some(file) = input.path() else {
                return Ok(row(&input));
            };
            let name = Path::new(file.file_name().unwrap_or_default());
            let mut own = row(&self.named(&input, name, warnings)?);
            let written = file.strip_prefix(beside).unwrap_or(file).to_string_lossy();
            let last = names::last(&written);
            if let Some(archive) = &archive {
                own.insert("file".into(), archive.flat_name(file).into());
            } else if let Some(name) = files.with_folders_of(&format!("{}/{written}", self.folder))
            {
                own.insert("file".into(), name.into());
            } else if files.drawing(last).is_none() && namesakes.get(&*folded(last)) > Some(&1) {
                let message = format!("several folders hold a drawing that is called {last:?}");
                let fault = Error::job(message, "give its folder in the list too");
                return Err(input.source.iter().fold(fault, Error::within));
            }
            Ok(own)
        };
        Error::all_or_faults(listed.unless_faulty()?.into_iter().map(as_row))
    }

    pub fn unpacked(&self, zip: &Path) -> Result<Unpacked> {
        let archive = Archive::open(zip)?;
        let inputs = archive
            .rows(self.options(), &mut Vec::new())?
            .unless_faulty()?;
        let mut files: Vec<_> = inputs.iter().filter_map(Input::path).collect();
        files.retain(|file| crate::paths::is_drawing(file) && file.exists());
        files.sort();
        files.dedup();
        let read = |file| Ok((archive.flat_name(file), crate::input::read(file)?));
        Ok(Unpacked {
            drawings: files.into_iter().map(read).collect::<Result<_>>()?,
            has_list: !archive.lists(&self.lists).is_empty(),
        })
    }

    /// For a drawing by itself.
    pub fn drawing(&self, name: &str, warnings: &mut Vec<Diagnostic>) -> Result<Row> {
        Ok(row(&self.named(
            &Input::new(name, 1),
            Path::new(name),
            warnings,
        )?))
    }

    fn named(&self, input: &Input, name: &Path, warnings: &mut Vec<Diagnostic>) -> Result<Input> {
        input.with_name_of(
            name,
            &self.lists.name_patterns,
            &self.options().job,
            warnings,
        )
    }
}

/// A row of a cut list, as a `[[part]]`.
fn row(
    Input {
        what,
        quantity,
        options,
        ..
    }: &Input,
) -> Map<String, Value> {
    let rotations = options.rotations.as_ref().map(|own| {
        if let Rotations::Only(angles) = own {
            json!(angles)
        } else {
            "free".into()
        }
    });
    let (file, sides) = match what {
        What::File(path) => (
            Some(names::plain(names::last(&path.to_string_lossy()))),
            None,
        ),
        What::Rectangle(width, height) => (None, Some((width, height))),
        What::Shape(_) | What::Figure(_) => (None, None),
    };
    let shape = match what {
        What::Figure(figure) => Some(figure.to_string()),
        _ => None,
    };
    let table = json!({
        "file": file, "shape": shape,
        "width": sides.unzip().0, "height": sides.unzip().1, "quantity": quantity, "name": options.name,
        "rotations": rotations, "mirror": options.mirror, "priority": options.priority, "filler": options.filler,
        "value": options.value, "material": options.material, "thickness": options.thickness,
        "customer": options.whose.customer, "order": options.whose.number, "due": options.whose.due,
    });
    let given = table
        .as_object()
        .into_iter()
        .flatten()
        .filter(|(_, value)| !value.is_null());
    let reading = options
        .reading
        .iter()
        // The sizes of a rectangle or a shape are in millimetres by now.
        .filter(|(key, _)| key != "units" || matches!(what, What::File(_)))
        .map(|(key, text)| (key.clone(), text.as_str().into()));
    given
        .map(|(key, value)| (key.clone(), value.clone()))
        .chain(reading)
        .chain(options.banding.keys())
        .collect()
}
