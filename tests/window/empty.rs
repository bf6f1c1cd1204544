//! A Tauri window with nothing in it, for the benchmark to compare start-up with.

use tauri::{WebviewUrl, WebviewWindowBuilder};

fn main() -> tauri::Result<()> {
    tauri::Builder::default()
        .setup(|app| {
            let blank = WebviewUrl::External("about:blank".parse()?);
            Ok(WebviewWindowBuilder::new(app, "main", blank).inner_size(1280.0, 820.0).build().map(drop)?)
        })
        .run(tauri::generate_context!())
}
