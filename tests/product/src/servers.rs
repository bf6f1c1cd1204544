//! Real WebDAV and S3 servers on loopback, each serving a folder. `scripts/prepare --tests` installs them.

use std::net::{TcpListener, TcpStream};

use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::Mutex;
use std::sync::atomic::{AtomicU16, Ordering};

use md5::{Digest, Md5};

pub const USER: &str = "ada-the-user";
pub const SECRET: &str = "pässwort wíth spaces";
pub const S3_SECRET: &str = "s3cr3t/with+signs";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Program {
    RcloneWebDav,
    RcloneS3,
    /// With digest authentication.
    Apache,
    Minio,
}

impl Program {
    fn path(self) -> Option<PathBuf> {
        let home = std::env::home_dir().unwrap_or_default().join(".cache");
        let installed = std::env::var_os("XDG_CACHE_HOME").map_or(home, PathBuf::from).join("coterie/servers");
        let path = match self {
            Self::RcloneWebDav | Self::RcloneS3 => installed.join("rclone/bin/rclone"),
            Self::Minio => installed.join("minio/bin/minio"),
            Self::Apache => "/usr/sbin/apache2".into(),
        };
        (cfg!(unix) && path.exists()).then_some(path)
    }

    /// Says that the test is skipped if not. Where micromamba is there to install it, a missing server is a failure.
    pub fn is_installed(self) -> bool {
        if self.path().is_none() {
            assert!(
                Command::new("micromamba").arg("--version").output().is_err(),
                "Run scripts/prepare --tests, to install {self:?}."
            );
            // The test harness hides what `eprintln!` writes.
            std::io::Write::write_all(
                &mut std::io::stderr(),
                format!("Skipped: {self:?} is not installed, and needs micromamba.\n").as_bytes(),
            )
            .ok();
        }
        self.path().is_some()
    }

    pub fn is_s3(self) -> bool {
        matches!(self, Self::RcloneS3 | Self::Minio)
    }

    pub fn secret(self) -> &'static str {
        if self.is_s3() { S3_SECRET } else { SECRET }
    }
}

pub struct Server {
    pub program: Program,
    pub port: u16,
    root: PathBuf,
    /// More arguments for rclone, or more lines for Apache.
    more: Vec<String>,
    child: Mutex<Option<Child>>,
}

/// Below those that the system hands out, so that it is still free when a server is started again.
fn free_port() -> u16 {
    static NEXT: AtomicU16 = AtomicU16::new(0);
    let ports = std::iter::repeat_with(|| {
        12_000 + (std::process::id() % 100) as u16 * 200 + NEXT.fetch_add(1, Ordering::Relaxed) % 200
    });
    ports.take(200).find(|port| TcpListener::bind(("127.0.0.1", *port)).is_ok()).unwrap()
}

impl Server {
    /// It serves `root/served`, in which each folder is a bucket.
    pub fn start(program: Program, root: &Path, more: &[&str]) -> Self {
        std::fs::create_dir_all(root.join("served")).unwrap();
        let more = more.iter().map(|it| it.to_string()).collect();
        let server = Self { program, port: free_port(), root: root.into(), more, child: Mutex::default() };
        server.start_again();
        server
    }

    pub fn url(&self) -> String {
        format!("http://127.0.0.1:{}", self.port)
    }

    pub fn start_again(&self) {
        self.start_with(&self.more);
    }

    /// With these in place of what more it was first given.
    pub fn restart_with(&self, more: &[&str]) {
        self.kill();
        self.start_with(&Vec::from_iter(more.iter().map(|it| it.to_string())));
    }

