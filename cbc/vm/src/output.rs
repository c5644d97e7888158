//! Writing values: their text, escapes, and the splitting of long lines.

use std::io::{self, Write};

use crate::characters::{control, escaped};
use crate::conventions::{Conventions, Escapes, Splitting};
use crate::fault::Fault;
use crate::instruction::Manner;
use crate::world::World;

const LINE_BREAK: &[u8] = b"\\\n";

#[derive(Default)]
pub struct Output {
    /// Where output goes instead of to the host.
    file: Option<Box<dyn Write>>,
    /// How many characters count towards the length of the line.
    column: usize,
    /// The item being written.
    pub text: Vec<u8>,
}

impl Output {
    /// The most buffer that is kept from one item to the next.
    const KEPT: usize = 1 << 16;

    pub fn flush_file(&mut self) -> io::Result<()> {
        self.file.as_mut().map_or(Ok(()), Write::flush)
    }

    /// Sends output to `file`, or to the host. The file so far should have been flushed.
    pub fn redirect(&mut self, file: Option<Box<dyn Write>>) {
        self.file = file;
    }

    /// Sends the item, breaking lines as `conventions` say.
    pub fn send(
        &mut self,
        is_string: bool,
        conventions: &Conventions,
        world: &mut dyn World,
    ) -> Result<(), Fault> {
        // Keeping the result across the clearing would copy all of a `Fault`, and stall on it.
        self.send_lines(is_string, conventions, world).inspect_err(|_| self.clear())?;
        self.clear();
        Ok(())
    }

    fn clear(&mut self) {
        self.text.clear();
        self.text.shrink_to(Self::KEPT);
    }

    fn send_lines(
        &mut self,
        is_string: bool,
        conventions: &Conventions,
        world: &mut dyn World,
    ) -> Result<(), Fault> {
        let mut write = |bytes: &[u8]| match &mut self.file {
            Some(file) => {
                file.write_all(bytes).map_err(|error| Fault::Host("write the file", error))
            }
            None => world.write(bytes).map_err(Fault::Output),
        };
        let mut width = conventions.line_length;
        if conventions.splitting == Splitting::EachNumber {
            self.column = 0;
            width = width.filter(|_| !is_string);
        }
        let mut sent = 0;
        if let Some(width) = width {
            let last_newline = |bytes: &[u8]| bytes.iter().rposition(|&byte| byte == b'\n');
            let mut at = 0;
            // Each window is one byte more than the line has room for.
            while let Some(window) = self.text[at..].get(..=width.get() - self.column) {
                self.column = 0;
                if let Some(newline) = last_newline(window) {
                    at += newline + 1;
                } else {
                    at += window.len() - 1;
                    write(&self.text[sent..at])?;
                    write(LINE_BREAK)?;
                    sent = at;
                }
            }
            let rest = &self.text[at..];
            self.column = match last_newline(rest) {
                Some(newline) => rest.len() - newline - 1,
                None => self.column + rest.len(),
            };
        }
        write(&self.text[sent..])
    }
}

/// Appends `string` with its escapes replaced by what they stand for.
pub(crate) fn expand(string: &[u8], escapes: Escapes, manner: Manner, out: &mut Vec<u8>) {
    if !string.contains(&b'\\') {
        return out.extend_from_slice(string);
    }
    let meaning: fn(u8) -> Option<u8> = match (escapes, manner) {
        (Escapes::Gnu, Manner::Statement) => return out.extend_from_slice(string),
        (Escapes::Gnu, Manner::Item) => |letter| match letter {
            b'q' => Some(b'"'),
            b'\\' => Some(letter),
            _ => control(letter),
        },
        (Escapes::Cbc, Manner::Statement) => Some,
        (Escapes::Cbc, Manner::Item) => |letter| Some(escaped(letter)),
    };
    let mut bytes = string.iter().copied();
    while let Some(byte) = bytes.next() {
        out.extend(match byte {
            b'\\' if escapes == Escapes::Cbc => bytes.next().map_or(Some(byte), meaning),
            b'\\' => bytes.next().and_then(meaning),
            _ => Some(byte),
        });
    }
}
