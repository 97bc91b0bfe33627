//! The workbench's server, asked as a browser would and as no browser should.

mod desk;
mod guards;

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

use serde_json::Value;

/// A `duely open` of the test's own.
struct Server {
    child: Child,
    /// Its address and port.
    host: String,
    token: String,
}

#[derive(Debug)]
struct Answer {
    status: u16,
    head: String,
    body: Vec<u8>,
}

impl Server {
    fn start(args: &[&str]) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_duely"));
        command
            .args(["open", "--no-browser"])
            .args(args)
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let mut server =
            Self { child: command.spawn().unwrap(), host: String::new(), token: String::new() };
        let url =
            BufReader::new(server.child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let (host, token) = url.strip_prefix("http://").unwrap().split_once("/?token=").unwrap();
        (server.host, server.token) = (host.into(), token.into());
        server
    }

    fn cookie(&self) -> String {
        format!("Cookie: duely-{}={}", self.host.split_once(':').unwrap().1, self.token)
    }

    /// Sends a method and a path with exactly these headers.
    fn send(&self, request: &str, headers: &[&str], body: &[u8]) -> Answer {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        let headers: String = headers.iter().map(|header| format!("{header}\r\n")).collect();
        let head = format!("{request} HTTP/1.1\r\nConnection: close\r\n{headers}\r\n");
        stream.write_all(&[head.as_bytes(), body].concat()).unwrap();
        let mut bytes = Vec::new();
        stream.read_to_end(&mut bytes).unwrap();
        let split = bytes.windows(4).position(|window| window == b"\r\n\r\n").unwrap();
        let head = String::from_utf8(bytes[..split].into()).unwrap();
        Answer { status: head[9..12].parse().unwrap(), head, body: bytes[split + 4..].into() }
    }

    /// The same, as the page would.
    fn ask(&self, request: &str, body: impl AsRef<[u8]>) -> Answer {
        let (host, length) =
            (format!("Host: {}", self.host), format!("Content-Length: {}", body.as_ref().len()));
        self.send(
            request,
            &[&host, &self.cookie(), &length, "Content-Type: application/json"],
            body.as_ref(),
        )
    }

    #[track_caller]
    fn get(&self, route: &str) -> Value {
        self.ask(&format!("GET /api/{route}"), "").json()
    }

    #[track_caller]
    fn give(&self, role: &str, name: &str, content: impl AsRef<[u8]>) -> Value {
        self.ask(&format!("PUT /api/files/{role}?name={name}"), content).json()
    }

    #[track_caller]
    fn choose(&self, edit: impl FnOnce(&mut Value)) {
        let mut choices = self.get("desk")["choices"].take();
        edit(&mut choices);
        self.ask("PUT /api/desk", choices.to_string()).json();
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.child.kill().unwrap();
        self.child.wait().unwrap();
    }
}

impl Answer {
    fn text(&self) -> String {
        String::from_utf8_lossy(&self.body).into()
    }

    #[track_caller]
    fn json(&self) -> Value {
        assert_eq!(self.status, 200, "{}", self.text());
        serde_json::from_slice(&self.body).unwrap()
    }
}
