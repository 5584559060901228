// Text that is not UTF-8 and does not say what it is. In GBK and Shift JIS the second byte of a character can be `\` or `{`,
// so a wrong choice changes the code, and not only how a name is spelled.

/** How many runs of bytes above ASCII are weighed. */
const SAMPLED_RUNS = 2000;
/** A run, with the ASCII character on each side of it. */
const RUN = /(?<=([^]?))[\u0080-\uffff]{1,200}(?=([^]?))/g;
const WORD_PART = /^(?:\p{Lu}*\p{Ll}*|\p{Lu}+ß\p{Lu}*|\p{Ll}+\p{Lu}\p{Ll}+)$/u;

/** Null if the bytes are not valid in that encoding, or if it is unknown. */
export function decodedAs(encoding: string, bytes: Buffer): string | null {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    // Unless it streams, Node 20 decodes Windows-1252 as ISO 8859-1.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return null;
  }
}

/** In the West, letters above ASCII come alone or in pairs inside words, and signs come alone. */
function readsAsWestern(before: string, run: string, after: string): boolean {
  if (run.length > 3) return /^(.)\1+$/.test(run);
  const touchesWord = /[a-z]/i.test(before + after);
  if (!/^\p{L}+$/u.test(run)) return run.length === 1 || /^[«“‘„¿¡\u00a0]?\p{L}?[»”’…\u00a0]$/u.test(run);
  if (run.length === 1) return touchesWord || after < '@';
  return touchesWord && WORD_PART.test(/[a-z]/i.test(before) ? before + run : run);
}

function isWestern(text: string): boolean {
  let [runs, likely] = [0, 0];
  for (const { 0: run, 1: before = '', 2: after = '' } of text.matchAll(RUN)) {
    likely += Number(readsAsWestern(before, run, after));
    if (++runs === SAMPLED_RUNS) break;
  }
  return likely > runs * 0.7;
}

/** The share of the characters above ASCII that match. */
function shareOf(pattern: RegExp, text: string): number {
  const foreign = text.replace(/[^\u0080-\uffff]+/g, '');
  return (foreign.match(pattern)?.length ?? 0) / foreign.length;
}

/** Most Japanese and Korean is also valid GBK, so those come first, and must show their own script. */
const EASTERN: [encoding: string, fits: (text: string) => boolean][] = [
  ['shift_jis', (text) => shareOf(/[\u3041-\u30ff]/g, text) > 0.25],
  ['euc-kr', (text) => /[가-힣]{2} [가-힣]{2}/.test(text) && shareOf(/[가-힣]/g, text) > 0.95],
  ['gb18030', (text) => shareOf(/[\ue000-\uf8ff]/g, text) < 0.5],
];

export function guessCodePage(bytes: Buffer): string {
  const utf8 = bytes.toString();
  // A few stray bytes, as pasting or cutting leaves them, do not make a file another encoding.
  if (shareOf(/\ufffd/g, utf8) < 0.2) return utf8;
  const western = decodedAs('windows-1252', bytes) ?? bytes.toString('latin1');
  if (isWestern(western)) return western;
  for (const [encoding, fits] of EASTERN) {
    const text = decodedAs(encoding, bytes);
    if (text !== null && fits(text)) return text;
  }
  const cyrillic = /[À-ÿ]{4}/.test(western) ? decodedAs('windows-1251', bytes) : null;
  return cyrillic !== null && shareOf(/[А-яЁё]/g, cyrillic) > 0.9 ? cyrillic : western;
}
