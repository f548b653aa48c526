//! Lists, ZIPs and job files: each is taken, or refused, or waits for the operator to say whether it is a revision.

use super::{Intake, Kept, check_row_count};
use crate::error::{Error, Result};
use crate::job::{Changes, FROM_LIST, Merge, Merger, Row, RowReader, list_of};
use crate::model::Unit;
use crate::paths::{self, FileKind};
use crate::workspace::ledger::{ListRecord, Standing};

impl Intake<'_> {
    /// The record for a list that has been saved. The rows of its earlier version stay with that file, under its new name.
    pub(super) fn make_way_for(&mut self, Kept { name, aside }: Kept) -> ListRecord {
        let mut record = ListRecord {
            name: name.clone(),
            ..ListRecord::default()
        };
        let has_rows = self.rows.iter().any(|row| list_of(row) == Some(&name));
        let earlier = self.take_record(&name).ok();
        if !has_rows {
            record.revises = earlier
                .filter(ListRecord::waits)
                .and_then(|own| own.revises);
            return record;
        }
        let Some(aside) = aside else {
            record.keys = earlier.map(|own| own.keys).unwrap_or_default();
            record.revises = Some(name);
            return record;
        };
        let own = |row: &&mut Row| list_of(row) == Some(&name);
        for row in self.rows.iter_mut().filter(own) {
            row.insert(FROM_LIST.into(), aside.clone().into());
        }
        let lists = &mut self.ledger.lists;
        for other in lists
            .iter_mut()
            .filter(|own| own.revises == Some(name.clone()))
        {
            other.revises = Some(aside.clone());
        }
        lists.push(ListRecord {
            name: aside.clone(),
            standing: Standing::Taken,
            ..earlier.unwrap_or_default()
        });
        record.revises = Some(aside);
        record
    }

    /// Reads a list that is not yet taken, and takes it unless there is something to ask.
    pub(super) fn take_list(&mut self, mut record: ListRecord) -> Result<()> {
        let Some(rows) = self.rows_unless_refused(&mut record, true)? else {
            return Ok(());
        };
        let merger = Merger::new(&self.rows, &self.files);
        let has_rows = |list: &String| self.rows.iter().any(|row| list_of(row) == Some(list));
        let by_name = record.revises.take().filter(has_rows);
        let by_rows = || merger.likest_list(&rows).map(String::from);
        record.revises = by_name.clone().or_else(by_rows);
        if record.revises.is_none() {
            self.accept(record, &rows, false);
            return Ok(());
        }
        let (_, changes) = self.merged(&record, &rows, true);
        if changes.is_empty() && by_name.is_some() {
            self.accept(record, &rows, true);
            return Ok(());
        }
        record.changes = changes;
        record.standing = Standing::Undecided;
        self.ledger.lists.push(record);
        Ok(())
    }

    pub(super) fn read_again(&mut self, name: &str, inches: Option<bool>) -> Result<()> {
        let mut record = self.take_record(name)?;
        if record.is_pasted {
            let help = "undo them, and paste them again";
            return Err(Error::job("pasted rows cannot be read again", help));
        }
        record.inches = inches.unwrap_or(record.inches);
        record.is_unit_chosen |= inches.is_some();
        let was_taken = !record.keys.is_empty() && !matches!(record.standing, Standing::Undecided);
        if !was_taken {
            return self.take_list(record);
        }
        record.revises = Some(name.into());
        if let Some(rows) = self.rows_unless_refused(&mut record, false)? {
            self.accept(record, &rows, true);
        }
        Ok(())
    }

    /// For a list that may be a revision.
    pub(super) fn decide(&mut self, name: &str, replaces: bool) -> Result<()> {
        let mut record = self.take_record(name)?;
        if !matches!(record.standing, Standing::Undecided) {
            return Err(unknown(name));
        }
        if let Some(rows) = self.rows_unless_refused(&mut record, false)? {
            self.accept(record, &rows, replaces);
        }
        Ok(())
    }

    /// Rows that it gave before stay.
    pub(super) fn dismiss(&mut self, name: &str) -> Result<()> {
        let record = self.take_record(name)?;
        if self.rows.iter().any(|row| list_of(row) == Some(name)) {
            self.ledger.lists.push(ListRecord {
                standing: Standing::Taken,
                is_new: false,
                changes: Changes::default(),
                ..record
            });
        }
        Ok(())
    }

    pub(super) fn remove_rows(&mut self, name: &str) -> Result<()> {
        self.take_record(name)?;
        self.rows.retain(|row| list_of(row) != Some(name));
        Ok(())
    }

    fn take_record(&mut self, name: &str) -> Result<ListRecord> {
        let lists = &mut self.ledger.lists;
        let place = lists.iter().position(|list| list.name == name);
        Ok(lists.remove(place.ok_or_else(|| unknown(name))?))
    }

    /// `None` if there are no rows to merge: a refusal is noted, and a job file or a ZIP with no list is done with.
    /// Only a ZIP that `is_fresh` replaces drawings that the job has.
    fn rows_unless_refused(
        &mut self,
        record: &mut ListRecord,
        is_fresh: bool,
    ) -> Result<Option<Vec<Row>>> {
        record.is_new = true;
        record.changes = Changes::default();
        let read = match FileKind::of(&record.name) {
            Some(FileKind::Job) => self.take_job_file(&record.name).map(|()| None),
            Some(FileKind::Archive) => self.rows_of_zip(record, is_fresh),
            _ => self.rows_of(record).map(Some),
        };
        read.or_else(|error| {
            let faults = error.faults().map(|fault| self.relative(fault.clone()));
            record.standing = Standing::Refused {
                faults: faults.collect(),
            };
            self.ledger.lists.push(record.clone());
            Ok(None)
        })
    }

    pub(super) fn rows_of(&self, record: &mut ListRecord) -> Result<Vec<Row>> {
        let path = self.folder.path.join(&record.name);
        let read = |unit, warnings: &mut _| {
            let reader = RowReader {
                unit,
                lists: self.reader.lists.clone(),
                folder: record.folder.clone(),
            };
            paths::with_listings_kept(|| reader.rows(&path, warnings))
        };
        let mut warnings = Vec::new();
        let rows = read(record.unit(), &mut warnings);
        let other_unit = if record.inches {
            Unit::Millimetre
        } else {
            Unit::Inch
        };
        let otherwise = read(other_unit, &mut Vec::new());
        record.has_bare_lengths = rows != otherwise;
        record.warnings = warnings.into_iter().map(|own| self.relative(own)).collect();
        let rows = rows?;
        self.check_rows(&rows)
            .map_err(|error| error.within(path.display()))?;
        Ok(rows)
    }

    /// So that a list is refused by itself, and not the whole drop.
    fn check_rows(&self, rows: &[Row]) -> Result<()> {
        check_row_count(rows.len())?;
        let alone = self.document.clone().with_parts(rows.to_vec());
        self.folder.job(&alone).map(drop)
    }

    /// Unpacks it. With no list in it, it is as a folder of drawings, and gives no rows.
    fn rows_of_zip(&mut self, record: &mut ListRecord, is_fresh: bool) -> Result<Option<Vec<Row>>> {
        let rows = self.rows_of(record)?;
        let reader = RowReader {
            unit: record.unit(),
            ..self.reader.clone()
        };
        let unpacked = reader.unpacked(&self.folder.path.join(&record.name))?;
        let mut drawings = unpacked.drawings;
        drawings.retain(|(name, _)| is_fresh || self.files.get(name).is_none());
        let named = drawings.iter().map(|(name, bytes)| (&**name, &**bytes));
        let mut kept = self.keep(named)?;
        if unpacked.has_list {
            // Its list gives the new ones their rows.
            let merger = Merger::new(&self.rows, &self.files);
            kept.retain(|own| !merger.places_of_drawing(&own.name).is_empty());
            self.take_drawings(&kept);
            return Ok(Some(rows));
        }
        let earlier = self.ledger.warnings.len();
        self.take_drawings(&kept);
        // Reading the ZIP has said the same of their names.
        self.ledger.warnings.truncate(earlier);
        self.ledger.warnings.append(&mut record.warnings);
        Ok(None)
    }

    /// Its settings take the place of the job's, and its parts that of their namesakes.
    fn take_job_file(&mut self, name: &str) -> Result<()> {
        let mut warnings = Vec::new();
        let document = self
            .document
            .replaced_by(&self.folder.path, name, &mut warnings)?;
        self.folder
            .job(&document)
            .map_err(|error| error.within(name))?;
        self.rows = Merger::new(&self.rows, &self.files).overridden_by(document.rows());
        self.document = document.with_parts(Vec::new());
        self.reader = self.document.row_reader(&self.folder.path);
        let warnings: Vec<_> = warnings.into_iter().map(|own| self.relative(own)).collect();
        self.ledger.warnings.extend(warnings);
        Ok(())
    }

    /// The job's parts with a list's rows, which take the place of those that it revises if it `replaces` them.
    fn merged(&self, record: &ListRecord, rows: &[Row], replaces: bool) -> (Vec<Row>, Changes) {
        let merge = match record.revises.as_deref().filter(|_| replaces) {
            Some(list) => {
                let earlier = self.ledger.lists.iter().find(|own| own.name == list);
                let keys = &earlier.unwrap_or(record).keys;
                Merge::Replace { list, keys }
            }
            None => Merge::Add,
        };
        let merger = Merger::new(&self.rows, &self.files);
        let (merged, mut changes) = merger.merged(rows, &record.name, merge);
        // A drawing that came with the list is new to the operator, though it had a row a moment before.
        let is_fresh = |row: &Row| {
            let file = row.get("file").and_then(|file| file.as_str());
            list_of(row) == Some(&record.name) && file.is_some_and(|file| self.fresh.contains(file))
        };
        changes.changed.retain(|own| !is_fresh(&own.after));
        changes.added.retain(|row| !is_fresh(row));
        let fresh = merged.iter().filter(|row| is_fresh(row));
        changes.added.splice(..0, fresh.cloned());
        (merged, changes)
    }

    fn accept(&mut self, mut record: ListRecord, rows: &[Row], replaces: bool) {
        (self.rows, record.changes) = self.merged(&record, rows, replaces);
        record.revises = record.revises.filter(|_| replaces);
        let replaced = record.revises.as_ref();
        self.ledger.lists.retain(|own| Some(&own.name) != replaced);
        self.note_as_taken(record, rows);
    }

    pub(super) fn note_as_taken(&mut self, mut record: ListRecord, rows: &[Row]) {
        record.keys = rows.iter().flat_map(Row::keys).cloned().collect();
        record.standing = Standing::Taken;
        record.is_new = true;
        self.ledger.lists.push(record);
    }
}

fn unknown(list: &str) -> Error {
    Error::stale("that is settled already", "look at the page again").within(list)
}
