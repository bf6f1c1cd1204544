pub mod agents;
pub mod consent;
pub mod job_list;
pub mod jobs;
pub mod reminders;
pub mod routines;
pub mod setting_up;
