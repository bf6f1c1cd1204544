mod property;
mod stories;
mod team;
