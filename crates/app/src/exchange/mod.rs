pub mod backups;
pub mod copying;
pub mod exporting;
pub mod importing;
pub mod portable;