    fn start_with(&self, more: &[String]) {
        let (mut command, address) = (Command::new(self.program.path().unwrap()), format!("127.0.0.1:{}", self.port));
        let (served, rclone) =
            (self.root.join("served"), ["--config", "/dev/null", "--dir-cache-time", "0s", "--addr", &address]);
        match self.program {
            Program::RcloneWebDav => command
                .args(["serve", "webdav"])
                .arg(served)
                .args(rclone)
                .args(["--user", USER, "--pass", SECRET])
                .args(more),
            Program::RcloneS3 => command
                .args(["serve", "s3"])
                .arg(served)
                .args(rclone)
                .args(["--auth-key", &format!("{USER},{S3_SECRET}")])
                .args(more),
            Program::Minio => (command
                .arg("server")
                .arg(served)
                .args(["--address", &address, "--quiet", "--certs-dir"])
                .arg(self.root.join("certs")))
            .envs([("MINIO_UPDATE", "off"), ("MINIO_BROWSER", "off"), ("MINIO_CALLHOME_ENABLE", "off")])
            .envs([("MINIO_ROOT_USER", USER), ("MINIO_ROOT_PASSWORD", S3_SECRET), ("MINIO_SITE_REGION", "us-east-1")]),
            Program::Apache => self.set_up_apache(&mut command, &address, more),
        };
        let child = command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        *self.child.lock().unwrap() = Some(child);
        let is_ready = || match self.program {
            Program::Minio => {
                reqwest::blocking::get(self.url() + "/minio/health/cluster").is_ok_and(|it| it.status() == 200)
            }
            _ => TcpStream::connect(&address).is_ok(),
        };
        let is_up = (0..3000).inspect(|_| std::thread::sleep(std::time::Duration::from_millis(20))).any(|_| is_ready());
        assert!(is_up, "{:?} did not start", self.program);
    }

    fn set_up_apache<'a>(&self, command: &'a mut Command, address: &str, more: &[String]) -> &'a mut Command {
        let (own, served) = (self.root.join("apache"), self.root.join("served"));
        std::fs::create_dir_all(&own).unwrap();
        std::fs::write(
            own.join("users"),
            format!("{USER}:files:{}\n", hex::encode(Md5::digest(format!("{USER}:files:{SECRET}")))),
        )
        .unwrap();
        let modules = "mpm_event authn_core authn_file authz_core authz_user auth_digest dav dav_fs".split(' ');
        let modules: String =
            modules.map(|it| format!("LoadModule {it}_module /usr/lib/apache2/modules/mod_{it}.so\n")).collect();
        let (own_path, served, more) = (own.display(), served.display(), more.join("\n"));
        let config = format!(
            "{modules}ServerRoot {own_path}\nServerName localhost\nListen {address}\nPidFile pid\nErrorLog log\nDefaultRuntimeDir .\n\
             DavLockDB locks\nDocumentRoot {served}\n<Directory {served}>\nDav On\nAuthType Digest\nAuthName files\n\
             AuthUserFile users\nRequire valid-user\n{more}\n</Directory>\n"
        );
        std::fs::write(own.join("httpd.conf"), config).unwrap();
        #[cfg(unix)]
        run_as_nobody(command, &self.root);
        command.args(["-X", "-f"]).arg(own.join("httpd.conf"))
    }

    /// At once, as a power cut would.
    pub fn kill(&self) {
        if let Some(mut child) = self.child.lock().unwrap().take() {
            child.kill().and_then(|()| child.wait()).unwrap();
        }
        if self.program == Program::Apache {
            let leftovers = std::fs::read_dir(self.root.join("apache")).unwrap().flatten();
            leftovers.filter(|it| it.file_name() != "log").for_each(|it| drop(std::fs::remove_file(it.path())));
        }
    }
}

/// Apache will not serve as root.
#[cfg(unix)]
fn run_as_nobody(command: &mut Command, root: &Path) {
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    use std::os::unix::process::CommandExt;

    const NOBODY: u32 = 65534;
    if root.metadata().unwrap().uid() == 0 {
        let inside = ["served", "apache"].into_iter().flat_map(|it| walkdir::WalkDir::new(root.join(it))).flatten();
        for folder in inside.filter(|it| it.file_type().is_dir()).map(|it| it.into_path()).chain([root.into()]) {
            std::fs::set_permissions(folder, PermissionsExt::from_mode(0o777)).unwrap();
        }
        command.uid(NOBODY).gid(NOBODY);
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.kill();
    }
}
