#!/usr/bin/env python3
"""Fills corpus/ from the project's tests, examples and manual. The argument is a `cbc`."""

import hashlib
import json
import random
import re
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
# Longer ones are slow, and a change to them seldom matters.
MAX_LENGTH = 3000
VIEWS = ["grammar", "sets", "ll", "states", "table", "parse", "derivation", "machine"]
KINDS = ["lr0", "slr", "lalr", "lr1"]


def texts(*patterns):
    paths = sorted(path for pattern in patterns for path in ROOT.glob(pattern))
    return [path.read_text(errors="replace") for path in paths]


def matches(pattern, *files):
    return [found for text in texts(*files) for found in re.findall(pattern, text, re.M | re.S)]


def cases(folder):
    return matches(r"^=== [^\n]*\n(.*?)(?=^--- |^=== |\Z)", f"tests/{folder}/transcripts/*.txt")


def compiled(program):
    """Without its first line, and without positions, so that damage falls where it matters."""
    command = [sys.argv[1], "--sandbox", "--compile", "-", "-o", "-"]
    text = subprocess.run(command, input=program.encode(), capture_output=True).stdout
    return re.sub(rb"@\d+:\d+ ", b"", text.partition(b"\n")[2])


def keep(target, seeds):
    folder = HERE / "corpus" / target
    folder.mkdir(parents=True, exist_ok=True)
    for seed in (seed if isinstance(seed, bytes) else seed.encode() for seed in seeds if len(seed) <= MAX_LENGTH):
        (folder / hashlib.sha1(seed).hexdigest()).write_bytes(seed)


programs = texts("tests/cbc/programs/*.b", "examples/*.b") + cases("cbc")
programs += matches(r"^```cbc\n(.*?)^```", "docs/*.md")
keep("cbc", programs)
keep("compiled", filter(None, map(compiled, programs)))
keep("gnu", texts("tests/gnu/programs/*.bc") + cases("gnu"))
keep("dc", texts("tests/dc/programs/*.dc") + cases("dc"))
formats = [found for text in programs for found in re.findall(r'format\("(.*?)"', text)]
keep("format", [text + "\n" + "3456789"[: text.count("%")] for text in formats])
for seed in range(200):
    keep("typed", [random.Random(seed).randbytes(200)])

notation = texts("examples/grammars/*.rxg", "tests/toolkit/study/**/*.rxg")
rust = ["tests/toolkit/*/*.rs", "docs/*.md"]
notation += matches(r"^(?:regex_grammar::)?grammar! \{\n(.*?)^\}", *rust)
notation += texts("tests/toolkit/wrong/*.rs")
yacc = texts("examples/grammars/*.y", "tests/toolkit/yacc/*.y") + matches(r"^```yacc\n(.*?)^```", "docs/*.md")
folders = ["examples/grammars", "tests/toolkit/study/*"]
textbook = texts(*(f"{folder}/*.{it}" for folder in folders for it in ["txt", "bnf", "ebnf"]))
for literal in matches(r'"(?:[^"\\\n]|\\[n"\\])*"', "regex-grammar/cli/tests/**/*.rs", "regex-grammar/study/src/page/examples.rs"):
    text = json.loads(literal, strict=False)
    if "%%" in text:
        yacc.append(text)
    elif re.search(r"pub \w+.* = ", text):
        notation.append(text)
    elif re.search("->|::=|→", text):
        textbook.append(text)
keep("notation", notation)
keep("yacc", yacc)
keep("textbook", textbook)

requests = []
for index, grammar in enumerate(notation + yacc + textbook):
    request = {"grammar": grammar, "views": VIEWS[index % 8 :][:3], "kind": KINDS[index % 4]}
    request |= {"name": "a.rs", "module": None, "form": None, "textbook": index % 3 == 0}
    requests.append(json.dumps(request, ensure_ascii=False))
keep("requests", requests)
