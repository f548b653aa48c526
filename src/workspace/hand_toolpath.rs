//! The toolpath by hand, for a job of the app.

use super::job_folder::JobFolder;
use super::job_programs::ReadyToPost;
use crate::error::Result;
use crate::pipeline::{SheetToolpath, ToolpathEdit};

impl JobFolder {
    /// How a sheet of one of the draft's nests will be cut. An edit is saved, and the programs are then out of date.
    pub fn toolpath(
        &self,
        nest: usize,
        sheet: usize,
        edit: Option<&ToolpathEdit>,
    ) -> Result<SheetToolpath> {
        let ReadyToPost {
            mut draft, post, ..
        } = self.ready_to_post(&mut Vec::new())?;
        let posted = self.saved_layouts(&draft);
        let own = draft.nest_mut(nest)?;
        let toolpath = own.toolpath(sheet, edit, post.as_ref(), posted.get(nest))?;
        if edit.is_some() {
            draft.posted = false;
            self.save_draft(&draft)?;
        }
        Ok(toolpath)
    }
}
