//! `serve`: the workbench, for a browser on this machine alone.
//!
//! There are three addresses, and none names a file: the page, its script, and the answers.

pub mod worker;

use std::io::{self, IsTerminal, Read};
use std::net::{Ipv4Addr, TcpListener};
use std::time::{Duration, Instant};

use oxhttp::Server;
use oxhttp::model::header::{self, HeaderName};
use oxhttp::model::{Body, Method, Request, Response, StatusCode};
use regex_grammar_study::{Source, page};

use crate::options::Serve;
use worker::{Failure, Workers};

/// Always the same if it is free, so that a link still works another day.
const USUAL_PORT: u16 = 7878;
const MAX_REQUEST: usize = 2 << 20;
const MAX_CONNECTIONS: usize = 64;
/// For the body of a request to arrive.
const PATIENCE: Duration = Duration::from_secs(10);
/// Longer than a browser keeps a spare connection. `oxhttp` closes one by writing an error to it,
/// which the browser would take as the answer to its next request.
const MAX_SILENCE: Duration = Duration::from_secs(360);
/// A link can hold anyone's grammar. It is escaped, and could do nothing even if it were not.
const POLICY: &str = "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

struct Site {
    port: u16,
    page: String,
    workers: Workers,
}

/// Returns only if it fails.
pub fn run(options: &Serve, source: Option<&Source>) -> io::Result<()> {
    let port = match options.port {
        Some(port) => free_port(port)?,
        None => free_port(USUAL_PORT).or_else(|_| free_port(0))?,
    };
    let page = page::workbench(source, options.module.as_deref());
    let site = Site { port, page, workers: Workers::new(options.time_limit)? };
    let server = Server::new(move |request| site.respond(request))
        .bind((Ipv4Addr::LOCALHOST, port))
        .with_global_timeout(MAX_SILENCE)
        .with_max_concurrent_connections(MAX_CONNECTIONS)
        .spawn()?;
    let address = format!("http://127.0.0.1:{port}/");
    crate::files::print(&format!("The workbench is at {address}\nPress Ctrl-C to stop it.\n"))?;
    if !options.no_open && io::stdout().is_terminal() {
        // The address has been printed, so a machine with no browser loses nothing.
        let _ = open::that_detached(address);
    }
    server.join()
}

/// `oxhttp` does not say which port it was given for 0.
fn free_port(port: u16) -> io::Result<u16> {
    Ok(TcpListener::bind((Ipv4Addr::LOCALHOST, port))?.local_addr()?.port())
}

impl Site {
    fn respond(&self, request: &mut Request<Body>) -> Response<Body> {
        if !self.is_ours(request) {
            return refusal(StatusCode::FORBIDDEN, "Only the workbench's own page may ask.");
        }
        match (request.method(), request.uri().path()) {
            (&Method::GET, "/") => response(StatusCode::OK, "text/html", self.page.clone()),
            (&Method::GET, "/page.js") => response(StatusCode::OK, "text/javascript", page::SCRIPT),
            (&Method::POST, "/answer") => self.answer(request),
            (_, "/" | "/page.js" | "/answer") => {
                refusal(StatusCode::METHOD_NOT_ALLOWED, "That method is not for this address.")
            }
            _ => refusal(StatusCode::NOT_FOUND, "There is nothing at this address."),
        }
    }

    /// Another `Host` is someone's name that has been pointed at this machine, and another `Origin`
    /// is someone's page.
    fn is_ours(&self, request: &Request<Body>) -> bool {
        let all = |name: HeaderName| request.headers().get_all(name).into_iter();
        let Some(host) = request.uri().authority().map(|it| it.as_str()) else { return false };
        let (name, port) = host.split_once(':').unwrap_or((host, "80"));
        ["127.0.0.1", "localhost"].contains(&name)
            && port == self.port.to_string()
            && all(header::HOST).eq([host])
            && all(header::ORIGIN).all(|origin| *origin == format!("http://{host}"))
    }

    fn answer(&self, request: &mut Request<Body>) -> Response<Body> {
        let question = match read(request.body_mut()) {
            Ok(question) => question,
            Err((status, reason)) => return refusal(status, &reason),
        };
        let asker = request.uri().query().unwrap_or_default();
        match self.workers.answer(asker, &question) {
            Ok(answer) => response(StatusCode::OK, "application/json", answer),
            Err(failure) => {
                let status = match failure {
                    Failure::BadRequest(_) => StatusCode::BAD_REQUEST,
                    Failure::Replaced => StatusCode::CONFLICT,
                    Failure::TooSlow(_) | Failure::TooLong => StatusCode::UNPROCESSABLE_ENTITY,
                    Failure::Broken(_) => StatusCode::INTERNAL_SERVER_ERROR,
                };
                refusal(status, &failure.to_string())
            }
        }
    }
}

fn read(body: &mut Body) -> Result<Vec<u8>, (StatusCode, String)> {
    let (start, mut bytes, mut piece) = (Instant::now(), Vec::new(), [0; 1 << 14]);
    while bytes.len() <= MAX_REQUEST {
        match body.read(&mut piece) {
            _ if start.elapsed() > PATIENCE => {
                return Err((
                    StatusCode::REQUEST_TIMEOUT,
                    "The request came too slowly.".to_owned(),
                ));
            }
            Ok(0) => return Ok(bytes),
            Ok(count) => bytes.extend(&piece[..count]),
            Err(error) => return Err((StatusCode::BAD_REQUEST, error.to_string())),
        }
    }
    let reason = format!("The grammar is too long: the limit is {} MiB.", MAX_REQUEST >> 20);
    Err((StatusCode::PAYLOAD_TOO_LARGE, reason))
}

fn refusal(status: StatusCode, reason: &str) -> Response<Body> {
    response(status, "text/plain", reason.to_owned())
}

fn response(status: StatusCode, kind: &str, body: impl Into<Body>) -> Response<Body> {
    Response::builder()
        .status(status)
        .header(header::CONTENT_TYPE, format!("{kind}; charset=utf-8"))
        .header(header::CONTENT_SECURITY_POLICY, POLICY)
        .header(header::X_CONTENT_TYPE_OPTIONS, "nosniff")
        .header(header::CACHE_CONTROL, "no-store")
        .header("cross-origin-resource-policy", "same-origin")
        .body(body.into())
        .expect("the headers are well formed")
}
