//! Signing in, and the Picker, which is the same flow with other parameters.

use std::collections::HashMap;

use oauth2::basic::{BasicClient, BasicErrorResponse, BasicErrorResponseType, BasicTokenResponse};
use oauth2::{
    AuthType, AuthUrl, AuthorizationCode, ClientId, ClientSecret, CsrfToken, EndpointNotSet, EndpointSet, HttpRequest,
    HttpResponse, PkceCodeChallenge, PkceCodeVerifier, RedirectUrl, RefreshToken, RequestTokenError, Scope,
    TokenResponse, TokenUrl,
};
use serde::{Deserialize, Serialize};

use crate::redirect::Redirect;
use crate::session::http;
use crate::{Client, Endpoints, Error, Result};

pub const DRIVE_FILE: &str = "https://www.googleapis.com/auth/drive.file";
pub const APP_DATA: &str = "https://www.googleapis.com/auth/drive.appdata";
pub const SCOPES: [&str; 3] = [DRIVE_FILE, APP_DATA, "https://www.googleapis.com/auth/userinfo.email"];

/// Has no `Debug`, so that it cannot be logged.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Tokens {
    pub(crate) access: String,
    refresh: Option<String>,
    /// Unix seconds.
    pub(crate) expires: i64,
    pub scopes: Vec<String>,
    /// The client's secret that Google last took.
    #[serde(default)]
    pub secret: Option<String>,
}

impl Tokens {
    /// What a response leaves out stays as it was.
    fn updated(&self, (response, secret): (BasicTokenResponse, String)) -> Self {
        let lifetime = response.expires_in().map_or(3600, |lifetime| lifetime.as_secs() as i64);
        Self {
            secret: Some(secret),
            access: response.access_token().secret().clone(),
            refresh: response.refresh_token().map(|token| token.secret().clone()).or(self.refresh.clone()),
            expires: chrono::Utc::now().timestamp() + lifetime,
            scopes: response
                .scopes()
                .map_or(self.scopes.clone(), |scopes| scopes.iter().map(|scope| scope.to_string()).collect()),
        }
    }

    /// So that the next request refreshes them.
    pub fn expire(&mut self) {
        self.expires = 0;
    }

    pub fn require(&self, scope: &str) -> Result<()> {
        match scope {
            _ if self.scopes.iter().any(|granted| granted == scope) => Ok(()),
            APP_DATA => Err(Error::ScopeNeeded("keep its own data in your Drive")),
            _ => Err(Error::ScopeNeeded("use its own files in your Drive")),
        }
    }

    pub fn refreshed(&self, endpoints: &Endpoints, client: &Client) -> Result<Self> {
        let token = RefreshToken::new(self.refresh.clone().ok_or(Error::SignInNeeded)?);
        Ok(self.updated(with_any_secret(endpoints, client, |oauth| {
            oauth.exchange_refresh_token(&token).request(&send).map_err(token_error)
        })?))
    }
}

/// The system browser, and whether the person has given up waiting for it.
pub trait Browser {
    fn open(&self, url: &str) -> Result<()>;
    /// The page at this address has not answered at once, and may never.
    fn keeps_waiting(&self, url: &str, is_picker: bool);
    fn has_answered(&self);
    fn cancelled(&self) -> bool;
}

type OAuth = BasicClient<EndpointSet, EndpointNotSet, EndpointNotSet, EndpointNotSet, EndpointSet>;

fn invalid_url(error: url::ParseError) -> Error {
    Error::Invalid(format!("Google's address is not valid: {error}."))
}

fn oauth(endpoints: &Endpoints, client: &Client) -> Result<OAuth> {
    Ok(BasicClient::new(ClientId::new(client.id.clone()))
        .set_client_secret(ClientSecret::new(client.secret.clone()))
        .set_auth_type(AuthType::RequestBody)
        .set_auth_uri(AuthUrl::new(endpoints.authorise.clone()).map_err(invalid_url)?)
        .set_token_uri(TokenUrl::new(endpoints.token.clone()).map_err(invalid_url)?))
}

fn with_any_secret(
    endpoints: &Endpoints,
    client: &Client,
    ask: impl Fn(OAuth) -> Result<BasicTokenResponse>,
) -> Result<(BasicTokenResponse, String)> {
    let with = |secret: &String| {
        Ok((ask(oauth(endpoints, client)?.set_client_secret(ClientSecret::new(secret.clone())))?, secret.clone()))
    };
    let is_refused = |answer: &Result<_>| answer.as_ref().is_err_and(|error| error.has_reason("invalid_client"));
    client.other_secrets.iter().map(with).find(|answer| !is_refused(answer)).unwrap_or_else(|| with(&client.secret))
}

