//! Tells which of a job's results are stale, by hashes of what each rests on.

use std::path::Path;

use crate::digest::Digest;
use crate::error::{Error, Result};
use crate::input;
use crate::job::{CutJob, Document};
use crate::model::material_name;
use crate::pipeline::Draft;
use crate::settings::{Scope, Stage};

/// Both are stored with a nest, so the way that they are made must never change.
pub struct Basis {
    /// Changes with whatever the programs depend on.
    pub whole: String,
    /// Changes with the files, and with the settings whose stage is reading or nesting.
    pub of_nest: String,
}

impl Basis {
    /// `job` is what the document says, and `folder` holds its files.
    pub fn of(document: &Document, folder: &Path, job: &CutJob) -> Self {
        let mut whole = Digest::default();
        let mut of_nest = Digest::default();
        let rates = Scope::Cut.settings().filter(|own| own.is_for_quotes());
        let idle: Vec<_> = rates.map(|own| own.name).chain(["time"]).collect();
        whole.add(document.fingerprint(&idle));
        of_nest.add(document.fingerprint_up_to(Stage::Nest));
        let read = |path: &Path| input::read(path).unwrap_or_default();
        for bytes in document.files(folder).map(|path| read(&path)) {
            whole.add(&bytes);
            of_nest.add(&bytes);
        }
        let defaults = CutJob::default().read_defaults().ok().flatten();
        if let Some(path) = &defaults {
            whole.add(read(path));
        }
        let defaults = defaults
            .and_then(|path| Document::read(&path).ok())
            .unwrap_or_default();
        of_nest.add(defaults.fingerprint_up_to(Stage::Nest));
        let settings = job.settings();
        if let Some(machine) = &settings.named_machine {
            whole.add(read(&machine.file));
            of_nest.add(
                Document::read(&machine.file)
                    .unwrap_or_default()
                    .fingerprint_up_to(Stage::Nest),
            );
        }
        // Only those of its own materials, or each new name would make every job stale.
        let mut aliases = settings.chart.aliases.clone();
        let materials: Vec<_> = document
            .part_materials()
            .chain(job.material.as_deref())
            .map(material_name)
            .collect();
        aliases.retain(|name, _| materials.contains(name));
        for (name, material) in aliases {
            whole.add(format!("{name}={material}"));
            of_nest.add(format!("{name}={material}"));
        }
        for path in settings
            .chart
            .file
            .into_iter()
            .chain([job.post.clone().into()])
            .chain(settings.nesting.around.map(|host| host.layout()))
        {
            let bytes = read(&path);
            whole.add(&bytes);
            of_nest.add(&bytes);
        }
        Self {
            whole: whole.to_string(),
            of_nest: of_nest.to_string(),
        }
    }

    /// Notes in the draft that it rests on this.
    pub fn give_to(self, draft: &mut Draft) {
        draft.basis = self.whole;
        draft.nest_basis = Some(self.of_nest);
    }

    /// Refuses a draft for which it does not hold.
    pub fn check_holds_for(&self, draft: &Draft) -> Result<()> {
        if self.holds_for(draft) {
            return Ok(());
        }
        Err(Error::stale(
            "the job has changed since it was nested",
            "nest it again",
        ))
    }

    /// Whether the draft's placements are still those of the job.
    pub fn holds_for(&self, draft: &Draft) -> bool {
        draft.basis == self.whole || draft.nest_basis.as_ref() == Some(&self.of_nest)
    }
}
