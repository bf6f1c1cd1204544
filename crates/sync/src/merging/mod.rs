pub mod decrypting;
pub mod moves_and_erasures;
pub mod readable_scopes;
pub mod verdicts;
