//! Reading values from standard input, or from the file that stands in for it.

use std::io::{self, ErrorKind};

use c_bc_number::Error;

use crate::characters;
use crate::fault::Fault;
use crate::value::Value;
use crate::world::{Lines, World};

/// A line, and how much of it has been read.
#[derive(Default)]
struct Line {
    text: Vec<u8>,
    read: usize,
    /// How many lines have been here.
    count: usize,
}

#[derive(Default)]
pub(crate) struct Input {
    standard: Line,
    file: Option<(Line, File)>,
}

type File = Box<dyn Lines>;

impl Input {
    pub fn take_unread(&mut self) -> Vec<u8> {
        let Line { text, read, count } = &mut self.standard;
        *count = count.saturating_sub(usize::from(*read < text.len()));
        text.split_off(*read)
    }

    pub fn take_lines_read(&mut self) -> usize {
        std::mem::take(&mut self.standard.count)
    }

    /// Takes input from `file`, or from the host.
    pub fn redirect(&mut self, file: Option<File>) {
        self.file = file.map(|file| (Line::default(), file));
    }

    /// Drops the character that ended a number.
    pub fn skip_character(&mut self) {
        let line = &mut self.standard;
        line.read = line.text.len().min(line.read + 1);
    }

    pub fn reader<'a>(&'a mut self, world: &'a mut dyn World) -> Reader<'a> {
        match &mut self.file {
            Some((line, file)) => Reader { line, file: Some(file), world },
            None => Reader { line: &mut self.standard, file: None, world },
        }
    }
}

pub(crate) struct Reader<'a> {
    line: &'a mut Line,
    file: Option<&'a mut File>,
    world: &'a mut dyn World,
}

impl Reader<'_> {
    /// What is left of the line, or else the next one. It is empty only at the end of the input.
    fn rest(&mut self) -> Result<&[u8], Fault> {
        let line = &mut *self.line;
        if line.read == line.text.len() {
            line.text.clear();
            line.read = 0;
            let read = match &mut self.file {
                // A flush that fails will fail again, and be reported, at a later write.
                Some(file) => file.next_line(&mut line.text, &mut || _ = self.world.flush()),
                None => self.world.read_line(&mut line.text),
            };
            read.map_err(fault)?;
            line.count += usize::from(!line.text.is_empty());
        }
        Ok(&line.text[line.read..])
    }

    /// Takes the next byte if it is `wanted`. A backslash at the end of a line joins the next to it.
    fn take_if(&mut self, wanted: impl Fn(u8) -> bool) -> Result<Option<u8>, Fault> {
        while self.rest()? == b"\\\n" {
            self.line.read += 2;
        }
        let byte = self.line.text.get(self.line.read).copied().filter(|&byte| wanted(byte));
        self.line.read += usize::from(byte.is_some());
        Ok(byte)
    }

    fn skip_space(&mut self) -> Result<(), Fault> {
        while self.take_if(|byte| byte.is_ascii_whitespace())?.is_some() {}
        Ok(())
    }

    /// Takes a sign and digits below `radix`, or nothing but white space if no number is next.
    /// The digits may be `signed`. Letters come as capitals, so that none is an exponent's `e`.
    pub fn numeral(&mut self, radix: u32, signed: bool) -> Result<Option<(bool, Vec<u8>)>, Fault> {
        let is_digit = |byte: u8| char::from(byte).is_digit(radix);
        self.skip_space()?;
        let rest = &self.line.text[self.line.read..];
        let unsigned = rest.strip_prefix(b"-").or(rest.strip_prefix(b"+")).unwrap_or(rest);
        let digits = unsigned.strip_prefix(b".").unwrap_or(unsigned);
        if !digits.first().is_some_and(|&byte| is_digit(byte)) {
            return Ok(None);
        }
        let negative = self.take_if(|byte| matches!(byte, b'-' | b'+'))? == Some(b'-');
        let (mut digits, mut pointed) = (Vec::new(), false);
        while let Some(byte) = self.take_if(|byte| is_digit(byte) || (byte == b'.' && !pointed))? {
            pointed |= byte == b'.';
            digits.push(byte.to_ascii_uppercase());
            if signed && byte != b'.' {
                digits.extend(self.take_if(|byte| byte == b'\'')?);
            }
        }
        Ok(Some((negative, digits)))
    }

    /// Takes a Galois constant and gives what stands between its dollar signs, or takes nothing but
    /// white space. A second `$` closes it, unless that follows a blank and begins another.
    pub fn galois_digits(&mut self) -> Result<Option<Vec<u8>>, Fault> {
        let is_blank = |byte: u8| matches!(byte, b' ' | b'\t');
        self.skip_space()?;
        let begins_constant =
            |text: &[u8]| matches!(text, [b'$', digit, ..] if digit.is_ascii_hexdigit());
        if !begins_constant(&self.line.text[self.line.read..]) {
            return Ok(None);
        }
        self.line.read += 1;
        let mut digits = Vec::new();
        while let Some(byte) = self.take_if(|byte| byte.is_ascii_hexdigit() || is_blank(byte))? {
            digits.push(byte);
        }
        let apart = digits.last().copied().is_some_and(is_blank);
        if !(apart && begins_constant(&self.line.text[self.line.read..])) {
            self.take_if(|byte| byte == b'$')?;
        }
        Ok(Some(digits))
    }

    /// Takes the rest of the line, and gives it without its newline.
    pub fn string(&mut self) -> Result<Option<Value>, Fault> {
        let rest = self.rest()?;
        let mut text = rest.strip_suffix(b"\n").unwrap_or(rest).to_vec();
        characters::close(&mut text);
        let string = (!rest.is_empty()).then(|| Value::string(text));
        self.line.read = self.line.text.len();
        Ok(string)
    }
}

fn fault(error: io::Error) -> Fault {
    match error.kind() {
        ErrorKind::Interrupted => Error::Interrupted.into(),
        _ => Fault::Host("read the input", error),
    }
}
