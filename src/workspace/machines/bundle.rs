//! A machine with the files that it names, such as its own post script, as one ZIP for another PC.

use std::io::{Cursor, Write};
use std::path::Path;

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::adding::copy;
use crate::error::{Error, Result};
use crate::input;
use crate::job::names;
use crate::paths::packed;
use crate::workspace::files;

/// In bytes, unpacked: room for a script, a chart and some drawings of clamps.
const LARGEST: u64 = 64 << 20;
const HELP: &str = "choose a file that was saved on a machine's page";

/// `None` if the machine names no file, so that its own is all there is.
pub fn packed(path: &Path) -> Result<Option<Vec<u8>>> {
    let folder = files::temporary_folder()?;
    copy(
        path,
        &folder.path().join(path.file_name().unwrap_or_default()),
    )?;
    let mut all = files::entries_two_deep(folder.path());
    all.retain(|own| own.is_file());
    if all.len() == 1 {
        return Ok(None);
    }
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for file in &all {
        let name = file.strip_prefix(folder.path()).unwrap_or(file);
        let name = name.to_string_lossy().replace('\\', "/");
        zip.start_file(name, SimpleFileOptions::default())
            .map_err(Error::failed_check)?;
        zip.write_all(&input::read(file)?)
            .map_err(Error::failed_check)?;
    }
    let bytes = zip.finish().map_err(Error::failed_check)?;
    Ok(Some(bytes.into_inner()))
}

/// Adds the machine of such a ZIP at `path`, with its files beside it.
pub fn unpack(zip: &[u8], path: &Path) -> Result<()> {
    let entries = packed::entries(zip, LARGEST, |_| true);
    let entries = entries.map_err(|fault| Error::file(fault, HELP))?;
    let is_machine = |name: &&String| name.ends_with(".toml") && !name.contains('/');
    let names = entries.iter().map(|entry| &entry.name);
    let [machine] = names.filter(is_machine).collect::<Vec<_>>()[..] else {
        return Err(Error::file("it does not hold one machine", HELP));
    };
    let folder = files::temporary_folder()?;
    let mut unpacked = Vec::new();
    for entry in &entries {
        if !names::is_within(&entry.name) {
            let message = format!("{:?} lies outside its folder", entry.name);
            return Err(Error::file(message, HELP));
        }
        unpacked.push((folder.path().join(&entry.name), &entry.bytes));
    }
    files::write_new(&unpacked)?;
    copy(&folder.path().join(machine), path)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn frozen_bundle_opens_with_its_own_post() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("night shift.toml");
        unpack(
            include_bytes!("../../../tests/formats/machine-1.zip"),
            &path,
        )
        .unwrap();
        let machine = crate::workspace::machines::open(&path).unwrap();
        assert_eq!(machine.post.unwrap().description.title, "Grbl 1.1 laser");
        assert_eq!(
            files::entries(&folder.path().join("night shift-files")).len(),
            1
        );
    }
}
