//! The manual page and shell completions, made from the same description as `--help`.

use clap::CommandFactory;

use super::arguments::Arguments;

pub(super) const BANNER: &str = concat!(
    "cbc ",
    env!("CARGO_PKG_VERSION"),
    ", as bc. Type `quit` to leave, or start it with -q.\n"
);

/// The text that the options ask for in place of running anything.
pub(super) fn requested(arguments: &Arguments) -> Option<Vec<u8>> {
    let mut text = Vec::new();
    if arguments.man {
        clap_mangen::Man::new(Arguments::command()).render(&mut text).ok()?;
    } else {
        clap_complete::generate(
            arguments.completions?,
            &mut Arguments::command(),
            "cbc",
            &mut text,
        );
    }
    Some(text)
}
