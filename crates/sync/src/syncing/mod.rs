pub mod attachment_transfer;
pub mod pull;
pub mod push_to_drive;
pub mod push_to_folder;
pub mod sync_loop;
