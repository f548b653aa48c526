//! `kerfline sample`.

use std::path::PathBuf;

use clap::Args;

use super::output::say;
use crate::error::Result;
use crate::job::{SAMPLES, Sample};
use crate::post::Post;
use crate::workspace::files;

#[derive(Args)]
#[command(
    after_help = "Examples:\n  kerfline sample first-job\n  kerfline sample cabinet --for router"
)]
pub struct SampleArguments {
    /// The folder for them
    folder: PathBuf,
    /// The kind of machine that the job is for
    #[arg(long = "for", value_name = "plasma|laser|router|saw", default_value = "plasma", value_parser = named)]
    sample: &'static Sample,
}

fn named(name: &str) -> std::result::Result<&'static Sample, String> {
    Sample::named(name).ok_or_else(|| {
        let names = SAMPLES.each_ref().map(|sample| sample.name);
        format!("expected one of {}", names.join(", "))
    })
}

pub fn sample(SampleArguments { folder, sample }: &SampleArguments) -> Result<()> {
    let script = Post::built_in_source(sample.post).unwrap_or_default();
    let post = ("my-post.rhai", script.as_bytes());
    let written: Vec<_> = [sample.order, sample.job, &[post]]
        .concat()
        .into_iter()
        .map(|(name, bytes)| (folder.join(name), bytes))
        .collect();
    files::write_new(&written)?;
    say(&format!(
        "wrote a job and a post to edit; now run: kerfline cut \"{}\" --out \"{}\"",
        folder.join(sample.job_file()).display(),
        folder.join("out").display()
    ));
    Ok(())
}
