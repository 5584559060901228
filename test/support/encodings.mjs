// The ways in which people's editors save a text.

/** Node only decodes legacy code pages, so the table for encoding is made by decoding every pair of bytes. */
export function encode(text, encoding) {
  const table = new Map();
  const decoder = new TextDecoder(encoding);
  const note = (...bytes) => {
    const character = decoder.decode(Buffer.from(bytes), { stream: true }) + decoder.decode();
    if (character.length === 1 && !table.has(character)) table.set(character, bytes);
  };
  for (let lead = 0; lead < 256; lead++) note(lead);
  for (let lead = 0x81; lead < 255; lead++) for (let trail = 0x40; trail < 255; trail++) note(lead, trail);
  return Buffer.concat([...text].map((character) => Buffer.from(table.get(character))));
}

const utf16 = (text) => Buffer.from(text, 'utf16le');

/** Those that can hold any text. */
export const SAVED_AS = {
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16': (text) => utf16(`\ufeff${text}`),
  'UTF-16 BE': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 without a mark': utf16,
  'UTF-16 BE without a mark': (text) => utf16(text).swap16(),
  'UTF-32': (text) => Buffer.from(Uint32Array.from(`\ufeff${text}`, (each) => each.codePointAt(0)).buffer),
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  CR: (text) => Buffer.from(text.replaceAll('\n', '\r')),
};
