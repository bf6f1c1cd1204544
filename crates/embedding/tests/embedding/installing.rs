//! Installing from a hub and from folders, with a model of a few bytes.

use std::cell::Cell;
use std::fs;
use std::io::Read;
use std::net::TcpStream;
use std::path::Path;
use std::sync::mpsc::channel;
use std::time::Duration;

use coterie_embedding::{DEFAULT, Error, Hub, Library, Pinned, Result, Source, Spec};
use sha2::{Digest, Sha256};
use tempfile::TempDir;

use crate::server::{Request, Server, send};

const TOKENS: &[u8] = b"the tokens";
const WEIGHTS: &[u8] = b"the weights of a very small model";

fn spec(name: &'static str) -> Spec {
    let pinned = |name, bytes: &[u8]| Pinned {
        name,
        bytes: bytes.len() as u64,
        sha256: hex::encode(Sha256::digest(bytes)).leak(),
        crc32: crc32fast::hash(bytes),
    };
    let (tokenizer, weights) = (pinned("tokenizer.json", TOKENS), pinned("model.safetensors", WEIGHTS));
    Spec { name, repository: "maker/tiny", revision: "abc", tokenizer, weights, ..*DEFAULT }
}

fn honest(request: &Request, stream: &mut TcpStream) {
    let body = if request.path.ends_with(".json") { TOKENS } else { WEIGHTS };
    send(stream, "200 OK", body.len(), body);
}

/// Serves the first file well, so that a fault comes half way.
fn with_weights(answer: impl Fn(&Request, &mut TcpStream) + Send + 'static) -> Server {
    Server::start(
        move |request, to| if request.path.ends_with(".json") { honest(request, to) } else { answer(request, to) },
    )
}

fn stalling() -> Server {
    with_weights(|_, stream| {
        send(stream, "200 OK", WEIGHTS.len(), &WEIGHTS[..5]);
        stream.read_to_end(&mut Vec::new()).ok();
    })
}

struct Device(TempDir);

impl Device {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn library(&self) -> Library {
        Library::at(self.0.path())
    }

    fn install(&self, source: &Source) -> Result<()> {
        self.library().install(&spec("tiny"), source, &|_| true)
    }

    fn names(&self) -> Vec<String> {
        let names = self.0.path().read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
        let mut names: Vec<_> = names.filter(|name| name != "lock").collect();
        names.sort();
        names
    }

    fn assert_installed(&self) {
        assert_eq!(self.names(), ["active", "tiny"]);
        assert_eq!(self.library().active_name().unwrap().unwrap(), "tiny");
        assert_eq!(fs::read(self.0.path().join("tiny/tokenizer.json")).unwrap(), TOKENS);
        assert_eq!(fs::read(self.0.path().join("tiny/model.safetensors")).unwrap(), WEIGHTS);
    }

    fn assert_refuses(&self, source: &Source, why: &str) {
        let (before, message) = (self.names(), self.install(source).unwrap_err().to_string());
        assert!(message.contains("model.safetensors") && message.contains(why), "{message}");
        assert_eq!(self.names(), before);
    }
}

fn put_model(dir: &Path, weights: &[u8]) {
    fs::create_dir_all(dir).unwrap();
    fs::write(dir.join("tokenizer.json"), TOKENS).unwrap();
    fs::write(dir.join("model.safetensors"), weights).unwrap();
}

#[test]
fn the_pinned_revision_is_downloaded_through_redirects_with_progress() {
    let store = Server::start(honest);
    let moved = move |request: &Request| format!("302 Found\r\nlocation: {}files{}", store.endpoint, request.path);
    let hub = Server::start(move |request, stream| send(stream, &moved(request), 0, b""));
    let (device, last) = (Device::new(), Cell::new(0));
    device.library().install(&spec("tiny"), &hub.source(), &|done| last.replace(done) <= done).unwrap();
    device.assert_installed();
    assert_eq!(last.get(), spec("tiny").bytes());
    assert_eq!(hub.paths(), ["/maker/tiny/resolve/abc/tokenizer.json", "/maker/tiny/resolve/abc/model.safetensors"]);
}

#[test]
fn a_bad_download_says_why_and_leaves_nothing() {
    let other = WEIGHTS.to_ascii_uppercase();
    for (status, length, body, why) in [
        ("404 Not Found", 0, Vec::new(), "404 Not Found"),
        ("200 OK", other.len(), other, "its SHA-256 is"),
        ("200 OK", 6, b"<html>".into(), "ended after 6 of 33 bytes"),
        ("200 OK", 1 << 40, vec![0; 1 << 16], "more than the 33 bytes"),
        ("200 OK", WEIGHTS.len(), WEIGHTS[..5].into(), "broke after 5 bytes"),
    ] {
        Device::new().assert_refuses(&with_weights(move |_, to| send(to, status, length, &body)).source(), why);
    }
}

#[test]
fn a_silent_hub_is_given_up_on_and_its_password_is_not_shown() {
    let silent = Server::start(|_, stream| drop(stream.read_to_end(&mut Vec::new())));
    let hub = Hub { endpoint: silent.endpoint.replace("//", "//ada:secret@"), patience: Duration::from_millis(50) };
    let message = Device::new().install(&Source::Hub(hub)).unwrap_err().to_string();
    assert!(message.contains("from 127.0.0.1") && message.contains("timed out"), "{message}");
    assert!(!message.contains("secret"));
}

