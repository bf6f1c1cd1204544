//! The loopback listener to which the browser comes back.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, ErrorKind, Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::time::{Duration, Instant};

use crate::{Error, Result};

const PATIENCE: Duration = Duration::from_secs(600);
const AT_ONCE: Duration = Duration::from_secs(2);
const PAGE: &str = "<!doctype html><meta charset=utf-8><title>Coterie</title>\
    <p style='font:16px system-ui;margin:20vh auto;text-align:center'>You can close this page and go back to Coterie.";

pub(crate) struct Redirect(TcpListener);

impl Redirect {
    pub fn listen() -> Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
        listener.set_nonblocking(true)?;
        Ok(Self(listener))
    }

    pub fn url(&self) -> Result<String> {
        Ok(format!("http://{}", self.0.local_addr()?))
    }

    /// The query of the first request that carries `state`. Others, from any page or program, are turned away.
    pub fn wait(
        &self,
        state: &str,
        cancelled: &dyn Fn() -> bool,
        if_slow: impl FnOnce(),
    ) -> Result<HashMap<String, String>> {
        let (start, mut if_slow) = (Instant::now(), Some(if_slow));
        while start.elapsed() < PATIENCE && !cancelled() {
            if let Some(tell) = if_slow.take_if(|_| start.elapsed() > AT_ONCE) {
                tell();
            }
            match self.0.accept() {
                Ok((stream, _)) => {
                    if let Ok(Some(query)) = answer(&stream, state) {
                        return Ok(query);
                    }
                }
                Err(error) if error.kind() == ErrorKind::WouldBlock => std::thread::sleep(Duration::from_millis(10)),
                Err(error) => return Err(error.into()),
            }
        }
        Err(Error::Cancelled)
    }
}

fn answer(mut stream: &TcpStream, state: &str) -> std::io::Result<Option<HashMap<String, String>>> {
    stream.set_nonblocking(false)?;
    // Browsers open spare connections and send nothing on them.
    stream.set_read_timeout(Some(Duration::from_secs(2)))?;
    let head: Vec<String> = BufReader::new(stream.take(64 << 10))
        .lines()
        .map_while(Result::ok)
        .take_while(|line| !line.is_empty())
        .collect();
    let query = head.first().and_then(|line| line.split(' ').nth(1)?.split_once('?')).unwrap_or_default().1;
    let query: HashMap<String, String> = url::form_urlencoded::parse(query.as_bytes()).into_owned().collect();
    let is_ours = query.get("state").is_some_and(|given| given == state);
    let (status, page) = if is_ours { ("200 OK", PAGE) } else { ("404 Not Found", "") };
    // The answer counts even if the browser has already gone.
    write!(
        stream,
        "HTTP/1.1 {status}\r\nContent-Type: text/html\r\nContent-Length: {}\r\nConnection: close\r\n\r\n{page}",
        page.len()
    )
    .ok();
    Ok(is_ours.then_some(query))
}
