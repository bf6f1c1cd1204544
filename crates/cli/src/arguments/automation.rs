//! Agents, routines, their jobs, and reminders.

use clap::{Args, Subcommand};
use coterie_app::Result;
use serde::Serialize;
use serde_json::{Value, json};

use crate::output::{fill, list};
use crate::prompt;
use crate::request::Request;
use crate::request::Show::{Table, Text, With};

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum Command {
    /// Agents, which read a conversation after its replies
    #[command(subcommand)]
    Agent(Agent),
    /// Routines, which run a sequence of prompts
    #[command(subcommand)]
    Routine(Routine),
    /// Let the version of an agent or a routine that you have read spend your key
    Agree {
        id: String,
        /// From `coterie agent show` or `coterie routine show`
        digest: String,
    },
    /// List the runs of agents and routines
    Jobs {
        /// Only those of this agent, routine or conversation
        item: Option<String>,
        #[arg(long)]
        alerts_only: bool,
        /// [default: 200]
        #[arg(long)]
        limit: Option<u32>,
    },
    /// Reminders
    #[command(subcommand)]
    Reminder(Reminder),
}

#[derive(Args, Serialize)]
pub struct Basics {
    /// The one to change; without it, a new one is made
    id: Option<String>,
    #[arg(long, required_unless_present = "id")]
    title: Option<String>,
    /// Its text, or - for standard input
    #[arg(long)]
    body: Option<String>,
    #[arg(long = "in", value_name = "ID", conflicts_with = "id")]
    parent: Option<String>,
}

impl Basics {
    fn text(&self) -> Result<Option<String>> {
        if self.body.as_deref() == Some("-") { prompt::standard_input().map(Some) } else { Ok(self.body.clone()) }
    }
}

#[derive(Args, Serialize)]
pub struct Shared {
    #[command(flatten)]
    #[serde(flatten)]
    basics: Basics,
    #[arg(long)]
    enabled: Option<bool>,
    #[arg(long)]
    model: Option<String>,
    /// What it writes to
    #[arg(long, value_name = "ID")]
    target: Option<String>,
}

#[derive(Args, Serialize)]
pub struct When {
    /// The first time, such as "2027-03-01 09:00"
    #[arg(long = "at", value_name = "TIME")]
    start: Option<String>,
    /// Such as Europe/Paris [default: this device's]
    #[arg(long, requires = "start")]
    zone: Option<String>,
    #[arg(long, requires = "start", value_parser = ["hourly", "daily", "weekdays", "weekly", "monthly", "yearly"])]
    repeat: Option<String>,
}

impl When {
    fn schedule(&self) -> Value {
        json!(self.start.as_ref().map(|_| self))
    }
}

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum Agent {
    /// List the agents
    List,
    /// Show an agent
    Show { id: String },
    /// Make an agent, or change one
    Save {
        #[command(flatten)]
        #[serde(flatten)]
        shared: Box<Shared>,
        #[arg(long, value_parser = ["alert", "document"])]
        action: Option<String>,
        /// Run after every N replies
        #[arg(long, value_name = "N")]
        every: Option<u32>,
        /// Read the last K messages
        #[arg(long, value_name = "K")]
        window: Option<u32>,
        /// The least rating, from 0 to 100, that raises an alert
        #[arg(long)]
        threshold: Option<u8>,
    },
    /// Run an agent on a conversation now
    Run { id: String, conversation: String },
}

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum Routine {
    /// List the routines
    List,
    /// Show a routine
    Show { id: String },
    /// Make a routine, or change one; a line of --- separates its steps
    Save {
        #[command(flatten)]
        #[serde(flatten)]
        shared: Box<Shared>,
        #[command(flatten)]
        when: When,
        /// Take its schedule off
        #[arg(long, conflicts_with = "start")]
        by_hand: bool,
        /// The member whose device runs it
        #[arg(long, value_name = "NAME")]
        runner: Option<String>,
        /// Replaces what it has attached; a folder is searched, and "" removes them all
        #[arg(long = "context", value_name = "ID")]
        contexts: Option<Vec<String>>,
        /// Let the model list, search and read the workspace
        #[arg(long)]
        tools: Option<bool>,
    },
    /// Run a routine now
    Run { id: String },
    /// Run your routines that are due
    RunDue,
}

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum Reminder {
    /// List the reminders, soonest first
    List,
    /// Make a reminder, or change one
    Save {
        #[command(flatten)]
        #[serde(flatten)]
        basics: Basics,
        #[command(flatten)]
        when: When,
        #[arg(long, value_name = "NAME")]
        assignee: Option<String>,
        #[arg(long)]
        done: Option<bool>,
    },
}

