pub mod conflicts;
pub mod editing;
pub mod history;
pub mod listing;
pub mod search;
pub mod showing;
pub mod trash;
