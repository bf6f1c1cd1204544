//! From a request to a command's arguments, and from its result to a response.

use std::collections::HashMap;

use axum::Json;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use coterie_app::{App, Error, ErrorCode, Result};
use schemars::SchemaGenerator;
use serde_json::{Map, Value, json};

use crate::routes::Route;

pub const USUAL_PAGE: u64 = 100;
pub const LARGEST_PAGE: u64 = 1000;

pub fn status_of(code: ErrorCode) -> u16 {
    use ErrorCode::*;
    match code {
        Invalid | LinkExpired | LinkRevoked | LinkUsedUp | FolderNeeded | PasswordNeeded => 400,
        Unauthorized => 401,
        Forbidden | Removed | AccountReplaced | AccessLost => 403,
        NotFound => 404,
        Conflict | Cancelled | NewerFormat => 409,
        Archived => 410,
        TooLarge => 413,
        Locked | NoAccount => 423,
        // The server is well, and something that it depends on is not there or not set up.
        RemoteUnavailable | Provider | ProviderNeeded | GoogleClientNeeded | GoogleSignInNeeded | GoogleScopeNeeded
        | PickerNeeded | PickerIncomplete | PickerWrongAccount => 424,
        Damaged | Storage => 500,
    }
}

pub fn respond(status: u16, body: Value) -> Response {
    (StatusCode::from_u16(status).unwrap_or_default(), [("cache-control", "no-store")], Json(body)).into_response()
}

pub fn failure(error: Error) -> Response {
    let mut response = respond(status_of(error.code), json!({"error": error}));
    if error.code == ErrorCode::Unauthorized {
        response.headers_mut().insert("www-authenticate", axum::http::HeaderValue::from_static("Bearer"));
    }
    response
}

/// Commands block, so each runs on a thread of its own.
pub async fn blocking<T: Send + 'static>(work: impl FnOnce() -> Result<T> + Send + 'static) -> Result<T> {
    tokio::task::spawn_blocking(work).await.unwrap_or_else(|_| Err(Error::own_fault()))
}

pub struct Given {
    pub token: String,
    pub path: HashMap<String, String>,
    pub query: String,
    pub body: axum::body::Bytes,
}

impl Route {
    fn arguments(&self, given: &Given, properties: &Value) -> Result<Map<String, Value>> {
        let body = if given.body.trim_ascii().is_empty() { Map::new() } else { serde_json::from_slice(&given.body)? };
        // A query holds only text, so the command's schema says which values are numbers or flags.
        let query = url::form_urlencoded::parse(given.query.as_bytes()).map(|(name, text)| {
            let is_typed = ["limit", "offset"].contains(&&*name)
                || ["integer", "boolean"].iter().any(|kind| properties[&*name]["type"].to_string().contains(kind));
            (
                name.into_owned(),
                is_typed.then(|| serde_json::from_str(&text).ok()).flatten().unwrap_or_else(|| text.into()),
            )
        });
        let path = given
            .path
            .iter()
            .map(|(name, text)| (if name == "slug" { "workspace" } else { name }.into(), text.as_str().into()));
        let all = body.into_iter().chain(query).chain(path).map(|(name, value)| (self.argument(&name).into(), value));
        Ok(all.chain(self.fixed.iter().map(|(name, value)| (name.to_string(), json!(value)))).collect())
    }

    pub fn answer(&self, app: &App, given: &Given) -> Result<Value> {
        let (schema, _) = (self.command.schemas)(&mut SchemaGenerator::default(), &mut SchemaGenerator::default());
        let properties = &schema.as_value()["properties"];
        let mut args = self.arguments(given, properties)?;
        let workspace = args.remove("workspace");
        let call = |args| {
            app.call_with_token(
                &given.token,
                self.command.name,
                workspace.as_ref().and_then(Value::as_str).unwrap_or("personal"),
                Value::Object(args),
            )
        };
        if !self.is_paged {
            return call(args);
        }
        let mut number =
            |name| args.remove(name).map(serde_json::from_value::<u32>).transpose().map(|number| number.map(u64::from));
        let (offset, limit) =
            (number("offset")?.unwrap_or_default(), number("limit")?.unwrap_or(USUAL_PAGE).min(LARGEST_PAGE));
        // A command that cannot start in the middle gives its list from the top.
        let skipped = if properties.get("offset").is_some() { 0 } else { offset };
        args.extend([
            ("offset".into(), offset.into()),
            ("limit".into(), (skipped + limit).min(u32::MAX.into()).into()),
        ]);
        let list: Vec<Value> = serde_json::from_value(call(args)?)?;
        Ok(list.into_iter().skip(skipped as usize).take(limit as usize).collect())
    }
}
