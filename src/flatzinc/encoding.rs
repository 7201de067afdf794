//! Turning the bytes of a file, however it was saved, into UTF-8.

use std::borrow::Cow;
use std::io::{self, Read};

/// Reads the start of `input`, without a byte-order mark. UTF-16 and UTF-32 are read whole and
/// converted, so that what is returned and what is left can both be taken for [`decode`].
pub(super) fn read_start(input: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input.take(4).read_to_end(&mut bytes)?;
    // Without a mark, the zeros in the first character tell: FlatZinc begins with an ASCII one.
    let convert = match bytes[..] {
        [0xFF, 0xFE, 0, 0] | [1..=0xFF, 0, 0, 0] => |bytes: &[u8]| utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF] | [0, 0, 0, 1..=0xFF] => |bytes: &[u8]| utf32(bytes, u32::from_be_bytes),
        [0xFF, 0xFE, ..] | [1..=0xFF, 0, ..] => |bytes: &[u8]| utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0xFF, ..] => |bytes: &[u8]| utf16(bytes, u16::from_be_bytes),
        _ => return Ok(without_mark(bytes)),
    };
    input.read_to_end(&mut bytes)?;
    Ok(without_mark(convert(&bytes).into_bytes()))
}

fn without_mark(mut utf8: Vec<u8>) -> Vec<u8> {
    let mark = "\u{feff}".as_bytes();
    utf8.drain(..if utf8.starts_with(mark) { mark.len() } else { 0 });
    utf8
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let characters = char::decode_utf16(bytes.as_chunks().0.iter().copied().map(unit));
    characters.map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let characters = bytes.as_chunks().0.iter().copied().map(unit).map(char::from_u32);
    characters.map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// UTF-8, in which any other byte is taken for Latin-1.
pub(super) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes).map(Cow::Borrowed).unwrap_or_else(|_| {
        let mut text = String::with_capacity(bytes.len());
        for chunk in bytes.utf8_chunks() {
            text += chunk.valid();
            text.extend(chunk.invalid().iter().copied().map(char::from));
        }
        text.into()
    })
}
