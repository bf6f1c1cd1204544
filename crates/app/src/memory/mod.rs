pub mod facts;
pub mod recall;
