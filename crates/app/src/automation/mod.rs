//! Agents, routines and reminders, and agreeing to what spends one's key.
//!
//! It may use `runtime`, `account`, `syncing`, `conversations`, `models`, `memory`, `prompting` and `tools`.

pub mod agents;
pub mod consent;
mod job_list;
mod jobs;
pub mod reminders;
pub mod routines;
mod setting_up;

use crate::runtime::command::commands;

commands! {
    /// The agents.
    "agent.list" READS Read => setting_up::list_agents;
    /// One agent.
    "agent.show" READS Read => setting_up::show_agent;
    /// Makes an agent, or changes one.
    "agent.save" CHANGES Write => setting_up::save_agent;
    /// Runs an agent on a conversation now.
    "agent.run" CHANGES Write => setting_up::run_agent;
    /// The routines.
    "routine.list" READS Read => setting_up::list_routines;
    /// One routine.
    "routine.show" READS Read => setting_up::show_routine;
    /// Makes a routine, or changes one.
    "routine.save" CHANGES Write => setting_up::save_routine;
    /// Runs a routine now.
    "routine.run" CHANGES Write => setting_up::run_routine;
    /// Runs this member's routines that are due. The window and `serve` do so by themselves.
    "routine.run_due" CHANGES Write => setting_up::run_due;
    /// Lets one version of an agent or a routine spend this person's key.
    "automation.agree" CHANGES Read => setting_up::agree;
    /// The runs of agents and routines, newest first.
    "job.list" READS Read => job_list::list;
    /// The reminders, soonest first.
    "reminder.list" READS Read => reminders::list;
    /// One reminder.
    "reminder.show" READS Read => reminders::show;
    /// Makes a reminder, changes one, or marks it done.
    "reminder.save" CHANGES Write => reminders::save;
}
