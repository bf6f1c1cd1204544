mod property;
mod shortcuts;
mod stories;
mod team;
mod withdrawals;
