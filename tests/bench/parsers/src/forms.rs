//! Draws programs from forms, in which each capital letter stands for one of its own forms.

use fastrand::Rng;

/// The forms of a letter, and how many of them, at the front, lead soon to an end.
pub type Forms = fn(char) -> Option<(usize, &'static [&'static str])>;

/// Past this depth, only the forms at the front are drawn.
const DEEP: usize = 8;

/// Appends a text of the given form. Its lines are indented as the line that it begins in.
pub fn expand(forms: Forms, form: &str, depth: usize, rng: &mut Rng, text: &mut String) {
    let line = &text[text.rfind('\n').map_or(0, |at| at + 1)..];
    let indent = line.len() - line.trim_start().len();
    for letter in form.chars() {
        match forms(letter) {
            Some((shallow, all)) => {
                let choices = if depth < DEEP { all } else { &all[..shallow] };
                expand(forms, choices[rng.usize(..choices.len())], depth + 1, rng, text);
            }
            None => text.push(letter),
        }
        if letter == '\n' {
            text.extend(std::iter::repeat_n(' ', indent));
        }
    }
}
