//! Cuts a job, posts it again, and nests further jobs on its offcuts or in the room that it has left.

use fastrand::Rng;

use super::checking::layout::{Layout, Placement, Sheet, check_order};
use super::checking::{Cutting, Docket, check_guillotine};
use super::making::list::{self, Row};
use super::making::{Job, Settings, once_in, pick};
use super::mid_sheet;
use super::trial::{Outcome, Trial, ensure};

/// A job that is under way, with the sheets that wait for the judge.
pub struct Shift<'a> {
    pub trial: &'a Trial,
    pub job: &'a Job<'a>,
    pub random: &'a mut Rng,
    pub docket: Docket,
    /// Those that give the job its machine.
    machine: Settings,
}

pub fn cut_and_go_on(trial: &Trial, job: &Job, random: &mut Rng) -> Outcome {
    let mut shift = Shift {
        trial,
        job,
        random,
        docket: Docket::default(),
        machine: job.machine.set_up(trial, job.post)?,
    };
    let most_rows = if job.post.process.is_straight() { 7 } else { 4 };
    let rows = list::write(trial, job, "p", most_rows, shift.random);
    if job.stock.has("rack") {
        let sheets = if job.machine.torches > 1 {
            "600x1300mm:2"
        } else {
            "800x550mm:2"
        };
        trial.run_with(&format!("stock add {sheets}@20"), &job.material.0)?;
    }
    shift.cut("p", &job.stock, "out", &rows)?;
    let folder = shift.change("out")?;
    shift.check_same_again(folder)?;
    let layout = shift.check_sheets(folder, None)?;
    let can_share = !job.is_cut_from_edge_to_edge() && job.machine.torches == 1;
    if job.stock.has("rack") {
        shift.use_offcuts(folder, &layout, &rows)?;
    } else if can_share && once_in(shift.random, 8) {
        shift.nest_around(folder, &layout)?;
    } else if !job.post.process.is_straight() && shift.random.bool() {
        mid_sheet::go_on(&mut shift, folder, &layout)?;
    }
    shift.docket.judge(trial, job, &layout)
}

/// Each sheet's placements by their numbers.
fn numbered(layout: &Layout) -> Vec<Vec<&Placement>> {
    fn sorted(sheet: &Sheet) -> Vec<&Placement> {
        let mut placements: Vec<_> = sheet.placements.iter().collect();
        placements.sort_by_key(|own| own.piece);
        placements
    }
    layout.sheets.iter().map(sorted).collect()
}

