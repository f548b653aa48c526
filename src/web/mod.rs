//! The operator's app: requests in, pages and JSON out.

mod assets;
mod editing;
mod guard;
mod history;
mod jobs;
mod machines;
mod manual;
mod nesting;
mod orders;
mod parts;
mod quote;
mod rack;
mod reply;
mod results;
mod setup;
mod shelf;
mod shop;
mod toolpath;
mod writing;

use std::net::{Ipv4Addr, TcpListener};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use axum::Router;
use axum::extract::DefaultBodyLimit;
use axum::routing::{get, post, put};

use crate::diagnostic::text;
use crate::error::{Error, Result};
use crate::workspace::files;

/// Always the same if it is free, so that bookmarks and the browser's memory of the unit hold.
const USUAL_PORT: u16 = 7341;
/// In bytes. A drawing of 100,000 lines has about a quarter of this.
const LARGEST_UPLOAD: usize = 64 << 20;
/// The first is locked while an app serves the folder, and the second says where.
const LOCK: &str = ".lock";
const ADDRESS: &str = ".address";

struct App {
    /// The folder of the jobs' folders.
    shelf: PathBuf,
    port: u16,
    /// Held from reading a job's files until they are written again.
    writing: Mutex<()>,
    searches: nesting::Searches,
}

/// `Documents/kerfline`, or beside the shop's defaults if `KERFLINE_CONFIG` names their folder.
fn usual_shelf() -> Result<PathBuf> {
    let documents = || {
        Some(
            dirs::document_dir()
                .or_else(dirs::home_dir)?
                .join("kerfline"),
        )
    };
    let chosen = std::env::var_os("KERFLINE_CONFIG").map(|config| Path::new(&config).join("jobs"));
    chosen.or_else(documents).ok_or_else(|| {
        Error::file(
            "there is no folder for documents",
            text!("{pass} {folder=}"),
        )
    })
}

/// Serves until the process ends, and tells `ready` its address and the folder of its jobs. If another app serves the folder
/// already, `ready` is told that one's address, and this returns.
pub fn serve(shelf: Option<PathBuf>, port: Option<u16>, ready: &dyn Fn(&str, &Path)) -> Result<()> {
    let shelf = &shelf.map_or_else(usual_shelf, Ok)?;
    let unwritable = |cause: std::io::Error| Error::cannot_write(shelf, &cause);
    let shelf = std::fs::create_dir_all(shelf)
        .and_then(|()| std::path::absolute(shelf))
        .map_err(unwritable)?;
    let lock = std::fs::File::create(shelf.join(LOCK)).map_err(unwritable)?;
    if let Err(std::fs::TryLockError::WouldBlock) = lock.try_lock() {
        let port: Option<u16> = crate::input::read_text(&shelf.join(ADDRESS))?.parse().ok();
        ready(&address(port.unwrap_or(USUAL_PORT)), &shelf);
        return Ok(());
    }
    let unserved = |cause: std::io::Error| {
        Error::file(
            format!("the app cannot be served: {cause}"),
            text!("choose another {port=}"),
        )
    };
    let bind = |port: u16| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
    let listener = port
        .map_or_else(|| bind(USUAL_PORT).or_else(|_| bind(0)), bind)
        .map_err(unserved)?;
    let port = listener.local_addr().map_err(unserved)?.port();
    files::write_together(&[(shelf.join(ADDRESS), port.to_string())])?;
    ready(&address(port), &shelf);
    let app = Arc::new(App {
        shelf,
        port,
        writing: Mutex::default(),
        searches: nesting::Searches::default(),
    });
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()
        .map_err(unserved)?;
    let served = runtime.block_on(async {
        listener.set_nonblocking(true)?;
        axum::serve(tokio::net::TcpListener::from_std(listener)?, routes(app)).await
    });
    served.map_err(unserved)
}

fn address(port: u16) -> String {
    format!("http://127.0.0.1:{port}/")
}

