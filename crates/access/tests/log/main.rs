mod property;
mod stories;
mod team;
mod withdrawals;