impl Shift<'_> {
    fn cut(&mut self, list: &str, stock: &Settings, out: &str, rows: &[Row]) -> Outcome {
        let Self { trial, job, .. } = *self;
        let groups = [&self.machine, &job.material, stock, &job.options];
        let settings: Vec<_> = groups.into_iter().flat_map(|own| own.0.clone()).collect();
        let seed = self.random.u16(..);
        let words = format!("cut {list}.csv --effort 0.05 --threads 1 --seed {seed} --out {out}");
        trial.run_with(&words, &settings)?;
        check_order(trial, job, out, rows)?;
        if job.is_cut_from_edge_to_edge() {
            check_guillotine(trial, job, out, rows)?;
        }
        Ok(())
    }

    /// Now and then posts the nest with another setting. Returns the folder that is to be cut.
    fn change(&mut self, folder: &'static str) -> Outcome<&'static str> {
        let Self { trial, job, .. } = *self;
        let mut changes = vec!["--order travel", "--order heat", "--lead arc"];
        changes.extend(job.post.can_write("inches").then_some("--output-units in"));
        if !once_in(self.random, 3) {
            return Ok(folder);
        }
        let change = pick(self.random, &changes);
        trial.note("then", "posted with another setting");
        trial.run(&format!("post {folder}/layout.json {change} --out changed"))?;
        let [before, after] = [folder, "changed"].map(|own| Layout::read(trial, own));
        ensure(numbered(&before) == numbered(&after), || {
            format!("post {change} gives pieces other numbers")
        })?;
        Ok("changed")
    }

    fn check_same_again(&self, folder: &str) -> Outcome {
        let trial = self.trial;
        trial.run(&format!("post {folder}/layout.json --out again"))?;
        for name in trial.listing(folder) {
            let [first, again] = [folder, "again"].map(|own| trial.read(&format!("{own}/{name}")));
            ensure(first == again, || {
                format!("{folder}/{name} changes when it is posted again")
            })?;
        }
        trial.note("check", "posting again gives the same files");
        Ok(())
    }

    /// For a coarse post, does `post` again for its twin. Returns the paths of the programs, or none for another post.
    pub fn twins(&self, post: &str, out: &str) -> Outcome<Vec<String>> {
        let Some(coarse) = self.job.post.coarse() else {
            return Ok(Vec::new());
        };
        let out = format!("{out}-twin");
        self.trial
            .run(&format!("{post} {} --out {out}", coarse.twin))?;
        Ok(self.programs_in(&out, ".nc"))
    }

    pub fn programs_in(&self, folder: &str, extension: &str) -> Vec<String> {
        let names = self.trial.listing(folder).into_iter();
        let programs = names.filter(|name| name.ends_with(extension));
        programs.map(|name| format!("{folder}/{name}")).collect()
    }

    /// The pieces on the first sheet of a `host` must stay whole.
    fn check_sheets(&mut self, folder: &str, host: Option<&Layout>) -> Outcome<Layout> {
        let layout = Layout::read(self.trial, folder);
        let twins = self.twins(&format!("post {folder}/layout.json"), folder)?;
        for (place, sheet) in layout.sheets.iter().enumerate() {
            let paths = sheet.programs(folder);
            let mut cutting = Cutting::new(self.trial, self.job, &layout, sheet, paths);
            let others = host.iter().flat_map(|host| host.pieces(&host.sheets[0]));
            cutting.bystanders.extend(others.map(|own| own.part.region));
            let twin = twins.get(place..=place).unwrap_or_default();
            cutting.check(twin, &mut self.docket)?;
        }
        Ok(layout)
    }

    /// Confirms the job, may scrap a piece, and nests a second job on what the rack then holds.
    fn use_offcuts(&mut self, folder: &str, first: &Layout, first_rows: &[Row]) -> Outcome {
        let Self { trial, job, .. } = *self;
        trial.run(&format!("stock confirm {folder}"))?;
        let mut rows = list::write(trial, job, "q", 2, self.random);
        if self.random.bool() {
            trial.note("then", "a piece is scrapped");
            let piece = &first.pieces(&first.sheets[0])[0];
            trial.run(&format!("stock scrap {folder} 1:{}", piece.number))?;
            let row = first_rows.iter().find(|row| row.name == piece.part.id);
            // Several torches leave a single piece waiting.
            rows.extend((job.machine.torches == 1).then(|| row.unwrap().once()));
        }
        self.cut("q", &job.stock, "second", &rows)?;
        trial.note("then", "a second job from the rack");
        for sheet in &self.check_sheets("second", None)?.sheets {
            let booked = first
                .sheets
                .iter()
                .flat_map(|own| own.offcut_labels.iter().zip(&own.offcuts));
            for (label, offcut) in booked.filter(|own| Some(own.0) == sheet.label.as_ref()) {
                trial.note("then", "a second job from the rack, on an offcut");
                let is_same = (sheet.plate().area() / offcut.area() - 1.0).abs() < 1e-4;
                ensure(is_same, || {
                    format!("the offcut {label} has changed on the rack")
                })?;
            }
        }
        Ok(())
    }

    fn nest_around(&mut self, folder: &str, host: &Layout) -> Outcome {
        let Self { trial, job, .. } = *self;
        let rows = list::write(trial, job, "q", 1, self.random);
        let stock = Settings(vec![format!("around={folder}:1")]);
        if let Err(error) = self.cut("q", &stock, "hot", &rows) {
            let is_full = ["more than the stock has", "does not fit", "fits no"];
            ensure(is_full.iter().any(|words| error.contains(words)), || {
                error.clone()
            })?;
            trial.note("refused as may be", "no room is left for a hot job");
            return Ok(());
        }
        trial.note("then", "a hot job, with --around");
        self.check_sheets("hot", Some(host)).map(drop)
    }
}