/// All that is under `/app` belongs to the pages, and changes with them.
fn routes(app: Arc<App>) -> Router {
    let of_job = Router::new()
        .route("/", get(jobs::read).put(jobs::save).delete(shelf::delete))
        .route("/card", get(shelf::card))
        .route("/copy", post(shelf::copy))
        .route("/rename", post(shelf::rename))
        .route("/archive", put(shelf::archive))
        .route("/standing", get(jobs::standing))
        .route("/undo", post(history::undo))
        .route("/redo", post(history::redo))
        .route("/runs", get(history::runs))
        .route("/run", get(history::run).post(history::restore))
        .route("/run/result", get(history::result))
        .merge(parts::routes())
        .route("/columns", get(jobs::columns))
        .route("/settings", get(setup::settings))
        .route("/machine", put(setup::switch))
        .route("/keep", post(setup::keep))
        .route(
            "/search",
            get(nesting::progress)
                .post(nesting::start)
                .delete(nesting::stop),
        )
        .route("/search/further", post(nesting::resume))
        .route("/draft", get(editing::read))
        .route("/draft/{nest}", put(editing::arrange))
        .route("/draft/{nest}/edit", put(editing::edit))
        .route("/draft/{nest}/one-more", put(editing::add_one_more))
        .route(
            "/draft/{nest}/stock",
            get(editing::spares).put(editing::add_sheet),
        )
        .route("/draft/{nest}/offcuts", post(editing::offcuts))
        .route("/clamps", put(editing::set_clamps))
        .route("/follow", put(editing::follow))
        .route("/draft/{nest}/probe", post(editing::probe))
        .route("/draft/{nest}/renest", post(editing::renest))
        .route(
            "/draft/{nest}/toolpath",
            get(toolpath::read).post(toolpath::edit),
        )
        .route("/programs", get(results::list).post(results::post))
        .route("/play", get(results::play))
        .route("/result", get(results::file))
        .route("/contours", post(results::contours))
        .route("/restart", post(results::restart))
        .route("/send", get(results::sent).post(results::send))
        .route("/quote", get(quote::file).post(quote::make))
        .route("/orders", post(orders::enter))
        .route("/confirm", post(orders::confirm));
    let of_machine = Router::new()
        .route(
            "/",
            get(machines::read)
                .put(machines::changes::change)
                .delete(machines::remove),
        )
        .route("/files", get(machines::files))
        .route("/bundle", get(machines::bundle))
        .route("/chart", post(machines::changes::import_chart))
        .route("/test", post(machines::trials::test))
        .route("/kerf", post(machines::trials::kerf));
    Router::new()
        .route("/app/machines-for", get(machines::for_material))
        .route("/app/shop", get(shop::read))
        .route(
            "/app/rack",
            get(rack::list).post(rack::add).delete(rack::remove),
        )
        .route(
            "/app/confirmations",
            get(orders::history).delete(orders::undo),
        )
        .route("/app/rack/outline", post(rack::look_at_remnant))
        .route("/app/rack/remnant", post(rack::add_remnant))
        .route("/app/orders", get(orders::list))
        .route("/app/orders/{order}/plans", get(orders::plans))
        .route("/app/cancel", post(orders::cancel))
        .route("/app/scrap", post(orders::scrap))
        .route("/app/release", post(orders::release))
        .route("/app/machines", get(machines::list).post(machines::add))
        .route("/app/machine-file", post(machines::add_file))
        .nest("/app/machines/{name}", of_machine)
        .route("/app/shapes", get(jobs::shapes))
        .route("/app/columns", put(jobs::remember_columns))
        .route("/app/aliases", put(machines::alias))
        .route("/app/play", post(results::play_upload))
        .route("/app/jobs", get(shelf::list).post(jobs::create))
        .route("/app/deleted", post(shelf::bring_back))
        .nest("/app/jobs/{job}", of_job)
        .route("/manual/{*path}", get(manual::file))
        .fallback(get(assets::file))
        .layer(DefaultBodyLimit::max(LARGEST_UPLOAD))
        .layer(axum::middleware::from_fn_with_state(
            app.clone(),
            guard::guard,
        ))
        .with_state(app)
}
