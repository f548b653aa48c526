//! The dry run of a saved program.

use std::path::Path;

use super::files;
use super::results::rehearsals::{self, Rehearsal};
use crate::diagnostic::text;
use crate::drawing::DrawingOptions;
use crate::dry_run::{DryRun, Guess};
use crate::error::{Error, Result};
use crate::input;
use crate::model::{Sheet, ToolProgram};
use crate::pipeline::{Check, LAYOUT, ProgramText, Zones, own_layout, read_layout};
use crate::post::{POST_WORD, Post};
use crate::report::Playback;
use crate::settings::{Area, Cutting, Machine, SavedLayout, Settings};

/// A program from a file, with the nest that it was written for if that lies beside it.
pub struct SavedProgram {
    name: String,
    text: String,
    post: Option<Post>,
    guess: Option<Guess>,
    nest: Option<(Cutting, Sheet)>,
    pub machine: Machine,
    zones: Zones,
}

/// Reads a program by the rules of a post's controller, or of `"plasma"`, `"laser"` or `"router"`. If none is named, that
/// is the post that the `layout.json` beside it or its own header names, or else the kind that its text shows.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let program = folder.path().join("slit.ngc");
/// std::fs::write(&program, "G21\nG0 X10 Y10\nM3 S1\nG1 X60 F1200\nG0 X0 Y0\nM5\nM2\n")?;
/// // The torch is still on in the last rapid.
/// assert_eq!(kerfline::check(&program, None)?.faults[0].line, 5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the file or the post cannot be read. Faults in the program are part of the result.
pub fn check(program: &Path, post: Option<&str>) -> Result<Check> {
    let saved = SavedProgram::read(program, post)?;
    Ok(saved.program().check(&mut saved.program().run()))
}

impl SavedProgram {
    pub fn read(path: &Path, post: Option<&str>) -> Result<Self> {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let mut saved = Self::new(&name, &input::read(path)?, post, cut_with(path)?)?;
        let layout = path.with_file_name(LAYOUT);
        let has_zones = |own: SavedLayout| {
            own.layout
                .sheets
                .iter()
                .any(|sheet| !sheet.form.keep_out.is_empty())
        };
        saved.zones.are_incomplete =
            saved.nest.is_none() && layout.exists() && files::stored(&layout).is_none_or(has_zones);
        Ok(saved)
    }

    /// `rules` names a post, or one of the kinds of machine that are told apart.
    pub fn new(
        name: &str,
        bytes: &[u8],
        rules: Option<&str>,
        nest: Option<(Cutting, Sheet)>,
    ) -> Result<Self> {
        let text =
            input::decode(&input::without_utf_16(bytes), encoding_rs::WINDOWS_1252).into_owned();
        let text = if text.contains('\r') {
            input::with_line_feeds(&text)
        } else {
            text
        };
        let kind = Guess::KINDS
            .into_iter()
            .find(|kind| rules == Some(&kind.to_string()));
        let post = rules
            .or(nest.as_ref().map(|(cutting, _)| cutting.post.as_str()))
            .or_else(|| post_in_header(&text))
            .or_else(|| post_by_extension(name))
            .filter(|_| kind.is_none());
        Ok(Self {
            name: name.into(),
            guess: post.is_none().then(|| Guess::new(&text, kind)),
            post: post.map(Post::load).transpose()?,
            text,
            machine: nest
                .as_ref()
                .map(|(cutting, _)| cutting.machine.clone())
                .unwrap_or_default(),
            nest,
            zones: Zones::default(),
        })
    }

    /// Takes the machine, the keep-out zones and the head's radius from `settings`.
    pub fn set_table(&mut self, settings: Settings) -> Result<()> {
        settings.check_ranges()?;
        let reading = DrawingOptions::of(&settings);
        self.zones.contours =
            Area::all_zones(&settings.nesting.keep_out, &reading, &mut Vec::new())?;
        self.zones.head_radius = settings.technique.head_radius;
        self.machine = settings.machine;
        Ok(())
    }

