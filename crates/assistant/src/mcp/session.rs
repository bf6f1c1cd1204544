//! Keeping one server at hand for many replies, and starting it again when it has gone.
//!
//! Asking for the tools changes nothing, so that may be repeated on a new connection. A call never is.

use std::sync::Arc;
use std::time::Duration;

use parking_lot::Mutex;
use rmcp::model::CallToolRequestParams;
use serde_json::Value;

use super::connection::Connection;
use super::secrets::Secrets;
use super::{Cause, Failure, Pending, Reach, results};
use crate::{Error, Image, Result, Tool};

/// A server that takes longer to list its tools is probably busy with a call.
const REPLY_PATIENCE: Duration = Duration::from_secs(2);
const CHECK_PATIENCE: Duration = Duration::from_secs(15);

pub struct Listing {
    pub tools: Vec<Tool>,
    /// It had to be started again, and so has lost its state.
    pub is_restarted: bool,
}

pub struct Checked {
    pub tools: Vec<Tool>,
    /// Why it had to be started again, if it had to since the last check.
    pub lapse: Option<Failure>,
}

struct State {
    connection: Arc<Connection>,
    /// Nothing has asked for its tools yet.
    is_new: bool,
    is_stopped: bool,
    /// A call has failed on the way, so the connection is tried before the next.
    is_doubted: bool,
    is_restarted: bool,
    /// Why it was last started again.
    lapse: Option<Failure>,
}

/// It runs until it is stopped or dropped.
pub struct Session {
    reach: Reach,
    state: Mutex<State>,
}

impl Session {
    /// Returns at once. The server starts when the session that it replaces has ended.
    pub fn start(reach: Reach, replaced: Option<&Self>) -> Arc<Self> {
        let connection = Connection::start(reach.clone(), replaced.map(Self::stopped));
        let state =
            State { connection, is_new: true, is_stopped: false, is_doubted: false, is_restarted: false, lapse: None };
        Arc::new(Self { reach, state: Mutex::new(state) })
    }

    pub fn reach(&self) -> &Reach {
        &self.reach
    }

    /// Ends it for good, also for the replies that are using it.
    pub fn stop(&self) {
        self.stopped();
    }

    /// As [`Self::stop`], for waiting until the server has gone.
    pub fn finish(&self) -> Pending<()> {
        let connection = self.stopped();
        Pending::start(async move { connection.ended().await })
    }

    fn stopped(&self) -> Arc<Connection> {
        let mut state = self.state.lock();
        state.is_stopped = true;
        state.connection.close();
        Arc::clone(&state.connection)
    }

    fn connection(&self) -> Arc<Connection> {
        Arc::clone(&self.state.lock().connection)
    }

    /// Of several replies that find one connection gone, only the first starts another.
    async fn replace(&self, gone: Arc<Connection>, why: Failure) -> Arc<Connection> {
        let lapse = if gone.known_tools().is_some() { Some(gone.account_for(why).await) } else { None };
        let mut state = self.state.lock();
        if Arc::ptr_eq(&state.connection, &gone) && !state.is_stopped {
            state.connection = Connection::start(self.reach.clone(), Some(gone));
            state.is_restarted |= lapse.is_some();
            state.lapse = lapse.or(state.lapse.take());
        }
        Arc::clone(&state.connection)
    }

    /// With `insist`, a server that is silent is started again, and not taken to be busy.
    async fn tools(&self, insist: bool) -> Result<Vec<Tool>, Failure> {
        let (mut connection, patience) = (self.connection(), if insist { CHECK_PATIENCE } else { REPLY_PATIENCE });
        let is_spent = !std::mem::take(&mut self.state.lock().is_new) && connection.failure().is_some();
        let mut listed = connection.list(patience).await;
        if let Err(failure) = &listed {
            match (connection.known_tools(), failure.cause) {
                (Some(known), Cause::Silent) if !insist => return Ok(known),
                // The network may come back, with the session still there.
                (Some(_), Cause::Unreachable) if connection.failure().is_none() => {}
                // It has only just failed to start.
                (None, _) if !is_spent => {}
                _ => {
                    connection = self.replace(connection, failure.clone()).await;
                    listed = connection.list(patience).await;
                }
            }
        }
        match listed {
            Ok(tools) => {
                self.state.lock().is_doubted = false;
                Ok(tools)
            }
            Err(failure) => {
                if connection.known_tools().is_none() {
                    connection.end(failure.clone());
                }
                Err(connection.account_for(failure).await)
            }
        }
    }

    /// The tools that it has now, for a reply.
    pub fn list(self: &Arc<Self>) -> Pending<Result<Listing, Failure>> {
        let this = Arc::clone(self);
        Pending::start(async move {
            let tools = this.tools(false).await?;
            Ok(Listing { tools, is_restarted: std::mem::take(&mut this.state.lock().is_restarted) })
        })
    }

    /// The tools that it has now, for a person who wants to know whether it works.
    pub fn check(self: &Arc<Self>) -> Pending<Result<Checked, Failure>> {
        let this = Arc::clone(self);
        Pending::start(async move {
            let tools = this.tools(true).await?;
            Ok(Checked { tools, lapse: this.state.lock().lapse.take() })
        })
    }

    /// The result's text and images. An error is worded for the model, and has nothing of standard error.
    pub fn call(
        self: &Arc<Self>,
        tool: &str,
        arguments: &Value,
        go_on: &dyn Fn() -> bool,
    ) -> Result<(String, Vec<Image>)> {
        if !go_on() {
            return Err(Error::Stopped);
        }
        let (this, mut request) = (Arc::clone(self), CallToolRequestParams::new(tool.to_owned()));
        request.arguments = arguments.as_object().cloned();
        let calling = Pending::start(async move {
            let is_doubted = this.state.lock().is_doubted;
            if is_doubted || this.connection().failure().is_some() {
                let listed = this.tools(false).await;
                listed.map_err(|failure| format!("The server was not called, because {}.", failure.cause))?;
            }
            this.connection().call(request).await.map_err(|failure| {
                this.state.lock().is_doubted = true;
                match failure.cause {
                    Cause::Reported => Secrets::all(&this.reach).mask(&failure.detail),
                    cause => format!("The server gave no result, because {cause}. The call may or may not have run."),
                }
            })
        });
        let result = calling.wait(go_on)?.map_err(Error::Invalid)?;
        let (text, images) = results::for_model(&result);
        if result.is_error == Some(true) {
            return Err(Error::Invalid(Secrets::all(&self.reach).mask(&text)));
        }
        Ok((Secrets::credentials(&self.reach).mask(&text), images))
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.stop();
    }
}
