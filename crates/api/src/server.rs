//! Serving on loopback.

use std::collections::HashMap;
use std::sync::{Arc, mpsc};

use axum::extract::rejection::{BytesRejection, PathRejection};
use axum::extract::{DefaultBodyLimit, Path, RawQuery, State};
use axum::http::{Method, StatusCode};
use axum::routing::{MethodFilter, get, on};
use axum::{Extension, Router, middleware};
use coterie_app::{App, ErrorCode, Event, Result};
use serde_json::json;
use tokio::runtime::Runtime;

use crate::guard::{Bearer, guard};
use crate::requests::{Given, blocking, failure, respond};
use crate::{events, openapi, routes};

const MAX_BODY_BYTES: usize = 16 << 20;

type Parts = Result<Path<HashMap<String, String>>, PathRejection>;

fn given(
    token: String,
    path: Parts,
    query: Option<String>,
    body: Result<axum::body::Bytes, BytesRejection>,
) -> Result<Given> {
    let body = body.map_err(|rejection| match rejection.status() {
        StatusCode::PAYLOAD_TOO_LARGE => {
            ErrorCode::TooLarge.because(format!("A request can be at most {} MB.", MAX_BODY_BYTES >> 20))
        }
        _ => ErrorCode::Invalid.because(rejection),
    })?;
    Ok(Given {
        token,
        path: path.map_err(|rejection| ErrorCode::Invalid.because(rejection))?.0,
        query: query.unwrap_or_default(),
        body,
    })
}

fn router(app: &App, port: u16) -> Router {
    let document = || async { respond(200, openapi::document()) };
    let mut router = Router::new().route("/api/events", get(events::events)).route("/api/openapi.json", get(document));
    for route in routes::all().into_iter().map(Arc::new) {
        let (path, method) = (
            format!("/api{}", route.path),
            route.method.parse::<Method>().ok().and_then(|it| MethodFilter::try_from(it).ok()),
        );
        let handler = move |State(app): State<App>, Extension(Bearer(token)), path: Parts, RawQuery(query), body| async move {
            let status = route.status;
            blocking(move || route.answer(&app, &given(token, path, query, body)?))
                .await
                .map_or_else(failure, |result| respond(status, result))
        };
        router = router.route(&path, on(method.expect("routes name methods"), handler));
    }
    let unknown = || ErrorCode::NotFound.because("There is no such route. /api/openapi.json lists them.");
    router
        .fallback(move || async move { failure(unknown()) })
        .method_not_allowed_fallback(move || async move { respond(405, json!({"error": unknown()})) })
        .layer(DefaultBodyLimit::max(MAX_BODY_BYTES))
        .layer(middleware::from_fn_with_state((app.clone(), port), guard))
        .with_state(app.clone())
}

/// Serves until it is dropped.
pub struct Server {
    pub url: String,
    app: App,
    runtime: Option<Runtime>,
}

impl Server {
    pub fn start(app: &App, port: u16) -> Result<Self> {
        let runtime = Runtime::new()?;
        let taken =
            |error| ErrorCode::Conflict.because(format!("Port {port} cannot be used ({error}). Choose another."));
        let listener = runtime.block_on(tokio::net::TcpListener::bind(("127.0.0.1", port))).map_err(taken)?;
        let address = listener.local_addr()?;
        runtime.spawn(axum::serve(listener, router(app, address.port())).into_future());
        let url = format!("http://{address}");
        app.set_serving(Some(Ok(url.clone())));
        Ok(Self { url, app: app.clone(), runtime: Some(runtime) })
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.runtime.take().into_iter().for_each(Runtime::shutdown_background);
        self.app.set_serving(None);
    }
}

/// Starts and stops a server as the switch in the settings says. Locking leaves it up, answering `locked`.
pub fn follow_switch(app: &App) {
    let (app, (changed, changes)) = (app.clone(), mpsc::channel());
    app.listen(move |event| *event != Event::Workspaces || changed.send(()).is_ok());
    std::thread::spawn(move || {
        let (mut wanted, mut server) = (None, None);
        for () in [()].into_iter().chain(changes) {
            let Ok(status) = app.call("api.status", None, json!({})) else { continue };
            let port = status["port"].as_u64().filter(|_| status["enabled"] == true);
            if std::mem::replace(&mut wanted, port) != port {
                drop(server.take());
                match port.map(|port| Server::start(&app, port as u16)).transpose() {
                    Ok(None) => app.set_serving(None),
                    Ok(started) => server = started,
                    Err(error) => app.set_serving(Some(Err(error.message))),
                }
            }
        }
    });
}
