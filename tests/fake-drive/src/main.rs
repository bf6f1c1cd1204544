use clap::Parser;

/// A loopback stand-in for Google Drive, for tests and demos. Prints its address, then runs.
#[derive(Parser)]
struct Arguments {
    /// 0 picks any free port.
    #[arg(long, default_value_t = 0)]
    port: u16,
}

fn main() -> std::io::Result<()> {
    let drive = fake_drive::FakeDrive::start(Arguments::parse().port)?;
    println!("{}", serde_json::json!({"url": drive.url}));
    loop {
        std::thread::park();
    }
}
