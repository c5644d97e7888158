//! The server, spoken to without a browser.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::sync::mpsc;

use serde_json::{Value, json};

use crate::run;
use crate::server::Server;

/// The status and the body. `head` is the request's line and headers.
fn send(server: &Server, head: &str, body: &str) -> (u16, String) {
    let mut stream = TcpStream::connect(&server.host).unwrap();
    let (head, length) = (head.replace('\n', "\r\n"), body.len());
    let request = format!("{head}\r\nConnection: close\r\nContent-Length: {length}\r\n\r\n{body}");
    stream.write_all(request.as_bytes()).unwrap();
    let mut response = String::new();
    stream.read_to_string(&mut response).unwrap();
    (response[9..12].parse().unwrap(), response.split_once("\r\n\r\n").unwrap().1.to_owned())
}

fn get(server: &Server, path: &str) -> (u16, String) {
    send(server, &format!("GET {path} HTTP/1.1\nHost: {}", server.host), "")
}

fn ask(server: &Server, asker: &str, request: &str) -> (u16, String) {
    send(server, &format!("POST /answer?{asker} HTTP/1.1\nHost: {}", server.host), request)
}

fn small() -> String {
    json!({ "grammar": "pub S = \"a\" S | 1;", "views": ["table"] }).to_string()
}

/// Each of 20,000 equations has all the later ones in its closure and its FIRST.
fn endless() -> String {
    let rules = (0..20_000).map(|n| format!("a{n}: a{0} T{n} | T{n} a{0};\n", n + 1));
    let tokens: String = (0..20_000).map(|n| format!(" T{n}")).collect();
    let grammar = format!("%token{tokens}\n%%\n{}a20000: ;", rules.collect::<String>());
    json!({ "grammar": grammar, "views": ["states"] }).to_string()
}

#[test]
fn it_serves_the_page_and_its_answers_and_no_file() {
    let server = Server::new(&["examples/grammars/hopkins.rxg"]);
    assert!(server.host.starts_with("127.0.0.1:"));
    assert!(get(&server, "/").1.contains("Loosest operator first"));
    assert_eq!(get(&server, "/page.js"), (200, regex_grammar_study::page::SCRIPT.to_owned()));
    let answer = regex_grammar_study::page::answer(&small()).unwrap();
    assert_eq!(ask(&server, "", &small()), (200, answer));
    for path in ["/README.md", "/examples/grammars/hopkins.rxg", "/docs/../README.md"] {
        assert_eq!(get(&server, path).0, 404, "{path}");
    }
    assert_eq!(get(&server, "/answer").0, 405);
}

#[test]
fn other_hosts_and_origins_are_refused() {
    let server = Server::new(&[]);
    let (ours, port) = (&server.host, server.host.split_once(':').unwrap().1);
    let cases = [
        (format!("Host: {ours}\nOrigin: http://{ours}"), 200),
        (format!("Host: localhost:{port}\nOrigin: http://localhost:{port}"), 200),
        (format!("Host: other.invalid:{port}"), 403),
        (format!("Host: other.invalid:{port}\nOrigin: http://other.invalid:{port}"), 403),
        (format!("Host: localhost.other.invalid:{port}"), 403),
        ("Host: localhost".to_owned(), 403),
        (format!("Host: {ours}\nOrigin: http://other.invalid"), 403),
        (format!("Host: {ours}\nOrigin: http://127.0.0.1:1"), 403),
        (format!("Host: {ours}\nOrigin: null"), 403),
        ("Accept: */*".to_owned(), 400),
    ];
    for (headers, status) in cases {
        for line in ["GET /", "POST /answer"] {
            let head = format!("{line} HTTP/1.1\n{headers}");
            assert_eq!(send(&server, &head, &small()).0, status, "{head}");
        }
    }
}

#[test]
fn wrong_and_long_requests_are_refused() {
    let server = Server::new(&[]);
    for request in ["", "{", r#"{"grammar": "", "views": ["none"]}"#] {
        assert_eq!(ask(&server, "", request).0, 400, "{request}");
    }
    let (status, reason) = ask(&server, "", &(small() + &" ".repeat(2 << 20)));
    assert_eq!((status, reason.as_str()), (413, "The grammar is too long: the limit is 2 MiB."));
    let (status, answer) = ask(&server, "", r#"{"grammar": "pub S = T;", "views": []}"#);
    let answer: Value = serde_json::from_str(&answer).unwrap();
    assert_eq!((status, &answer["problems"][0]["place"]), (200, &json!([8, 9])));
}

#[test]
fn work_that_takes_too_long_is_stopped() {
    let (status, reason) = ask(&Server::new(&["--time-limit", "1"]), "", &endless());
    assert_eq!(status, 422);
    assert!(reason.starts_with("This took more than 1 s"), "{reason}");
}

/// Sends endless requests at once, and sees one of them give way. Whichever is left, it then ends.
fn assert_one_gives_way(askers: &[&str]) {
    let (server, request) = (Server::new(&["--time-limit", "600"]), endless());
    let (sender, statuses) = mpsc::channel();
    std::thread::scope(|scope| {
        for asker in askers {
            scope.spawn(|| sender.send(ask(&server, asker, &request).0).unwrap());
        }
        assert_eq!(statuses.recv(), Ok(409));
        askers.iter().for_each(|asker| assert_eq!(ask(&server, asker, &small()).0, 200));
    });
    assert_eq!(Vec::from_iter(statuses.try_iter()), vec![409; askers.len() - 1]);
}

#[test]
fn a_page_has_one_request_at_work_and_the_server_four() {
    assert_one_gives_way(&["a", "a"]);
    assert_one_gives_way(&["a", "b", "c", "d", "e"]);
}

#[test]
fn a_missing_file_or_a_taken_port_is_an_error() {
    assert_eq!(run(&["serve", "no-such-file"]).status, 2);
    let server = Server::new(&[]);
    let output = run(&["serve", "--port", server.host.split_once(':').unwrap().1]);
    assert_eq!(output.status, 2);
    assert!(output.stderr.starts_with("error: cannot serve: "), "{}", output.stderr);
}