#[test]
fn a_broken_download_goes_on_where_it_stopped() {
    let ranged = with_weights(|request, stream| {
        let (rest, status) = (&WEIGHTS[request.from..], if request.from == 0 { "200 OK" } else { "206 Partial" });
        send(stream, status, rest.len(), &rest[..rest.len().min(4)]);
    });
    let from_the_start = with_weights(|request, stream| {
        send(stream, "200 OK", WEIGHTS.len(), &WEIGHTS[..WEIGHTS.len().min(request.from + 7)]);
    });
    for hub in [ranged, from_the_start] {
        let device = Device::new();
        device.install(&hub.source()).unwrap();
        device.assert_installed();
    }
}

#[test]
fn cancelling_a_stalled_download_keeps_the_earlier_model_on() {
    let device = Device::new();
    device.install(&Server::start(honest).source()).unwrap();
    let result = device.library().install(&spec("other"), &stalling().source(), &|done| done <= TOKENS.len() as u64);
    assert_eq!(result, Err(Error::Cancelled));
    device.assert_installed();
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_leaves_nothing() {
    let device = Device::new();
    let fill = |_| {
        std::os::unix::fs::symlink("/dev/full", device.0.path().join("partial/model.safetensors")).ok();
        true
    };
    assert_eq!(device.library().install(&spec("tiny"), &Server::start(honest).source(), &fill), Err(Error::DiskFull));
    assert_eq!(device.names(), [""; 0]);
}

#[test]
fn installing_again_fetches_only_what_is_damaged_and_clears_what_a_crash_left() {
    let (device, hub) = (Device::new(), Server::start(honest));
    put_model(&device.0.path().join("tiny"), &WEIGHTS.to_ascii_uppercase());
    put_model(&device.0.path().join("partial"), b"the w");
    for _ in 0..2 {
        device.install(&hub.source()).unwrap();
        device.assert_installed();
        assert_eq!(hub.paths(), ["/maker/tiny/resolve/abc/model.safetensors"]);
    }
}

#[test]
fn a_second_install_waits_for_the_first_and_can_be_cancelled_meanwhile() {
    let ((started, has_started), (go_on, may_go_on)) = (channel(), channel());
    let hub = with_weights(move |request, stream| {
        started.send(()).unwrap();
        may_go_on.recv().unwrap();
        honest(request, stream);
    });
    let device = Device::new();
    std::thread::scope(|scope| {
        let first = scope.spawn(|| device.install(&hub.source()));
        has_started.recv().unwrap();
        assert_eq!(device.library().active_name(), Ok(None));
        assert_eq!(device.library().install(&spec("tiny"), &hub.source(), &|_| false), Err(Error::Cancelled));
        device.library().install(&spec("tiny"), &hub.source(), &|_| go_on.send(()).is_ok()).unwrap();
        first.join().unwrap().unwrap();
    });
    device.assert_installed();
    assert_eq!(hub.paths().len(), 2);
}

#[test]
fn a_folder_may_be_flat_a_clone_or_any_level_of_the_hubs_cache() {
    let snapshot = "hub/models--maker--tiny/snapshots/def";
    let levels = ["", "hub", "hub/models--maker--tiny", snapshot].map(|given| (snapshot, given));
    for (place, given) in [("", ""), ("tiny", ""), ("maker/tiny", "")].into_iter().chain(levels) {
        let (device, dir) = (Device::new(), TempDir::new().unwrap());
        put_model(&dir.path().join("hub/models--maker--tiny/snapshots/abc"), b"half");
        put_model(&dir.path().join(place), WEIGHTS);
        device.install(&Source::Folder(dir.path().join(given))).unwrap();
        device.assert_installed();
    }
}

#[test]
fn a_wrong_folder_is_told_which_file_and_harms_no_installed_model() {
    let (device, dir) = (Device::new(), TempDir::new().unwrap());
    device.install(&Server::start(honest).source()).unwrap();
    let source = Source::Folder(dir.path().into());
    for (weights, why) in [
        (&WEIGHTS.to_ascii_uppercase()[..], "its SHA-256 is"),
        (b"half", "it has 4 bytes, not 33"),
        (b"version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
    ] {
        put_model(dir.path(), weights);
        device.assert_refuses(&source, why);
    }
    fs::remove_file(dir.path().join("model.safetensors")).unwrap();
    device.assert_refuses(&source, "has no model.safetensors");
    let absent = device.install(&Source::Folder(dir.path().join("absent"))).unwrap_err();
    assert!(absent.to_string().contains("is not a folder"));
    device.assert_installed();

    device.install(&Source::Folder(device.0.path().into())).unwrap();
    device.assert_installed();
}

#[test]
fn removing_turns_off_only_the_model_that_is_removed() {
    let (device, hub) = (Device::new(), Server::start(honest));
    let remove = |name| device.library().remove(&spec(name), &|_| true);
    device.library().install(&spec("other"), &hub.source(), &|_| true).unwrap();
    device.install(&hub.source()).unwrap();
    remove("other").unwrap();
    device.assert_installed();
    remove("tiny").unwrap();
    assert_eq!(device.names(), [""; 0]);
    assert_eq!(remove("tiny"), Err(Error::NotInstalled("tiny")));
}
