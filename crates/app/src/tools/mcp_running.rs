//! The MCP servers that are running. A server keeps what it is told, so each workspace has its own session with it.

use std::collections::HashMap;
use std::sync::{Arc, Once};
use std::time::Duration;

use coterie_assistant::mcp::{Reach, Server, Session};
use coterie_content::view::settings::{self, MCP_SERVER};
use coterie_keys::Hash;
use parking_lot::Mutex;

use crate::runtime::app::App;
use crate::runtime::prelude::*;

const LOOK_EVERY: Duration = Duration::from_secs(3);

/// It goes with the keys, and the servers with it.
pub struct Running {
    sessions: Mutex<HashMap<(Hash, String), Arc<Session>>>,
    following: Once,
}

impl Default for Running {
    fn default() -> Self {
        Self { sessions: Mutex::default(), following: Once::new() }
    }
}

/// The server's session for the call's workspace, started if there is none with these settings.
pub fn session(call: &Call, name: &str, reach: &Reach) -> Result<Arc<Session>> {
    let (key, running) = ((call.entry()?.id, name.to_owned()), call.app.state_while_unlocked::<Running>()?);
    running.following.call_once(|| follow_settings(call.app, &running));
    let mut sessions = running.sessions.lock();
    let session = match sessions.get(&key) {
        Some(session) if session.reach() == reach => Arc::clone(session),
        outdated => Session::start(reach.clone(), outdated.map(Arc::as_ref)),
    };
    sessions.insert(key, Arc::clone(&session));
    Ok(session)
}

/// Stops the server in every workspace, and gives the sessions that it had.
pub fn stop(app: &App, name: &str) -> Result<Vec<Arc<Session>>> {
    Ok(app.state_while_unlocked::<Running>()?.stop_where(|_, other, _| other == name))
}

/// Another process or another device can remove or change a server, and a workspace can be left.
fn follow_settings(app: &App, running: &Arc<Running>) {
    let (shared, running) = (Arc::downgrade(&app.0), Arc::downgrade(running));
    std::thread::spawn(move || {
        loop {
            std::thread::sleep(LOOK_EVERY);
            let Some((app, running)) = shared.upgrade().map(App).zip(running.upgrade()) else { return };
            // Settings that cannot be read now are no reason to stop anything.
            running.stop_outdated(&app).ok();
        }
    });
}

impl Running {
    fn stop_where(&self, is_over: impl Fn(Hash, &str, &Arc<Session>) -> bool) -> Vec<Arc<Session>> {
        let mut sessions = self.sessions.lock();
        let over = sessions.extract_if(|(workspace, name), session| is_over(*workspace, name, session));
        over.map(|(_, session)| session).inspect(|session| session.stop()).collect()
    }

    fn stop_outdated(&self, app: &App) -> Result<()> {
        // Only sessions from before the settings are read can be judged by them.
        let sessions = self.sessions.lock().clone();
        let Some(account) = app.open_account().filter(|_| !sessions.is_empty()) else { return Ok(()) };
        let servers: Vec<(String, Server)> = settings::all(&View::personal(&account)?, MCP_SERVER)?;
        for ((workspace, name), session) in sessions {
            let is_set = servers.iter().any(|(other, server)| *other == name && server.reach == *session.reach());
            if !is_set || account.entry_by_id(workspace)?.is_none() {
                self.stop_where(|_, _, other| Arc::ptr_eq(other, &session));
            }
        }
        Ok(())
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.stop_where(|_, _, _| true);
    }
}
