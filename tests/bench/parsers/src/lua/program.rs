//! Draws Lua as libraries are written: indented, with comments, and mostly names and calls.

use fastrand::Rng;

use crate::forms::expand;

#[rustfmt::skip]
fn forms(letter: char) -> Option<(usize, &'static [&'static str])> {
    Some(match letter {
        // What stands at the top of a file.
        'D' => (1, &[
            "local N = require Q\n",
            "local N, N = N.M, N.M\n",
            "local N = {\n  M = E,\n  M = E,\n  [K] = T,\n}\n\n",
            "--- W W.\n-- @param N W\nfunction N.M(L)\n  B\n  R\nend\n\n",
            "-- W.\nfunction N:M(L)\n  B\nend\n\n",
            "local function N(L)\n  B\n  R\nend\n\n",
            "--[[ W,\nW. ]]\nN.M = function(N, ...)\n  B\n  return N(...)\nend\n\n",
        ]),
        'B' => (1, &["S", "S", "S\nS", "S\nS", "S\nS\nS", "-- W\nS\nS"]),
        'S' => (10, &[
            "local N = E", "local N = E", "local N, N = C", "V = E", "V = E", "V = E -- W",
            "N[#N + 1] = E", "C", "C", "if I then R end",
            "if I then\n  B\nend",
            "if I then\n  B\nelse\n  B\nend",
            "if I then\n  B\nelseif I then\n  S\n  R\nelse\n  error(Q .. N, 2)\nend",
            "X",
        ]),
        'X' => (1, &[
            "for N, N in pairs(V) do\n  B\nend",
            "for _, N in ipairs(V) do\n  B\nend",
            "for i = 1, #N do\n  B\nend",
            "while I do\n  B\n  if I then break end\nend",
            "repeat\n  B\nuntil I",
            "N:M(Q, function(L)\n  B\nend)",
        ]),
        'R' => (2, &["return E", "return N", "return nil, Q", "return"]),
        'I' => (2, &["V", "not V", "V == O", "V ~= nil", "type(N) == Q", "O < O", "#N >= K", "I and I", "I or I"]),
        'E' => (1, &["O", "O", "O", "O", "O", "O", "O", "C", "C", "T", "V or O", "O .. Q .. V", "A"]),
        'A' => (1, &["V + K", "V - K", "V + A", "V * (A)", "V / K", "-V % K", "#N - 1", "N >> K & 0xff"]),
        'O' => (2, &["N", "K", "N", "V", "V", "V", "Q", "Q", "C", "true", "false", "nil"]),
        'V' => (1, &["N", "N", "N", "N", "N.M", "N.M", "self.M", "N[V]", "N[K]", "N.M.M"]),
        'C' => (1, &["N(N)", "N(E)", "N(E, E)", "N.M(E)", "N.M(N, E, O)", "N:M()", "N:M(E)"]),
        'T' => (1, &["{}", "{}", "{ O, O, O }", "{ M = E, M = E }"]),
        'L' => (1, &["", "N", "N", "N, N", "N, N, N"]),
        'N' => (1, &[
            "i", "k", "v", "s", "t", "ok", "err", "res", "name", "path", "value", "line", "args", "index",
            "options", "table", "string", "result", "node", "format", "utils", "default_size", "tostring",
        ]),
        'M' => (1, &[
            "n", "new", "find", "sub", "gsub", "insert", "concat", "name", "type", "match", "close",
            "version", "__index", "is_empty", "read_line", "dependencies",
        ]),
        'K' => (1, &["0", "1", "1", "1", "2", "8", "10", "255", "1024", "0.5"]),
        'Q' => (1, &[
            r#""""#, r#""/""#, r#""table""#, r#""string""#, "'name'", "'%s+'", r#""pl.utils""#,
            r#""^(.-)%s*$""#, r#""\n""#, r#""W""#, r#""W: ""#, "[[W]]",
        ]),
        'W' => (1, &["the name of a file", "cannot be empty", "return a copy of the list", "not found"]),
        _ => return None,
    })
}

pub fn draw(rng: &mut Rng, text: &mut String) {
    expand(forms, "D", 0, rng, text);
}
