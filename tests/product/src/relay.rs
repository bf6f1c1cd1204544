//! A relay in front of a real server. It notes each request, and can answer in the server's place, or change or cut what
//! passes, for what no server that runs here does by itself.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};

#[derive(Clone, Debug)]
pub struct Request {
    pub method: String,
    pub target: String,
    pub head: String,
    pub size: usize,
}

pub enum Handling {
    Pass,
    /// A status, and header lines that each end with CRLF.
    Answer(u16, String),
    /// Given the answer's body, gives more header lines and another body.
    Rewrite(Box<dyn FnOnce(String) -> (String, String) + Send>),
    /// Passes half of the request's body, runs this, and hangs up.
    Halfway(Box<dyn FnOnce() + Send>),
}

type Rule = Box<dyn FnMut(&Request) -> Handling + Send>;

#[derive(Default)]
struct State {
    requests: Vec<Request>,
    rule: Option<Rule>,
}

pub struct Relay {
    pub url: String,
    state: Arc<Mutex<State>>,
}

impl Relay {
    pub fn to(port: u16) -> Self {
        let (listener, state) = (TcpListener::bind("127.0.0.1:0").unwrap(), Arc::<Mutex<State>>::default());
        let relay = Self { url: format!("http://{}", listener.local_addr().unwrap()), state: Arc::clone(&state) };
        std::thread::spawn(move || {
            for (client, state) in listener.incoming().flatten().map(|client| (client, Arc::clone(&state))) {
                std::thread::spawn(move || relay_one(client, port, &state));
            }
        });
        relay
    }

    pub fn follow(&self, rule: impl FnMut(&Request) -> Handling + Send + 'static) {
        self.state.lock().unwrap().rule = Some(Box::new(rule));
    }

    pub fn pass_all(&self) {
        self.state.lock().unwrap().rule = None;
    }

    /// Those since this was last called.
    pub fn requests(&self) -> Vec<Request> {
        std::mem::take(&mut self.state.lock().unwrap().requests)
    }
}

fn head_from(reader: &mut impl BufRead) -> std::io::Result<String> {
    let mut head = String::new();
    while !head.ends_with("\r\n\r\n") && reader.read_line(&mut head)? > 0 {}
    Ok(head)
}

fn relay_one(mut client: TcpStream, port: u16, state: &Mutex<State>) -> std::io::Result<()> {
    let mut from_client = BufReader::new(client.try_clone()?);
    let head = head_from(&mut from_client)?;
    let size =
        head.lines().find_map(|line| line.to_lowercase().strip_prefix("content-length: ")?.parse().ok()).unwrap_or(0);
    let [method, target] = [0, 1].map(|at| head.split(' ').nth(at).unwrap_or_default().to_owned());
    let (request, mut body) = (Request { method, target, head, size }, vec![0; size]);
    from_client.read_exact(&mut body)?;
    let handling = {
        let mut state = state.lock().unwrap();
        state.requests.push(request.clone());
        state.rule.as_mut().map_or(Handling::Pass, |rule| rule(&request))
    };
    if let Handling::Answer(status, headers) = handling {
        return write!(client, "HTTP/1.1 {status} Said\r\n{headers}Content-Length: 0\r\nConnection: close\r\n\r\n");
    }
    let mut server = TcpStream::connect(("127.0.0.1", port))?;
    // In the older protocol an answer is not in chunks, and ends with its connection.
    server.write_all(request.head.replacen("HTTP/1.1", "HTTP/1.0", 1).as_bytes())?;
    if let Handling::Halfway(then) = handling {
        server.write_all(&body[..size / 2])?;
        then();
        return Ok(());
    }
    server.write_all(&body)?;
    let mut from_server = BufReader::new(server);
    let (head, mut body) = (head_from(&mut from_server)?, Vec::new());
    from_server.read_to_end(&mut body)?;
    let is_kept = |line: &&str| {
        !line.is_empty() && !["content-length:", "connection:"].iter().any(|it| line.to_lowercase().starts_with(it))
    };
    let mut head: String = head.lines().filter(is_kept).map(|line| format!("{line}\r\n")).collect();
    if let Handling::Rewrite(rewrite) = handling {
        let (more, text) = rewrite(String::from_utf8_lossy(&body).into());
        (head, body) = (head + &more, text.into());
    }
    write!(client, "{head}Content-Length: {}\r\nConnection: close\r\n\r\n", body.len())?;
    client.write_all(&body)
}
