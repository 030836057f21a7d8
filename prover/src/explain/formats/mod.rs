//! One writer per format. Each escapes all text, whether the model's or our own.

#[cfg(feature = "cli")]
pub mod coq;
pub mod dot;
pub mod html;
pub mod json;
pub mod latex;
mod latex_letters;
mod style;
pub mod text;
