//! What every request must pass. A web page can make a browser call loopback, so the address alone keeps no one out.

use axum::extract::{Request, State};
use axum::http::HeaderMap;
use axum::middleware::Next;
use axum::response::Response;
use coterie_app::{App, ErrorCode, Result};

use crate::requests::{blocking, failure};

#[derive(Clone)]
pub struct Bearer(pub String);

fn check_headers(headers: &HeaderMap, port: u16) -> Result<String> {
    let text = |name| headers.get(name).map(|value: &axum::http::HeaderValue| value.to_str().unwrap_or_default());
    let is_ours =
        |host: &str| ["127.0.0.1", "localhost"].iter().any(|name| host.eq_ignore_ascii_case(&format!("{name}:{port}")));
    ErrorCode::Forbidden
        .unless(text("host").is_some_and(is_ours), "Call this API as 127.0.0.1 or localhost, with its port.")?;
    let is_same_origin = text("origin").is_none_or(|origin| origin.strip_prefix("http://").is_some_and(is_ours));
    ErrorCode::Forbidden.unless(is_same_origin, "Web pages cannot call this API.")?;
    let bearer = text("authorization")
        .and_then(|value| value.split_once(' '))
        .filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer"));
    bearer
        .map(|(_, token)| token.trim().into())
        .ok_or_else(|| ErrorCode::Unauthorized.because("Send a token, as `Authorization: Bearer TOKEN`."))
}

pub async fn guard(State((app, port)): State<(App, u16)>, mut request: Request, next: Next) -> Response {
    let token = check_headers(request.headers(), port);
    match blocking(move || token.and_then(|token| app.check_token(&token).map(|()| token))).await {
        Ok(token) => {
            request.extensions_mut().insert(Bearer(token));
            next.run(request).await
        }
        Err(error) => failure(error),
    }
}
