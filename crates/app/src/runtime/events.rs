//! What the core tells those who are watching.

use parking_lot::Mutex;
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::Value;
use ts_rs::TS;

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum Event {
    /// Anything in the workspace may have changed: here, by sync, or in another process.
    Changed {
        workspace: String,
    },
    /// `sync.status` has changed.
    Sync {
        workspace: String,
    },
    /// The workspaces, the active one, the profiles or the invitations have changed.
    Workspaces,
    /// `task` is the name of the running command.
    Progress {
        task: String,
        step: String,
        done: u64,
        total: Option<u64>,
    },
    /// A warning from a running command whose result has no place for one.
    Notice {
        task: String,
        text: String,
    },
    /// A command is waiting for the page at this address, which may never answer for one of these causes.
    Browser {
        task: String,
        url: String,
        causes: Vec<String>,
    },
    /// The question of the `chat.send` that has this ticket is saved.
    Asked {
        ticket: String,
        conversation: String,
    },
    /// A reply in progress, as far as it has come.
    Reply {
        workspace: String,
        conversation: String,
        message: String,
        text: String,
        reasoning: String,
    },
    /// A reply waits for `chat.approve`.
    Approval {
        approval: Approval,
    },
    Reminder {
        workspace: String,
        id: String,
        title: String,
    },
    Locked,
    /// A link was opened. `link.take_opened` gives it once the account is unlocked.
    Link {
        link: String,
    },
}

type Listener = Box<dyn Fn(&Event) -> bool + Send>;

#[derive(Default)]
pub struct Events(Mutex<Vec<Listener>>);

impl Events {
    pub fn listen(&self, listener: Listener) {
        self.0.lock().push(listener);
    }

    pub fn emit(&self, event: Event) {
        self.0.lock().retain(|listener| listener(&event));
    }
}

/// A tool call that waits for the person's answer.
#[derive(Clone, Debug, PartialEq, Serialize, TS, JsonSchema)]
pub struct Approval {
    pub id: String,
    pub workspace: String,
    pub conversation: String,
    /// What would be done, in words.
    pub action: String,
    pub arguments: Value,
}
