//! Serves the UI and the real core to a browser, so that most UI tests need no window. It is never shipped.

use std::convert::Infallible;
use std::path::PathBuf;

use axum::Json;
use axum::extract::{DefaultBodyLimit, State};
use axum::http::{StatusCode, Uri, header};
use axum::response::sse::{Event, Sse};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use clap::Parser;
use coterie_app::{App, Attention, Config};
use serde_json::{Value, json};
use tokio_stream::StreamExt;
use tokio_stream::wrappers::UnboundedReceiverStream;

#[derive(Parser)]
struct Arguments {
    /// The built UI
    #[arg(long, required_unless_present = "typescript")]
    ui: Option<PathBuf>,
    /// Print the UI's types instead
    #[arg(long)]
    typescript: bool,
    /// A link that the app is opened with
    link: Option<String>,
}

async fn call(State(app): State<App>, Json(mut request): Json<Value>) -> Response {
    let run = move || {
        let args = request["args"].take();
        app.call(request["command"].as_str().unwrap_or_default(), request["workspace"].as_str(), args)
    };
    match tokio::task::spawn_blocking(run).await.expect("commands do not panic") {
        Ok(result) => Json(result).into_response(),
        Err(error) => (StatusCode::BAD_REQUEST, Json(json!({"error": error}))).into_response(),
    }
}

async fn events(State(app): State<App>) -> Response {
    let (send, receive) = tokio::sync::mpsc::unbounded_channel();
    app.listen(move |event| send.send(json!(event).to_string()).is_ok());
    Sse::new(UnboundedReceiverStream::new(receive).map(|event| Ok::<_, Infallible>(Event::default().data(event))))
        .into_response()
}

fn file(ui: &std::path::Path, uri: &Uri) -> Response {
    let path = ui.join(
        Some(uri.path().trim_start_matches('/'))
            .filter(|path| !path.is_empty() && !path.contains(".."))
            .unwrap_or("index.html"),
    );
    match std::fs::read(&path) {
        Ok(bytes) => ([(header::CONTENT_TYPE, mime_guess::from_path(path).first_or_octet_stream().to_string())], bytes)
            .into_response(),
        Err(_) => StatusCode::NOT_FOUND.into_response(),
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    coterie_app::work_if_asked();
    let arguments = Arguments::parse();
    let Some(ui) = arguments.ui.filter(|_| !arguments.typescript) else {
        print!("{}", coterie_app::typescript());
        return Ok(());
    };
    let app = App::new(Config::from_environment()?);
    arguments.link.iter().for_each(|link| app.open_link(link));
    coterie_api::follow_switch(&app);
    app.start_background(Attention::Active);
    let router = axum::Router::new().route("/call", post(call)).route("/events", get(events));
    let router = router
        .fallback(move |uri: Uri| async move { file(&ui, &uri) })
        .layer(DefaultBodyLimit::disable())
        .with_state(app);
    tokio::runtime::Runtime::new()?.block_on(async {
        let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await?;
        println!("{}", json!({"url": format!("http://{}", listener.local_addr()?)}));
        Ok(axum::serve(listener, router).await?)
    })
}
