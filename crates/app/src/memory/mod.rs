pub mod extracting;
pub mod facts;
pub mod recall;