const AGENT: &str = "{title}\n\n{body}\n\nAction: {action} {target/title}\nModel: {model}\nEvery: {every}\nWindow: {window}\n\
    Threshold: {threshold}\nEnabled: {enabled}\nAgreed: {agreed}\nDigest: {digest}";
const ROUTINE: &str = "{title}\n\n{body}\n\nWrites to: {target/title}\nModel: {model}\n\
    Schedule: {schedule/start} {schedule/zone} {schedule/repeat}\nTools that read: {tools}\nRunner: {runner}\nEnabled: {enabled}\nAgreed: {agreed}\nDigest: {digest}";

fn job(job: &Value) -> String {
    fill(
        if list(&job["notices"]).is_empty() {
            "{status}\n{output}{error}"
        } else {
            "{status}\n{output}{error}\n\n{notices}"
        },
        job,
    )
}

fn routine(routine: &Value) -> String {
    let attached: String =
        list(&routine["contexts"]).iter().map(|it| fill("\nAttached: {kind} {id}: {title}", it)).collect();
    let last = routine
        .get("last_run")
        .filter(|last| !last.is_null())
        .map(|last| fill("\n\nLast run, {at}: ", last) + &job(last));
    fill(ROUTINE, routine) + &attached + &last.unwrap_or_default()
}

impl Command {
    pub fn request(&self) -> Result<Request> {
        let call = |command, show| Request::new(command, self, show);
        Ok(match self {
            Self::Agent(Agent::List) => call(
                "agent.list",
                Table(&["id:8", "title", "action", "every", "enabled", "agreed"], "There are no agents."),
            ),
            Self::Agent(Agent::Show { .. }) => call("agent.show", Text(AGENT)),
            Self::Agent(Agent::Save { shared, .. }) => {
                call("agent.save", Text("{id}")).with("body", shared.basics.text()?)
            }
            Self::Agent(Agent::Run { .. }) => call("agent.run", With(job)),
            Self::Routine(Routine::List) => call(
                "routine.list",
                Table(&["id:8", "title", "next_run:16", "runner", "enabled", "agreed"], "There are no routines."),
            ),
            Self::Routine(Routine::Show { .. }) => call("routine.show", With(routine)),
            Self::Routine(Routine::Save { shared, when, contexts, .. }) => call("routine.save", Text("{id}"))
                .with("body", shared.basics.text()?)
                .with("schedule", when.schedule())
                .with("contexts", super::chat::names(contexts)),
            Self::Routine(Routine::Run { .. }) => call("routine.run", With(job)),
            Self::Routine(Routine::RunDue) => call("routine.run_due", Text("Routines run: {count}.")),
            Self::Agree { .. } => call("automation.agree", Text("Agreed.")),
            Self::Jobs { .. } => call(
                "job.list",
                Table(
                    &["at:16", "ran/title:30", "by", "status", "alert/severity", "output:50", "error"],
                    "Nothing has run yet.",
                ),
            ),
            Self::Reminder(Reminder::List) => call(
                "reminder.list",
                Table(
                    &["id:8", "title", "due:16", "schedule/repeat", "assignee", "overdue", "done"],
                    "There are no reminders.",
                ),
            ),
            Self::Reminder(Reminder::Save { basics, when, .. }) => {
                call("reminder.save", Text("{id}")).with("body", basics.text()?).with("schedule", when.schedule())
            }
        })
    }
}