    pub fn program(&self) -> ProgramText<'_> {
        let post = self.post.as_ref().map(|post| &post.description);
        let nest = self.nest.as_ref().map(|(cutting, sheet)| (cutting, sheet));
        ProgramText {
            name: &self.name,
            text: &self.text,
            post,
            guess: self.guess.as_ref(),
            machine: &self.machine,
            nest,
            zones: &self.zones,
        }
    }

    /// The playback, in the form that `show` gives it.
    pub fn play(&self, show: impl FnOnce(Playback) -> String) -> String {
        let program = self.program();
        let mut run = self.program().run();
        let check = program.check(&mut run);
        show(program.playback(&run, &check))
    }

    /// A page that needs nothing else. Where the rules are guessed, it can play a short program by the others too.
    pub fn page(&self) -> String {
        const MOST_BYTES: usize = 1 << 20;
        let by_rules_of = |kind| {
            let guess = Guess::new(&self.text, Some(kind));
            let program = ProgramText {
                guess: Some(&guess),
                ..self.program()
            };
            let mut run = program.run();
            let check = program.check(&mut run);
            serde_json::json!(Playback {
                text: "",
                ..program.playback(&run, &check)
            })
        };
        let guess = self
            .guess
            .as_ref()
            .filter(|_| self.text.len() <= MOST_BYTES);
        let others = Guess::KINDS
            .into_iter()
            .filter(|&kind| guess.is_some_and(|own| own.process != kind));
        let alternatives = others.map(by_rules_of).collect();
        self.play(|playback| {
            Playback {
                alternatives,
                ..playback
            }
            .page()
        })
    }

    /// Writes the torch-off version and the trace, as far as they have a path.
    pub fn rehearse(
        &self,
        run: &DryRun,
        torch_off: Option<&Path>,
        trace: Option<&Path>,
    ) -> Result<()> {
        let program = self.program();
        let mut wanted = Vec::new();
        if let Some(path) = torch_off {
            wanted.push(vouched_for(
                "torch-off version",
                path,
                program.torch_off(run),
            )?);
        }
        if let Some(path) = trace {
            wanted.push(vouched_for("trace", path, program.trace(run))?);
        }
        rehearsals::save(&wanted)
    }
}

/// kerfline's own programs name theirs, in a comment of whatever kind.
fn post_in_header(text: &str) -> Option<&'static str> {
    const HEADER_LINES: usize = 14;
    let words = |line: &str| {
        line.trim_matches(|c: char| !c.is_ascii_alphanumeric())
            .to_lowercase()
    };
    let header: Vec<_> = text.lines().take(HEADER_LINES).map(words).collect();
    header.iter().find(|line| line.starts_with("kerfline "))?;
    Post::built_in_names().find(|name| header.contains(&format!("{POST_WORD} {name}")))
}

fn post_by_extension(name: &str) -> Option<&'static str> {
    let known = [
        (".esi", "essi"),
        (".plt", "hpgl"),
        (".hpgl", "hpgl"),
        (".sbp", "shopbot"),
    ];
    let found = known
        .into_iter()
        .find(|(own, _)| name.to_lowercase().ends_with(own));
    found.map(|(_, post)| post)
}

fn vouched_for<'a>(
    kind: &'static str,
    path: &'a Path,
    text: std::result::Result<String, String>,
) -> Result<Rehearsal<'a>> {
    let text = text.map_err(|why| {
        let message = format!("it is not written, as it could not be vouched for: {why}");
        Error::program(message, text!("mend the program, or {pass} its {post=}"))
            .within(path.display())
    })?;
    Ok(Rehearsal { kind, path, text })
}

/// The settings and the sheet of a program that the layout beside it lists. A layout that lists it must be sound, or
/// the program would pass for checked against parts and zones that were never read.
fn cut_with(program: &Path) -> Result<Option<(Cutting, Sheet)>> {
    let name = program.file_name().unwrap_or_default().to_string_lossy();
    for path in [own_layout(program), program.with_file_name(LAYOUT)] {
        let text = input::read_text(&path).unwrap_or_default();
        if let Some(index) = sheet_of(&text, &name) {
            let (mut layout, cutting) =
                read_layout(&text).map_err(|error| error.within(path.display()))?;
            // The dry run goes by the text alone.
            let sheet = Sheet {
                plan: None,
                ..layout.sheets.swap_remove(index)
            };
            return Ok(Some((cutting, sheet)));
        }
    }
    Ok(None)
}

/// Which sheet of a layout has this program, whatever else may be wrong with it.
fn sheet_of(layout: &str, program: &str) -> Option<usize> {
    #[derive(serde::Deserialize)]
    struct Listing {
        sheets: Vec<Listed>,
    }
    #[derive(serde::Deserialize)]
    struct Listed {
        program: Option<String>,
        #[serde(default)]
        tool_programs: Vec<ToolProgram>,
    }
    let listing: Listing = serde_json::from_str(layout).ok()?;
    listing.sheets.iter().position(|sheet| {
        sheet.program.as_deref() == Some(program)
            || sheet.tool_programs.iter().any(|own| own.name == program)
    })
}
