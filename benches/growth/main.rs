//! How the built program's time grows with its input, and how soon it refuses what is past a limit.
//!
//! Run it with `cargo bench --bench growth`. Words after `--` pick the cases whose names hold one of them, and
//! `KERFLINE` names another binary to measure. Each kind of input has a file, which lists its cases.

mod case;
mod dxf;
mod fill;
mod layouts;
mod letters;
mod operations;
mod orders;
mod outline;
mod posts;
mod rack;
mod remnant;
mod run;
mod watch;

use std::process::ExitCode;

fn main() -> ExitCode {
    let kinds = [
        watch::cases,
        rack::cases,
        orders::cases,
        remnant::cases,
        outline::cases,
        fill::cases,
        letters::cases,
        posts::cases,
        layouts::cases,
        operations::cases,
    ];
    let words: Vec<String> = std::env::args()
        .skip(1)
        .filter(|word| !word.starts_with('-'))
        .collect();
    let mut misses = 0;
    for case in kinds.iter().flat_map(|cases| cases()) {
        if !words.is_empty() && !words.iter().any(|word| case.name.contains(word)) {
            continue;
        }
        match case.measure() {
            Ok(figures) => println!("ok    {:<44} {figures}", case.name),
            Err(figures) => {
                println!("MISS  {:<44} {figures}", case.name);
                misses += 1;
            }
        }
    }
    if misses == 0 {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    }
}
