//! A result whose name the user gives may replace only an earlier result of its own kind.

use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::model::Layout;
use crate::report::QUOTE_TITLES;
use crate::workspace::files;

/// A kind of result that can be told by what it holds.
#[derive(Clone, Copy)]
pub enum ResultKind {
    DryRun,
    DrawingPicture,
    /// Of the engine alone. One from `cut` is a job's only record.
    EngineLayout,
    EnginePicture,
    RackTable,
    QuotePage,
    QuoteTable,
}

impl ResultKind {
    /// Refuses a path that holds anything else.
    pub fn check_replaceable(self, path: &Path) -> Result<()> {
        if is_free(path) || self.is_at(path) {
            Ok(())
        } else {
            Err(taken(path, self.name()))
        }
    }

    /// Writes a result of this kind, unless its path holds anything else.
    pub fn write(self, path: &Path, text: &str) -> Result<()> {
        self.check_replaceable(path)?;
        files::write_together(&[(PathBuf::from(path), text)])
    }

    fn name(self) -> &'static str {
        match self {
            Self::DryRun => "page of a dry run",
            Self::DrawingPicture => "picture from `kerfline inspect`",
            Self::EngineLayout => "layout from `kerfline nest`",
            Self::EnginePicture => "picture from `kerfline nest`",
            Self::RackTable => "export of the rack",
            Self::QuotePage | Self::QuoteTable => "quote",
        }
    }

    fn is_at(self, path: &Path) -> bool {
        let opening = files::opening(path);
        let is_picture = opening.starts_with("<svg font-family=\"sans-serif\"")
            && opening.contains("<rect fill=\"white\"");
        match self {
            Self::DryRun => {
                opening.starts_with("<!doctype html>") && opening.contains(" - dry run</title>")
            }
            Self::DrawingPicture => {
                is_picture
                    && opening.contains("viewBox=\"0 0 ")
                    && opening.contains("width=\"1400\"")
            }
            Self::EnginePicture => {
                is_picture && opening.contains("viewBox=\"-") && opening.contains("Sheet ")
            }
            Self::QuotePage => {
                opening.starts_with("<!doctype html>") && opening.contains("<title>Quote ")
            }
            Self::QuoteTable => opening.contains(QUOTE_TITLES),
            Self::EngineLayout => is_engine_layout(path),
            Self::RackTable => {
                opening.contains("label,material,thickness,width,height,count,price,remnant,shape")
            }
        }
    }
}

/// Whether nothing can be lost by writing there. Scripts often make an empty file to get a name.
pub fn is_free(path: &Path) -> bool {
    path.metadata()
        .map_or(true, |about| about.is_file() && about.len() == 0)
}

/// The refusal of a path that holds something other than an earlier result, of which `kind` is the name.
pub fn taken(path: &Path, kind: &str) -> Error {
    let message =
        format!("it is there already and is no earlier {kind}, and the result would overwrite it");
    Error::file(message, "choose another name, or delete the file yourself").within(path.display())
}

fn is_engine_layout(path: &Path) -> bool {
    /// A layout with no key of a job's, even a damaged one.
    #[derive(serde::Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Bare {
        format: u32,
        #[serde(rename = "sheets")]
        _sheets: serde::de::IgnoredAny,
    }
    let bytes = crate::input::read(path).unwrap_or_default();
    serde_json::from_slice::<Bare>(&bytes).is_ok_and(|layout| layout.format <= Layout::FORMAT)
}
