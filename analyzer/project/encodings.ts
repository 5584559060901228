// Bytes to text. A mark or a declaration decides where there is one; otherwise the bytes themselves do.
import { isUtf8 } from 'node:buffer';
import { guessCodePage, decodedAs } from './code-pages';

/** How many bytes at the start of a file tell what kind it is. */
const SAMPLE = 8192;
const XML_DECLARATION = /^\s*<\?xml\s[^>]*?\bencoding\s*=\s*["']([\w.:-]+)["']/;
const IN_PAIRS = /gb|big5|jis|euc|9[3-5]\d|31j/;
/** Java's names that the Encoding Standard lacks. */
const JAVA_NAMES = new Map([
  ['cp936', 'gbk'],
  ['ms936', 'gbk'],
  ['cp932', 'shift_jis'],
  ['ms950', 'big5'],
  ['ms949', 'euc-kr'],
]);

/** Source is mostly ASCII, so in UTF-16 every other byte is mostly zero, and in UTF-32 three of four are. */
function wideEncodingOf(bytes: Buffer): { width: 2 | 4; isBigEndian: boolean } | null {
  const sample = bytes.subarray(0, SAMPLE);
  const mark = sample.toString('hex', 0, 4);
  if (mark === 'fffe0000' || mark === '0000feff') return { width: 4, isBigEndian: mark === '0000feff' };
  if (mark.startsWith('fffe') || mark.startsWith('feff')) return { width: 2, isBigEndian: mark.startsWith('fe') };
  if (!sample.includes(0)) return null;
  let [even, odd] = [0, 0];
  for (let at = 0; at + 1 < sample.length; at += 2) {
    even += Number(sample[at] === 0);
    odd += Number(sample[at + 1] === 0);
  }
  const [few, many] = [Math.min(even, odd), Math.max(even, odd)];
  return many > sample.length / 32 && few < many / 4 ? { width: 2, isBigEndian: even > odd } : null;
}

function decodeWide(bytes: Buffer, width: 2 | 4, isBigEndian: boolean): string {
  const units = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % width)));
  if (width === 2) return (isBigEndian ? units.swap16() : units).toString('utf16le');
  let text = '';
  for (let at = 0; at < units.length; at += 4) {
    const point = isBigEndian ? units.readUInt32BE(at) : units.readUInt32LE(at);
    text += point > 0x10ffff ? '\ufffd' : String.fromCodePoint(point);
  }
  return text;
}

function decodeAsDeclared(bytes: Buffer): string | null {
  const name = XML_DECLARATION.exec(bytes.toString('latin1', 0, 200))?.[1]?.toLowerCase();
  if (name === undefined || /^(?:utf|ucs|unicode)/.test(name)) return null;
  // A file that is saved anew as UTF-8 often keeps its old declaration. Only a few pairs of bytes are valid UTF-8 by chance.
  if (isUtf8(bytes) && (!IN_PAIRS.test(name) || /[\u0800-\uffff]/.test(bytes.toString()))) return null;
  return decodedAs(JAVA_NAMES.get(name) ?? name.replace(/^iso8859_/, 'iso-8859-'), bytes);
}

/** A string or comment may hold a control character now and then. One byte in ten of a video or an archive is one. */
function isBinary(sample: string): boolean {
  // eslint-disable-next-line no-control-regex -- These are what it looks for.
  const controls = sample.match(/[\0-\x08\x0e-\x19\x1c-\x1f]/g)?.length ?? 0;
  return controls > 8 && controls > sample.length / 100;
}

/** A file's text without its byte-order mark, or null if it is no text. */
export function decode(bytes: Buffer): string | null {
  const wide = wideEncodingOf(bytes);
  if (wide) {
    const text = decodeWide(bytes, wide.width, wide.isBigEndian).replace(/^\ufeff/, '');
    return isBinary(text.slice(0, SAMPLE)) ? null : text;
  }
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return bytes.toString('utf8', 3);
  const declared = bytes[0] === 0x3c ? decodeAsDeclared(bytes) : null;
  if (declared !== null) return declared;
  if (!isUtf8(bytes)) return isBinary(bytes.toString('latin1', 0, SAMPLE)) ? null : guessCodePage(bytes);
  const text = bytes.toString();
  return text.includes('\0') && isBinary(text.slice(0, SAMPLE)) ? null : text;
}
