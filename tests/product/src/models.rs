//! A model server on loopback whose answers a test scripts, down to the byte.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};

use serde_json::{Value, json};

use crate::Device;

pub enum Answer {
    Says(String),
    Calls(&'static str, Value),
    /// A status, with any further header lines, and a body. The connection then closes.
    Raw(&'static str, String),
    /// Says this much, and then nothing until the client goes away.
    Stalls(&'static str),
}

pub fn says(text: &str) -> Answer {
    Answer::Says(text.into())
}

pub fn chunk(delta: Value, finish: Option<&str>) -> String {
    format!("data: {}\n\n", json!({"choices": [{"delta": delta, "finish_reason": finish}]}))
}

pub struct Models {
    pub url: String,
    /// Each request's key and body, apart from listings of models.
    requests: Arc<Mutex<Vec<(String, Value)>>>,
}

fn read_request(stream: &TcpStream) -> Option<(String, Value)> {
    let mut reader = BufReader::new(stream);
    let head: Vec<String> = (&mut reader).lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
    let header = |name: &str| head.iter().find_map(|line| line.strip_prefix(name));
    let mut body = vec![0; header("content-length: ")?.parse().ok()?];
    reader.read_exact(&mut body).ok()?;
    Some((header("authorization: Bearer ").unwrap_or_default().into(), serde_json::from_slice(&body).ok()?))
}

fn write_answer(mut stream: TcpStream, answer: Answer) -> std::io::Result<()> {
    let end = format!(
        "data: {}\n\ndata: [DONE]\n\n",
        json!({"choices": [], "usage": {"prompt_tokens": 7, "completion_tokens": 3}})
    );
    let (status, body) = match &answer {
        Answer::Says(text) => ("200 OK", chunk(json!({"content": text}), Some("stop")) + &end),
        Answer::Calls(name, arguments) => {
            let call =
                json!({"index": 0, "id": "call", "function": {"name": name, "arguments": arguments.to_string()}});
            ("200 OK", chunk(json!({"tool_calls": [call]}), Some("tool_calls")) + &end)
        }
        Answer::Raw(status, body) => (*status, body.clone()),
        Answer::Stalls(text) => ("200 OK", chunk(json!({"content": text}), None)),
    };
    write!(stream, "HTTP/1.1 {status}\r\nconnection: close\r\n\r\n{body}")?;
    if let Answer::Stalls(_) = answer { stream.read(&mut [0]).map(drop) } else { Ok(()) }
}

impl Models {
    /// `script` is given each request's body, as text.
    pub fn start(script: impl Fn(&str) -> Answer + Send + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let models = Self { url: format!("http://{}/v1", listener.local_addr().unwrap()), requests: Arc::default() };
        let requests = Arc::clone(&models.requests);
        std::thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let request = read_request(&stream);
                let listing = || Answer::Raw("200 OK", json!({"data": [{"id": "small"}]}).to_string());
                let answer = request.as_ref().map_or_else(listing, |(_, body)| script(&body.to_string()));
                requests.lock().unwrap().extend(request);
                std::thread::spawn(move || write_answer(stream, answer));
            }
        });
        models
    }

    /// Makes this the person's usual provider, with the key `sk-secret-of-<name>`.
    pub fn serve(&self, person: &Device) -> &Self {
        person.call(
            "provider.add",
            json!({"name": "Test", "api": "openai", "url": self.url, "key": format!("sk-secret-of-{}", person.name)}),
        );
        person.call("settings.set", json!({"key": "model", "value": "small"}));
        self
    }

    /// Adds it as the provider `Hosted`. Its address reaches this machine, and is not one that counts as local.
    pub fn host(&self, person: &Device) -> &Self {
        person.call(
            "provider.add",
            json!({"name": "Hosted", "api": "openai", "url": self.url.replace("127.0.0.1", "0.0.0.0")}),
        );
        self
    }

    /// The requests since the last call.
    pub fn take(&self) -> Vec<(String, Value)> {
        std::mem::take(&mut self.requests.lock().unwrap())
    }

    pub fn take_text(&self) -> String {
        self.take().iter().map(|(_, body)| body.to_string()).collect()
    }
}

impl Device {
    /// Also waits for what follows the reply.
    #[track_caller]
    pub fn ask(&self, args: Value) -> Value {
        let answer = self.call("chat.send", args);
        self.app.finish_chores();
        answer
    }
}
