//! Telling code from comments and quotations, one byte at a time. Both formats may have comments.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Context {
    #[default]
    Code,
    /// After a `/`, which may open a comment.
    Slash,
    /// After `%` or `//`.
    LineComment,
    /// After `/*`.
    BlockComment,
    /// The same, just after a `*`.
    Star,
    /// Inside a string or a quoted name, which this byte will close.
    Quoted(u8),
    /// The same, just after a backslash.
    Escaped(u8),
}

impl Context {
    /// Moves past `byte`, and says whether that is a part of a comment. The `/` that opens one
    /// shows as such only with the next byte.
    #[inline]
    pub(super) fn advance(&mut self, byte: u8) -> bool {
        let was_star = *self == Self::Star;
        *self = match (*self, byte) {
            (Self::Slash, b'*') => Self::BlockComment,
            (Self::Slash, b'/') | (Self::Code | Self::Slash, b'%') => Self::LineComment,
            (Self::Code, b'/') => Self::Slash,
            (Self::Code | Self::Slash, b'"' | b'\'') => Self::Quoted(byte),
            (Self::Code | Self::Slash, _) | (Self::LineComment, b'\n' | b'\r') => Self::Code,
            (Self::LineComment, _) => Self::LineComment,
            (Self::Star, b'/') => Self::Code,
            (Self::BlockComment | Self::Star, b'*') => Self::Star,
            (Self::BlockComment | Self::Star, _) => Self::BlockComment,
            (Self::Quoted(quote), b'\\') => Self::Escaped(quote),
            (Self::Quoted(quote), _) if byte == quote => Self::Code,
            (Self::Quoted(quote) | Self::Escaped(quote), _) => Self::Quoted(quote),
        };
        was_star || matches!(self, Self::LineComment | Self::BlockComment | Self::Star)
    }
}

/// What stands in for a byte of a comment, so that lines and columns stay as they are.
#[inline]
pub(super) fn blank(byte: u8) -> Option<u8> {
    match byte {
        b'\r' | b'\n' => Some(byte),
        0x80..=0xBF => None,
        _ => Some(b' '),
    }
}

/// Replaces the comments in `text` by spaces.
pub(super) fn blank_out(text: &mut Vec<u8>) {
    let (mut context, mut length) = (Context::Code, 0);
    for position in 0..text.len() {
        let (byte, follows_slash) = (text[position], context == Context::Slash);
        let is_comment = context.advance(byte);
        if is_comment && follows_slash && byte != b'%' {
            text[length - 1] = b' ';
        }
        if let Some(kept) = if is_comment { blank(byte) } else { Some(byte) } {
            text[length] = kept;
            length += 1;
        }
    }
    text.truncate(length);
}
