//! A Tauri window with nothing in it, drawn as the app's is, for the benchmark to compare start-up with.

#[cfg(target_os = "linux")]
#[path = "../../src-tauri/graphics.rs"]
mod graphics;

use tauri::{WebviewUrl, WebviewWindowBuilder};

fn main() -> tauri::Result<()> {
    tauri::Builder::default()
        .setup(|app| {
            let blank = WebviewUrl::External("about:blank".parse()?);
            let _window = WebviewWindowBuilder::new(app, "main", blank).inner_size(1280.0, 820.0).build()?;
            #[cfg(target_os = "linux")]
            graphics::avoid_emulation(&_window)?;
            Ok(())
        })
        .run(tauri::generate_context!())
}
