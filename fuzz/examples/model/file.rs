//! Taking a model file apart into its sections, and putting one together with a true length and checksum.

/// The magic and the version, which the length and the checksum follow.
const OPENING: &[u8] = b"\x89RHETOR\n\x01\0\0\0";
const HEADER_BYTES: usize = OPENING.len() + 8;

/// A name and its bytes.
pub type Section = [Vec<u8>; 2];

/// Takes a number in LEB128 off `rest`.
pub fn take_number(rest: &mut &[u8]) -> Option<u32> {
    let digits = rest.split_off(..=rest.iter().take(5).position(|&byte| byte < 0x80)?)?;
    Some(digits.iter().rev().fold(0, |value, &byte| value << 7 | u32::from(byte & 0x7f)))
}

pub fn number(mut value: u32) -> Vec<u8> {
    let mut bytes = Vec::new();
    while value >= 0x80 {
        bytes.push(value as u8 | 0x80);
        value >>= 7;
    }
    bytes.push(value as u8);
    bytes
}

/// The sections up to the first that is broken.
pub fn sections(file: &[u8]) -> Vec<Section> {
    let mut rest = file.get(HEADER_BYTES..).unwrap_or_default();
    let mut part = || {
        let length = take_number(&mut rest)? as usize;
        rest.split_off(..length).map(<[u8]>::to_vec)
    };
    std::iter::from_fn(|| Some([part()?, part()?])).collect()
}

pub fn joined(sections: &[Section]) -> Vec<u8> {
    let mut file = [OPENING, &[0; 8]].concat();
    for part in sections.as_flattened() {
        file.extend(number(part.len() as u32));
        file.extend_from_slice(part);
    }
    repaired(&file)
}

pub fn repaired(file: &[u8]) -> Vec<u8> {
    let Some((header, body)) = file.split_at_checked(HEADER_BYTES) else { return file.to_vec() };
    let numbers = [body.len() as u32, crc32fast::hash(body)].map(u32::to_le_bytes);
    [&header[..OPENING.len()], numbers.as_flattened(), body].concat()
}
