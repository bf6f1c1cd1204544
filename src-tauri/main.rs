//! The window and its plugins. No rules live here: the UI reaches the core through one command.

#![cfg_attr(not(debug_assertions), windows_subsystem = "windows")]

#[cfg(target_os = "linux")]
mod graphics;
mod window;

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::Once;
use std::time::Duration;

use coterie_app::{App, Attention, Config, Error, Event, LAST_SYNC};
use serde_json::Value;
use tauri::{Emitter, Manager, RunEvent, State};

/// The system keeps notifications, so one holds nothing of the reminder.
fn notify_of_reminder(identifier: String) {
    std::thread::spawn(move || {
        let mut notification = notify_rust::Notification::new();
        // Otherwise it would say that it is from PowerShell, or from the Finder.
        #[cfg(windows)]
        notification.app_id(&identifier);
        #[cfg(target_os = "macos")]
        notify_rust::set_application(&identifier).ok();
        #[cfg(target_os = "linux")]
        notification.hint(notify_rust::Hint::DesktopEntry(identifier));
        notification
            .appname("Coterie")
            .summary("A reminder is due")
            .body("Open Coterie to see it.")
            .show()
            .map(drop)
            .ok();
    });
}

/// An AppImage has one program to start. Under a link that is called `coterie`, that is the command line.
#[cfg(target_os = "linux")]
fn become_command_line_if_asked() -> std::io::Result<()> {
    use std::os::unix::process::CommandExt;

    let called = std::env::var_os("APPIMAGE").and(std::env::var_os("ARGV0"));
    if called.is_none_or(|name| !std::path::Path::new(&name).ends_with("coterie")) {
        return Ok(());
    }
    Err(std::process::Command::new(std::env::current_exe()?.with_file_name("coterie"))
        .args(std::env::args_os().skip(1))
        .exec())
}

/// Not at once: the first sync would hold up the page, and a reminder that is due would find no one listening.
fn start_background_soon(core: &App) {
    static STARTED: Once = Once::new();
    let core = core.clone();
    STARTED.call_once(|| {
        std::thread::spawn(move || {
            std::thread::sleep(Duration::from_secs(1));
            core.start_background(Attention::Active);
        });
    });
}

#[tauri::command]
async fn call(core: State<'_, App>, command: String, workspace: Option<String>, args: Value) -> Result<Value, Error> {
    let core = core.inner().clone();
    let finished = tokio::task::spawn_blocking(move || core.call(&command, workspace.as_deref(), args)).await;
    finished.unwrap_or_else(|_| Err(Error::own_fault()))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    coterie_app::work_if_asked();
    #[cfg(target_os = "linux")]
    become_command_line_if_asked()?;
    let core = App::new(Config::from_environment()?);
    std::env::args().skip(1).for_each(|argument| core.open_link(&argument));

    // The account and its databases open while the window does. The window meets any failure again, and reports it.
    let early = core.clone();
    std::thread::spawn(move || early.call("workspace.show", None, Value::Null).is_ok());

    // There is one instance for each data directory. A link that is opened while it runs arrives as the argument of a
    // second process.
    let directory = BuildHasherDefault::<DefaultHasher>::default().hash_one(&core.config.home);
    let second_instance = tauri_plugin_single_instance::Builder::new()
        .dbus_id(format!("app.coterie.d{directory:x}"))
        .callback(|app, arguments, _| {
            arguments.iter().for_each(|argument| app.state::<App>().open_link(argument));
            window::raise(app);
        });
    let shell = tauri::Builder::default()
        .plugin(second_instance.build())
        .plugin(tauri_plugin_dialog::init())
        .manage(core.clone())
        .invoke_handler(tauri::generate_handler![call])
        .on_page_load(|webview, _| start_background_soon(&webview.state::<App>()))
        .setup(|app| {
            let (core, handle) = (app.state::<App>(), app.handle().clone());
            core.listen(move |event| {
                if matches!(event, Event::Reminder { .. }) {
                    notify_of_reminder(handle.config().identifier.clone());
                }
                handle.emit("event", event).is_ok()
            });
            coterie_api::follow_switch(&core);
            #[cfg(target_os = "macos")]
            window::guard_quitting(app.handle())?;
            Ok(window::open(app.handle(), &core.config.home)?)
        })
        .build(tauri::generate_context!())?;
    shell.run(move |_, event| match event {
        RunEvent::Exit => {
            core.sync_briefly(None, LAST_SYNC);
            App::exit(0)
        }
        #[cfg(target_os = "macos")]
        RunEvent::Opened { urls } => urls.iter().for_each(|url| core.open_link(url.as_str())),
        _ => {}
    });
    Ok(())
}
