//! Errors and warnings as plain data, which stand without the sources that they speak of.

mod error;
mod location;
mod message;
mod render;
mod setting;

pub use error::Error;
pub use location::{Edit, Fix, Label, Location};
pub use message::{Message, Severity};
