//! The files that a dropped list or job file needs.

use std::path::{Path, PathBuf};

use crate::job::{CutJob, listed_files, mentioned_files};
use crate::paths::FileKind;

/// What one list or job file names, as runs of files: its own, and then those of each list among them.
#[derive(Default)]
pub struct Needs {
    pub runs: Vec<Vec<PathBuf>>,
    /// Whether some are only guessed at, since the file that mentions them cannot be read.
    pub is_guess: bool,
}

impl Needs {
    /// A drawing needs nothing.
    pub fn of(path: &Path) -> Self {
        let mut needs = Self::default();
        match FileKind::of(path) {
            Some(FileKind::List | FileKind::Workbook) => needs.add_list(path, &usual_job()),
            Some(FileKind::Job) => needs.add_job(path),
            _ => {}
        }
        needs
    }

    fn add_list(&mut self, list: &Path, job: &CutJob) {
        let mut files =
            listed_files(list, &job.settings().lists).unwrap_or_else(|_| self.guess(list));
        // Two lists that named each other would both wait for ever.
        files.retain(|file| matches!(FileKind::of(file), None | Some(FileKind::Drawing)));
        self.runs.push(files);
    }

    fn add_job(&mut self, path: &Path) {
        let mut job = CutJob::default();
        job.change(|settings| settings.lists = usual_job().settings().lists);
        let mut files = match job.read_file(path, 1) {
            Ok(()) => job.named_files(),
            Err(_) => self.guess(path),
        };
        // The same holds for job files. A chart and a machine have their extension.
        let of_settings = job.settings().named_files();
        files
            .retain(|file| FileKind::of(file) != Some(FileKind::Job) || of_settings.contains(file));
        files.sort();
        self.runs.push(files.clone());
        for list in files.iter().filter(|file| FileKind::has_rows(file)) {
            self.add_list(list, &job);
        }
    }

    /// One slip in a list must not get each of its drawings cut by itself.
    fn guess(&mut self, path: &Path) -> Vec<PathBuf> {
        self.is_guess = true;
        mentioned_files(path)
    }
}

/// It knows the titles that the shop has given its lists.
fn usual_job() -> CutJob {
    CutJob::of_defaults().unwrap_or_default()
}
