//! A hub on loopback, which answers as a test tells it to.

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::Arc;
use std::time::Duration;

use coterie_embedding::{Hub, Source};
use parking_lot::Mutex;

#[derive(Clone, Default)]
pub struct Request {
    pub path: String,
    /// Where the range that it asks for starts.
    pub from: usize,
}

pub struct Server {
    pub endpoint: String,
    pub requests: Arc<Mutex<Vec<Request>>>,
}

impl Server {
    pub fn start(answer: impl Fn(&Request, &mut TcpStream) + Send + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let server = Self { endpoint: format!("http://{}/", listener.local_addr().unwrap()), requests: Arc::default() };
        let requests = Arc::clone(&server.requests);
        std::thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let mut request = Request::default();
                for line in BufReader::new(&stream).lines().map_while(Result::ok).take_while(|line| !line.is_empty()) {
                    match line.split([' ', '=', '-']).collect::<Vec<_>>()[..] {
                        ["GET", path, ..] => request.path = path.into(),
                        ["range:", "bytes", from, ..] => request.from = from.parse().unwrap(),
                        _ => {}
                    }
                }
                requests.lock().push(request.clone());
                answer(&request, &mut stream);
            }
        });
        server
    }

    pub fn source(&self) -> Source {
        Source::Hub(Hub { endpoint: self.endpoint.clone(), patience: Duration::from_secs(3600) })
    }

    pub fn paths(&self) -> Vec<String> {
        self.requests.lock().iter().map(|request| request.path.clone()).collect()
    }
}

/// `status` may be followed by headers. `length` is what the answer claims to have.
pub fn send(stream: &mut TcpStream, status: &str, length: usize, body: &[u8]) {
    let head = format!("HTTP/1.1 {status}\r\nconnection: close\r\ncontent-length: {length}\r\n\r\n");
    stream.write_all(&[head.as_bytes(), body].concat()).ok();
}
