//! Builds the UI if it has not been built, as under `cargo install`, then lets Tauri embed it.

use std::path::Path;
use std::process::Command;

fn npm(arguments: &[&str]) {
    let npm = if cfg!(windows) { "npm.cmd" } else { "npm" };
    let status =
        Command::new(npm).args(arguments).current_dir("ui").status().expect("building the window needs Node and npm");
    assert!(status.success(), "npm {} failed", arguments.join(" "));
}

fn main() {
    if !Path::new("ui/dist/index.html").exists() {
        npm(&["ci", "--include=dev"]);
        npm(&["run", "build"]);
    }
    println!("cargo::rerun-if-changed=ui/dist");
    tauri_build::build();
}
