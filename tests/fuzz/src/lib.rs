//! What the fuzz targets share.

#[cfg(feature = "calculator")]
pub mod calculator;
#[cfg(feature = "toolkit")]
pub mod toolkit;
pub mod watch;
#[cfg(feature = "calculator")]
pub mod words;
