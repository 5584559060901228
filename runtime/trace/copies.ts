// Tells which trace files are copies of others. Names and process ids repeat between machines, so only the content can.
import { createHash } from 'node:crypto';
import { entryOf } from '../../analyzer/model/collections';
import { Lines } from './lines';

/** The header and the first event, whose times differ between any two processes but by rare chance. */
const OPENING = 2;

/** Of the first `most` whole lines, however they are encoded and ended. */
async function digestOf(file: string, most: number): Promise<{ hash: string; lines: number }> {
  const hash = createHash('sha1');
  let lines = 0;
  for await (const batch of new Lines(file).added()) {
    const taken = batch.flatMap((line) => (line?.trim() ? `${line.trim()}\n` : [])).slice(0, most - lines);
    hash.update(taken.join(''));
    lines += taken.length;
    if (lines >= most) break;
  }
  return { hash: hash.digest('hex'), lines };
}

async function copiesAmong(files: string[]): Promise<string[]> {
  const digests = [];
  for (const file of files) digests.push({ file, ...(await digestOf(file, Infinity)) });
  const originals: typeof digests = [];
  const copies: string[] = [];
  for (const each of digests.sort((a, b) => b.lines - a.lines)) {
    let isCopy = false;
    for (const original of originals)
      isCopy ||= each.hash === (original.lines === each.lines ? original : await digestOf(original.file, each.lines)).hash;
    if (isCopy) copies.push(each.file);
    else originals.push(each);
  }
  return copies;
}

/** The files whose lines are all those of another, or its first ones. */
export async function copiesIn(files: string[]): Promise<Set<string>> {
  const alike = new Map<string, string[]>();
  for (const file of files) {
    // The reader names a file that cannot be read.
    const opening = await digestOf(file, OPENING).catch(() => null);
    if (opening?.lines === OPENING) entryOf(alike, opening.hash, () => []).push(file);
  }
  const copies = new Set<string>();
  for (const group of alike.values()) if (group.length > 1) for (const file of await copiesAmong(group)) copies.add(file);
  return copies;
}
