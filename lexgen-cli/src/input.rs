//! Reading the text that a command is tried on.

use std::io::Read as _;
use std::path::Path;

use lexgen_core::__private::decode_utf16;

use crate::outcome::Failure;

/// The bytes of a file; `-` is standard input.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    let mut bytes: Vec<u8> = Vec::new();
    let outcome = if path == Path::new("-") {
        std::io::stdin().lock().read_to_end(&mut bytes)
    } else {
        std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes))
    };
    outcome.map_err(|cause| Failure::on_file("read", path, &cause))?;
    Ok(bytes)
}

/// The same, as UTF-8 if the file is UTF-16.
pub fn read_text(path: &Path) -> Result<Vec<u8>, Failure> {
    let bytes: Vec<u8> = read_bytes(path)?;
    match decode_utf16(&bytes) {
        Some(text) => text
            .map(String::into_bytes)
            .map_err(|cause| Failure::on_file("read", path, &std::io::Error::other(cause))),
        None => Ok(bytes),
    }
}
