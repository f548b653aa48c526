//! Small files of JSON in which kerfline notes something for itself. Each says which version of its format it has.

use std::path::Path;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::files;
use crate::error::Result;
use crate::{input, pipeline};

/// What such a file holds. Work goes on without one that is lost, but never over one of a later kerfline.
pub trait Record: Serialize + DeserializeOwned {
    /// It rises when an earlier kerfline could no longer read all of the file.
    const FORMAT: u32;

    /// `None` if the file is missing or damaged.
    fn read(path: &Path) -> Result<Option<Self>> {
        let bytes = input::read(path).unwrap_or_default();
        let stored = serde_json::from_slice(&bytes).unwrap_or_default();
        pipeline::check_format(&stored, Self::FORMAT)
            .map_err(|error| error.within(path.display()))?;
        Ok(serde_json::from_value(stored).ok())
    }

    fn save(&self, path: &Path) -> Result<()> {
        let stored = Versioned {
            format: Self::FORMAT,
            record: self,
        };
        files::write_together(&[(path.into(), pipeline::json(&stored)?)])
    }
}

#[derive(Serialize)]
struct Versioned<'a, T> {
    format: u32,
    #[serde(flatten)]
    record: &'a T,
}

/// Opens a sample in `tests/formats`. It must be saved again with nothing lost, and be refused in a later format.
#[cfg(test)]
pub fn frozen<T: Record>(name: &str) -> T {
    let path = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/formats")
        .join(name);
    let json = |path: &Path| {
        serde_json::from_slice::<serde_json::Value>(&std::fs::read(path).unwrap()).unwrap()
    };
    let record = T::read(&path).unwrap().unwrap();
    let folder = tempfile::tempdir().unwrap();
    let copy = folder.path().join("copy");
    record.save(&copy).unwrap();
    assert_eq!(json(&copy), json(&path));

    let mut later = json(&path);
    later["format"] = (T::FORMAT + 1).into();
    std::fs::write(&copy, later.to_string()).unwrap();
    assert_eq!(T::read(&copy).err().unwrap().help(), "use a newer kerfline");
    record
}
