//! Draws C-BC functions and statements.

use fastrand::Rng;

use crate::forms::expand;

fn forms(letter: char) -> Option<(usize, &'static [&'static str])> {
    Some(match letter {
        'C' => (
            1,
            &[
                "S",
                "define N(N, N) {\nauto N, N[]\nSSSreturn (E)\n}\n",
                "define complex N(complex N, number *N) {\nnumber N;\nSSreturn E\n}\n",
                "galois N[], *N\n",
            ],
        ),
        'S' => (
            7,
            &[
                "P = E\n",
                "P = E\n",
                "P += E;\n",
                "N(E, E)\n",
                "P++\n",
                "<- \"so far: \", E, E\n",
                "if (R) break\n",
                "if (R) {\nSS}\n",
                "if (R) {\nS} else {\nS}\n",
                "while (R) S",
                "for (N = 0; N < E; N++) {\nSSS}\n",
                "do {\nSS} while (R)\n",
            ],
        ),
        'R' => (2, &["E < E", "E == E", "R && E >= E", "!N || E != E"]),
        'P' => (2, &["N", "N", "N", "N[E]", "*N"]),
        'E' => (1, &["O", "O", "O", "E + O", "E - O", "E * O", "O / O", "O ^ O", "E % O"]),
        'O' => (2, &["N", "K", "N", "N", "N", "K", "K", "P", "(E)", "N(E)", "- N", "(R ? E : E)"]),
        'N' => (1, &["i", "j", "n", "x", "y", "sum", "term", "count", "scale", "row_length"]),
        'K' => (1, &["0", "1", "2", "10", "255", "3.14159", "1000000"]),
        _ => return None,
    })
}

pub fn draw(rng: &mut Rng, text: &mut String) {
    expand(forms, "C", 0, rng, text);
}
