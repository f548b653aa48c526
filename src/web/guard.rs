//! Keeps other sites out: those that a browser has open, and those whose name has been pointed at this machine.

use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::{HeaderValue, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

use super::App;

/// The pages load nothing from elsewhere, and no other page may frame them.
const POLICY: &str = "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'; form-action 'none'";

fn is_welcome(request: &Request, port: u16) -> bool {
    let hosts = ["127.0.0.1", "localhost"].map(|host| format!("{host}:{port}"));
    let is_own = |value: &HeaderValue, scheme: &str| {
        hosts.iter().any(|host| *value == format!("{scheme}{host}"))
    };
    let given = |name: &str| request.headers().get(name);
    let names_this_machine = given("host").is_some_and(|host| is_own(host, ""));
    let has_own_origin = given("origin").is_none_or(|origin| is_own(origin, "http://"));
    let is_from_here =
        given("sec-fetch-site").is_none_or(|site| site == "same-origin" || site == "none");
    // A link from elsewhere may lead to the front page, which does nothing by itself.
    let is_front_page = request.uri().path() == "/";
    names_this_machine && has_own_origin && (is_from_here || is_front_page)
}

pub async fn guard(State(app): State<Arc<App>>, request: Request, next: Next) -> Response {
    let mut response = if is_welcome(&request, app.port) {
        next.run(request).await
    } else {
        (StatusCode::FORBIDDEN, "kerfline answers only its own pages").into_response()
    };
    for (name, value) in [
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::CACHE_CONTROL, "no-store"),
    ] {
        response
            .headers_mut()
            .entry(name)
            .or_insert(HeaderValue::from_static(value));
    }
    response
}
