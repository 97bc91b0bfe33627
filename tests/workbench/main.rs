//! The workbench's server, asked as a browser would and as no browser should.

mod desk;
mod guards;
mod sequences;
mod week;
mod workspace;

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

const EXAMPLE: [&str; 3] = ["examples/orders.csv", "--plant", "examples/plant.toml"];

/// A `duely open` of the test's own.
struct Server {
    child: Child,
    /// Its address and port.
    host: String,
    token: String,
    /// Its workspace, unless the test has its own.
    folder: Option<TempDir>,
}

#[derive(Debug)]
struct Answer {
    status: u16,
    head: String,
    body: Vec<u8>,
}

fn open() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_duely"));
    command.args(["open", "--no-browser"]);
    command
}

/// A command that edits the desk.
fn edit(name: &str, mut fields: Value) -> Value {
    (fields["do"], fields["edit"]) = ("edit".into(), name.into());
    fields
}

/// The request that drops some `files`, each a name and its content, and its body.
fn drop_request(revision: u64, files: &[(&str, &[u8])]) -> (String, Vec<u8>) {
    let listed: Value =
        files.iter().map(|(name, bytes)| json!([name, bytes.len(), null])).collect();
    let listed: String = listed.to_string().bytes().map(|byte| format!("%{byte:02X}")).collect();
    let body = files.iter().flat_map(|(_, bytes)| bytes.iter().copied()).collect();
    (format!("POST /api/drop?revision={revision}&files={listed}"), body)
}

impl Server {
    fn start(args: &[&str]) -> Self {
        let folder = TempDir::new().unwrap();
        let mut server = Self::in_workspace(folder.path(), args);
        server.folder = Some(folder);
        server
    }

    fn in_workspace(folder: &Path, args: &[&str]) -> Self {
        Self::spawn(open().arg("--workspace").arg(folder).args(args))
    }

    fn spawn(command: &mut Command) -> Self {
        let child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let mut server = Self { child, host: String::new(), token: String::new(), folder: None };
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

    fn revision(&self) -> u64 {
        self.ask("GET /api/pulse", "").json()["revision"].as_u64().unwrap()
    }

    /// Asks for a method and a route at the latest revision.
    fn ask_now(&self, method: &str, route: &str, body: impl AsRef<[u8]>) -> Answer {
        self.ask(&format!("{method} /api/{route}?revision={}", self.revision()), body)
    }

    #[track_caller]
    fn get(&self, route: &str) -> Value {
        self.ask_now("GET", route, "").json()
    }

    fn download(&self, kind: &str) -> Answer {
        self.ask_now("GET", &format!("download/{kind}"), "")
    }

    fn run(&self, command: Value) -> Answer {
        self.ask_now("POST", "command", command.to_string())
    }

    fn drop_file(&self, name: &str, content: impl AsRef<[u8]>) -> Answer {
        let (request, body) = drop_request(self.revision(), &[(name, content.as_ref())]);
        self.ask(&request, body)
    }

    /// The same for a file that must be taken. Gives the desk.
    #[track_caller]
    fn give(&self, name: &str, content: impl AsRef<[u8]>) -> Value {
        self.drop_file(name, content).json()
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
