//! Drawing without a graphics card, on Linux.

use std::path::Path;

use gtk::prelude::GtkSettingsExt;
use tauri::WebviewWindow;
use webkit2gtk::{HardwareAccelerationPolicy, SettingsExt, WebViewExt};

/// Besides the kernel's render nodes there are NVIDIA's own driver, and Windows' subsystem for Linux.
fn has_graphics_card() -> bool {
    let mut devices = std::fs::read_dir("/dev/dri").into_iter().flatten().flatten();
    devices.any(|device| device.file_name().as_encoded_bytes().starts_with(b"renderD"))
        || ["/dev/nvidiactl", "/dev/dxg"].iter().any(|device| Path::new(device).exists())
}

/// In a virtual machine or a remote session WebKitGTK emulates a card, which is several times slower than drawing
/// without one.
pub fn avoid_emulation(window: &WebviewWindow) -> tauri::Result<()> {
    if has_graphics_card() {
        return Ok(());
    }
    window.with_webview(|webview| {
        // WebKitGTK never lets a caret rest, and each blink would be drawn by the processor. Told not to blink, it
        // draws without pause.
        if let Some(settings) = gtk::Settings::default() {
            settings.set_gtk_cursor_blink_time(i32::MAX);
        }
        if let Some(settings) = webview.inner().settings() {
            settings.set_hardware_acceleration_policy(HardwareAccelerationPolicy::Never);
        }
    })
}
