pub mod files;
pub mod tables;
pub mod writing_out;
