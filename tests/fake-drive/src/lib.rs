//! A strict loopback stand-in for Google Drive, its OAuth and its Picker, for tests and demos.
//!
//! It models what no public emulator does: grants under `drive.file`, sharing, and the different treatment of
//! `If-Match` in v2 and v3. Tests steer it through [`FakeDrive::state`], or over HTTP under `/__fake/`.

mod fields;
mod files;
mod oauth;
mod permissions;
mod settings;
mod state;
mod uploads;
mod wire;

use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;

use axum::extract::DefaultBodyLimit;
use parking_lot::{Mutex, MutexGuard};
use serde_json::json;
pub use settings::Settings;
pub use state::{Fault, File, Logged, State};
use wire::{Answer, Request, Response, refuse};

pub struct FakeDrive {
    pub url: String,
    state: Arc<Mutex<State>>,
    _stop: tokio::sync::oneshot::Sender<()>,
}

impl FakeDrive {
    /// Serves until it is dropped. Port 0 is any free one.
    pub fn start(port: u16) -> std::io::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
        listener.set_nonblocking(true)?;
        let url = format!("http://{}", listener.local_addr()?);
        let state = Arc::new(Mutex::new(State { url: url.clone(), ..State::default() }));
        let shared = Arc::clone(&state);
        let handler = move |method, uri, headers, body| async move {
            shared.lock().handle(&Request::new(method, &uri, headers, body))
        };
        let router = axum::Router::new().fallback(handler).layer(DefaultBodyLimit::disable());
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        let (stop, stopped) = tokio::sync::oneshot::channel();
        std::thread::spawn(move || {
            runtime.block_on(async {
                let listener =
                    axum::serve::ListenerExt::tap_io(tokio::net::TcpListener::from_std(listener)?, |stream| {
                        stream.set_nodelay(true).ok();
                    });
                tokio::select! {
                    result = axum::serve(listener, router).into_future() => result,
                    _ = stopped => Ok(()),
                }
            })
        });
        Ok(Self { url, state, _stop: stop })
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock()
    }
}

impl State {
    fn handle(&mut self, request: &Request) -> Response {
        if let Some(command) = request.path.strip_prefix("/__fake/") {
            return self.control(command, request).unwrap_or_else(|refusal| refusal);
        }
        let fault = self.faults.iter_mut().find_map(|fault| fault.strikes(request).then(|| fault.clone()));
        let response = match fault {
            Some(fault) => {
                let done = fault.after_doing_it.then(|| self.route(request));
                match done.filter(|_| fault.status == 200) {
                    Some(Ok(mut response)) => {
                        response.body.truncate(response.body.len() / 2);
                        response
                    }
                    _ => refuse(fault.status, &fault.reason),
                }
            }
            None => self.route(request).unwrap_or_else(|refusal| refusal),
        };
        self.requests.push(Logged::new(request, &response));
        response
    }

    fn route(&mut self, request: &Request) -> Answer {
        let path: Vec<&str> = request.path.split('/').skip(1).collect();
        match (request.method.as_str(), &path[..]) {
            ("GET", ["o", "oauth2", "v2", "auth"]) => return self.authorise(request),
            ("POST", ["token"]) => return self.issue_token(request),
            ("POST", ["revoke"]) => return self.revoke(request),
            _ => {}
        }
        let caller = self.caller(request)?;
        match (request.method.as_str(), &path[..]) {
            ("GET", ["drive", "v3", "about"]) => request.select(json!({"user": {"emailAddress": caller.email}}), None),
            ("GET", ["drive", "v3", "files", "generateIds"]) => self.generate_ids(request),
            ("GET", ["drive", "v3", "files"]) => self.list(&caller, request),
            ("GET", ["drive", "v2", "permissionIds", address]) => self.permission_id_of(address),
            ("POST", ["drive", "v3", "files"]) => self.create(&caller, request),
            ("GET", ["drive", "v2" | "v3", "files", id]) => self.get(&caller, id, request),
            ("PATCH", ["drive", "v3", "files", id]) => self.update(&caller, id, request),
            ("DELETE", ["drive", "v3", "files", id]) => self.delete(&caller, id),
            ("PUT", ["upload", "drive", _, "files", _]) if request.query("upload_id").is_some() => self.resume(request),
            ("PUT", ["upload", "drive", "v2", "files", id]) | ("PATCH", ["upload", "drive", "v3", "files", id]) => {
                self.upload(&caller, id, request)
            }
            ("GET", ["drive", "v3", "files", id, "revisions"]) => {
                let all =
                    (0..=self.reach(&caller, id)?.0.old_revisions).map(|number| json!({"id": number.to_string()}));
                request.select(request.page("revisions", all.collect(), self.settings.page_size), Some("*"))
            }
            ("GET", ["drive", "v3", "files", id, "permissions"]) => self.list_permissions(&caller, id, request),
            ("POST", ["drive", "v3", "files", id, "permissions"]) => self.share(&caller, id, request),
            ("PATCH", ["drive", "v3", "files", id, "permissions", who]) => {
                self.change_permission(&caller, id, who, request)
            }
            ("DELETE", ["drive", "v3", "files", id, "permissions", who]) => self.unshare(&caller, id, who),
            _ => Err(refuse(404, "notFound")),
        }
    }

    fn control(&mut self, command: &str, request: &Request) -> Answer {
        let invalid = |_| refuse(400, "invalid");
        match command {
            "settings" => self.settings = serde_json::from_slice(&request.body).map_err(invalid)?,
            "faults" => self.faults = serde_json::from_slice(&request.body).map_err(invalid)?,
            "expire-tokens" => self.access_tokens.clear(),
            "expire-sign-ins" => self.expire_refresh_tokens(),
            "mails" => return Ok(Response::json(&json!(self.mails))),
            "requests" => return Ok(Response::json(&json!(self.requests))),
            "files" => return Ok(Response::json(&self.files.iter().map(|(id, file)| file.as_v3(id)).collect())),
            _ => return Err(refuse(404, "notFound")),
        }
        Ok(Response::json(&json!({})))
    }
}
