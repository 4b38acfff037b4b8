//! Flex's backslash escapes.

use crate::flex::input::Input;

/// Takes one byte, or one escape. Returns `None` at the end of the line.
pub(super) fn byte(input: &mut Input<'_>) -> Option<u8> {
    input.peek(0).filter(|&byte| byte != b'\n')?;
    let first = input.bump()?;
    let Some(letter) = input.peek(0).filter(|&next| first == b'\\' && next != b'\n') else {
        return Some(first);
    };
    if matches!(letter, b'0'..=b'7') {
        return Some(number(input, 8, 3));
    }
    input.skip(1);
    Some(match letter {
        b'x' => number(input, 16, 2),
        b'X' => {
            // Flex consumes the digits and ignores them.
            number(input, 16, 2);
            letter
        }
        b'a' => 0x07,
        b'b' => 0x08,
        b't' => b'\t',
        b'n' => b'\n',
        b'v' => 0x0b,
        b'f' => 0x0c,
        b'r' => b'\r',
        _ => letter,
    })
}

/// Takes up to `max_digits` digits. No digits give 0, and a value over 255 wraps.
fn number(input: &mut Input<'_>, radix: u8, max_digits: usize) -> u8 {
    let mut value = 0_u8;
    for _ in 0..max_digits {
        let digit = input.peek(0).and_then(|byte| char::from(byte).to_digit(radix.into()));
        let Some(digit) = digit else { break };
        value = value.wrapping_mul(radix).wrapping_add(digit as u8);
        input.skip(1);
    }
    value
}
