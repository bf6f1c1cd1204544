//! The one window: private, confined to the bundled UI, and of the size that it had last time.

use std::path::Path;

use tauri::{AppHandle, Manager, Url, WebviewUrl, WebviewWindowBuilder, WindowEvent};

const LABEL: &str = "main";
const SMALLEST: (f64, f64) = (900.0, 600.0);
const AT_FIRST: (f64, f64) = (1280.0, 820.0);

fn is_bundled(url: &Url) -> bool {
    url.scheme() == "tauri" || (url.scheme() == "http" && url.host_str() == Some("tauri.localhost"))
}

pub fn open(app: &AppHandle, home: &Path) -> tauri::Result<()> {
    let size_file = home.join("window.json");
    let (width, height) =
        std::fs::read(&size_file).ok().and_then(|json| serde_json::from_slice(&json).ok()).unwrap_or(AT_FIRST);
    let window = WebviewWindowBuilder::new(app, LABEL, WebviewUrl::default())
        .title("Coterie")
        .inner_size(width, height)
        .min_inner_size(SMALLEST.0, SMALLEST.1)
        // The webview then keeps no cache, storage or history on disk. Nor does the session that WebDriver asks Tauri
        // for, which cannot start in this mode.
        .incognito(std::env::var("TAURI_WEBVIEW_AUTOMATION").as_deref() != Ok("true"))
        // On Windows, F5 and Ctrl+R would reload the page.
        .browser_accelerator_keys(false)
        .on_navigation(is_bundled)
        .build()?;
    #[cfg(target_os = "linux")]
    crate::graphics::avoid_emulation(&window)?;

    let watched = window.clone();
    window.on_window_event(move |event| {
        if let (WindowEvent::CloseRequested { .. }, Ok(size), Ok(scale)) =
            (event, watched.inner_size(), watched.scale_factor())
        {
            let size = size.to_logical::<f64>(scale);
            // Losing the size is no reason to keep the window open.
            coterie_app::write_private(&size_file, serde_json::json!([size.width, size.height]).to_string().as_bytes())
                .ok();
        }
    });
    Ok(())
}

pub fn raise(app: &AppHandle) {
    if let Some(window) = app.get_webview_window(LABEL) {
        window.unminimize().and_then(|()| window.set_focus()).ok();
    }
}

/// The system's own Quit ends the program without asking the page, which may hold text that is not saved. This one closes
/// the window instead, as its button does, and the program ends with that.
#[cfg(target_os = "macos")]
pub fn guard_quitting(app: &AppHandle) -> tauri::Result<()> {
    use tauri::menu::{Menu, MenuItem};

    const QUIT: &str = "quit";
    let menu = Menu::default(app)?;
    if let Some(own) = menu.items()?.first().and_then(|first| first.as_submenu()) {
        own.remove_at(own.items()?.len() - 1)?;
        own.append(&MenuItem::with_id(app, QUIT, "Quit Coterie", true, Some("Cmd+Q"))?)?;
    }
    app.on_menu_event(|app, event| {
        if let Some(window) = app.get_webview_window(LABEL).filter(|_| event.id() == QUIT) {
            window.close().ok();
        }
    });
    app.set_menu(menu).map(drop)
}