fn send(request: HttpRequest) -> Result<HttpResponse> {
    let response = http()?.execute(request.try_into()?)?;
    if response.status().is_server_error() || response.status() == 429 {
        return Err(Error::Unreachable(format!("it answered {}", response.status())));
    }
    let mut answer = HttpResponse::default();
    (*answer.status_mut(), *answer.headers_mut()) = (response.status(), response.headers().clone());
    *answer.body_mut() = response.bytes()?.to_vec();
    Ok(answer)
}

fn token_error(error: RequestTokenError<Error, BasicErrorResponse>) -> Error {
    match error {
        RequestTokenError::Request(error) => error,
        RequestTokenError::ServerResponse(refusal) if *refusal.error() == BasicErrorResponseType::InvalidGrant => {
            Error::SignInNeeded
        }
        RequestTokenError::ServerResponse(refusal) => Error::Refused {
            reason: refusal.error().to_string(),
            message: refusal.error_description().cloned().unwrap_or_default(),
        },
        _ => Error::Unreachable("its answer could not be read".into()),
    }
}

fn authorise(
    (endpoints, client): (&Endpoints, &Client),
    browser: &dyn Browser,
    email: Option<&str>,
    scopes: &[&str],
    parameters: &[(&str, &str)],
) -> Result<(Tokens, HashMap<String, String>)> {
    let redirect = Redirect::listen()?;
    let back = RedirectUrl::new(redirect.url()?).map_err(invalid_url)?;
    let oauth = oauth(endpoints, client)?.set_redirect_uri(back.clone());
    let (challenge, verifier) = PkceCodeChallenge::new_random_sha256();
    let mut request = oauth.authorize_url(CsrfToken::new_random).set_pkce_challenge(challenge);
    request = request.add_scopes(scopes.iter().map(|scope| Scope::new(scope.to_string())));
    let always = [("access_type", "offline"), ("prompt", "consent")];
    for (name, value) in always.iter().chain(parameters).copied().chain(email.map(|email| ("login_hint", email))) {
        request = request.add_extra_param(name, value);
    }
    let (url, state) = request.url();
    browser.open(url.as_str())?;

    let mut query = redirect.wait(state.secret(), &|| browser.cancelled(), || {
        browser.keeps_waiting(url.as_str(), !parameters.is_empty())
    })?;
    browser.has_answered();
    let code = match (query.remove("code"), query.remove("error")) {
        (Some(code), None) => code,
        (_, Some(reason)) if reason != "access_denied" => {
            return Err(Error::Refused { reason, message: "The sign-in failed.".into() });
        }
        _ => return Err(Error::Cancelled),
    };
    let response = with_any_secret(endpoints, client, |oauth| {
        let oauth = oauth.set_redirect_uri(back.clone());
        let request = oauth.exchange_code(AuthorizationCode::new(code.clone()));
        request.set_pkce_verifier(PkceCodeVerifier::new(verifier.secret().clone())).request(&send).map_err(token_error)
    })?;
    // A response names no scopes when it grants those that were asked for.
    let asked = Tokens { scopes: scopes.iter().map(|scope| scope.to_string()).collect(), ..Tokens::default() };
    Ok((asked.updated(response), query))
}

/// People can untick each scope, so the caller checks the ones that it needs.
pub fn sign_in(endpoints: &Endpoints, client: &Client, browser: &dyn Browser, email: Option<&str>) -> Result<Tokens> {
    authorise((endpoints, client), browser, email, &SCOPES, &[]).map(|(tokens, _)| tokens)
}

pub enum Pick<'a> {
    /// The Picker shows only these. It does not tick them.
    Only(&'a [String]),
    AnyFiles,
    Folder,
}

/// Gives the ids that were picked, and tokens of the account that picked them, which may not be the one asked for.
pub fn pick(
    endpoints: &Endpoints,
    client: &Client,
    browser: &dyn Browser,
    email: &str,
    what: Pick,
) -> Result<(Vec<String>, Tokens)> {
    let ids = if let Pick::Only(ids) = what { ids.join(",") } else { String::new() };
    let options = match what {
        Pick::Only(_) => &[("allow_multiple", "true"), ("allow_folder_selection", "true"), ("file_ids", &ids)][..],
        Pick::AnyFiles => &[("allow_multiple", "true")],
        Pick::Folder => &[("allow_folder_selection", "true"), ("mimetypes", crate::files::FOLDER_TYPE)],
    };
    let parameters = [&[("trigger_onepick", "true")], options].concat();
    let (tokens, query) = authorise((endpoints, client), browser, Some(email), &[DRIVE_FILE], &parameters)?;
    let picked = query.get("picked_file_ids").into_iter().flat_map(|ids| ids.split(',')).filter(|id| !id.is_empty());
    Ok((picked.map(String::from).collect(), tokens))
}
