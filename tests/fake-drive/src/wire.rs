//! Requests and responses, as plain values.

use std::collections::BTreeMap;

use axum::body::Bytes;
use axum::http::{HeaderMap, Method, Uri};
use axum::response::IntoResponse;
use serde_json::{Value, json};

pub type Answer<T = Response> = Result<T, Response>;

pub struct Request {
    pub method: String,
    pub path: String,
    pub parameters: BTreeMap<String, String>,
    pub headers: HeaderMap,
    pub body: Bytes,
}

pub fn form(text: &[u8]) -> BTreeMap<String, String> {
    url::form_urlencoded::parse(text).into_owned().collect()
}

impl Request {
    pub fn new(method: Method, uri: &Uri, headers: HeaderMap, body: Bytes) -> Self {
        Self {
            method: method.to_string(),
            path: uri.path().into(),
            parameters: form(uri.query().unwrap_or_default().as_bytes()),
            headers,
            body,
        }
    }

    pub fn query(&self, name: &str) -> Option<&str> {
        self.parameters.get(name).map(String::as_str)
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name)?.to_str().ok()
    }

    pub fn json(&self) -> Value {
        serde_json::from_slice(&self.body).unwrap_or_default()
    }

    pub fn is_v2(&self) -> bool {
        self.path.contains("/v2/")
    }

    /// Only what `fields` asks for or, without it, the few defaults. With no defaults, `fields` is required.
    pub fn select(&self, resource: Value, defaults: Option<&str>) -> Answer {
        let fields = self.query("fields").or(defaults).ok_or_else(|| refuse(400, "required"))?;
        Ok(Response::json(&crate::fields::select(&resource, fields)))
    }

    /// One page of `all`. Where the settings ask for it, every other page is empty.
    pub fn page(&self, name: &str, all: Vec<Value>, size: Option<usize>) -> Value {
        let step: usize = self.query("pageToken").and_then(|token| token.parse().ok()).unwrap_or_default();
        let Some(size) = size else { return json!({name: all}) };
        let items: Vec<&Value> = all.iter().skip(step / 2 * size).take(size * (step % 2)).collect();
        let mut page = json!({name: items});
        if step.div_ceil(2) * size < all.len() {
            page["nextPageToken"] = (step + 1).to_string().into();
        }
        page
    }
}

pub struct Response {
    pub status: u16,
    pub headers: Vec<(&'static str, String)>,
    pub body: Vec<u8>,
}

impl Response {
    pub fn empty(status: u16) -> Self {
        Self { status, headers: Vec::new(), body: Vec::new() }
    }

    pub fn json(value: &Value) -> Self {
        Self { body: value.to_string().into(), ..Self::empty(200) }.with("content-type", "application/json")
    }

    pub fn with(mut self, name: &'static str, value: impl Into<String>) -> Self {
        self.headers.push((name, value.into()));
        self
    }
}

pub fn refuse(status: u16, reason: &str) -> Response {
    let message = format!("The fake refused with {reason}.");
    let error = json!({"code": status, "message": message, "errors": [{"domain": "global", "reason": reason, "message": message}]});
    Response { status, ..Response::json(&json!({"error": error})) }
}

impl IntoResponse for Response {
    fn into_response(self) -> axum::response::Response {
        let builder = self
            .headers
            .into_iter()
            .fold(axum::http::Response::builder(), |builder, (name, value)| builder.header(name, value));
        builder.status(self.status).body(self.body.into()).expect("the fake's own headers are valid")
    }
}
