//! Changes as server-sent events. An event's id holds a cursor for each workspace, so a client resumes where it left.

use std::collections::BTreeMap;
use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use axum::Extension;
use axum::extract::{RawQuery, State};
use axum::http::HeaderMap;
use axum::response::sse::{Event, KeepAlive, Sse};
use axum::response::{IntoResponse, Response};
use coterie_app::{App, Result};
use serde_json::{Value, json};
use tokio::sync::Notify;
use tokio_stream::wrappers::ReceiverStream;

use crate::guard::Bearer;
use crate::requests::{blocking, failure};

/// How soon a revoked token's stream ends when nothing happens.
const LOOK_AT_LEAST_EVERY: Duration = Duration::from_secs(15);

#[derive(Clone)]
struct Follower {
    app: App,
    token: String,
    only: Option<String>,
    cursors: BTreeMap<String, String>,
}

impl Follower {
    fn id(&self) -> String {
        self.cursors.iter().map(|(slug, cursor)| format!("{slug}:{cursor}")).collect::<Vec<_>>().join(",")
    }

    async fn news(mut self) -> Result<(Self, Vec<Event>)> {
        blocking(move || {
            let listed = || self.app.call_with_token(&self.token, "workspace.list", "personal", json!({}));
            let all = self.only.as_ref().map_or_else(listed, |slug| Ok(json!([{"slug": slug}])))?;
            let slugs: Vec<&str> = all.as_array().into_iter().flatten().filter_map(|it| it["slug"].as_str()).collect();
            self.cursors.retain(|slug, _| slugs.contains(&slug.as_str()));
            let mut events = Vec::new();
            for slug in slugs {
                let mut found = self.app.call_with_token(
                    &self.token,
                    "change.list",
                    slug,
                    json!({"after": self.cursors.get(slug)}),
                )?;
                let cursor = |value: &mut Value| {
                    value
                        .as_object_mut()
                        .and_then(|it| it.remove("cursor")?.as_str().map(String::from))
                        .unwrap_or_default()
                };
                for change in found["changes"].as_array_mut().into_iter().flatten() {
                    self.cursors.insert(slug.into(), cursor(change));
                    change["workspace"] = slug.into();
                    events.push(Event::default().id(self.id()).data(change.to_string()));
                }
                self.cursors.insert(slug.into(), cursor(&mut found));
            }
            Ok((self, events))
        })
        .await
    }
}

pub async fn events(
    State(app): State<App>,
    Extension(Bearer(token)): Extension<Bearer>,
    RawQuery(query): RawQuery,
    headers: HeaderMap,
) -> Response {
    let query = query.unwrap_or_default();
    let only = url::form_urlencoded::parse(query.as_bytes())
        .find(|(name, _)| name == "workspace")
        .map(|(_, slug)| slug.into_owned());
    let last = headers.get("last-event-id").and_then(|value| value.to_str().ok()).unwrap_or_default();
    let cursors = last
        .split(',')
        .filter_map(|part| part.split_once(':'))
        .map(|(slug, cursor)| (slug.into(), cursor.into()))
        .collect();
    let changed = Arc::new(Notify::new());
    let weak = Arc::downgrade(&changed);
    app.listen(move |event| {
        let is_news = matches!(
            event,
            coterie_app::Event::Changed { .. } | coterie_app::Event::Workspaces | coterie_app::Event::Locked
        );
        weak.upgrade().map(|changed| is_news.then(|| changed.notify_one())).is_some()
    });
    let (mut follower, mut waiting) = match (Follower { app, token, only, cursors }).news().await {
        Ok(first) => first,
        Err(error) => return failure(error),
    };
    // An id with no data is no event, and gives a client that has had none a place to resume from.
    waiting.push(Event::default().id(follower.id()));
    let (send, receive) = tokio::sync::mpsc::channel(64);
    tokio::spawn(async move {
        while !send.is_closed() {
            for event in waiting {
                send.send(Ok::<_, Infallible>(event)).await.ok()?;
            }
            tokio::time::timeout(LOOK_AT_LEAST_EVERY, changed.notified()).await.ok();
            (follower, waiting) = follower.news().await.ok()?;
        }
        Some(())
    });
    Sse::new(ReceiverStream::new(receive)).keep_alive(KeepAlive::default()).into_response()
}
