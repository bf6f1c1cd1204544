mod installing;
mod running;
mod server;
