import { readFileSync, statSync } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { causeOf } from '../model/words';
import { decode } from './encodings';

/** Far above any source that people write; what is larger is generated or no text at all. */
export const LARGEST_FILE = 5 * 1024 * 1024;

/** The system's own words, without the absolute path that would make a report differ between machines. */
export function causeOfReading(error: unknown): string {
  const { errno = 0 } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno)?.[1] ?? causeOf(error);
}

function bytesOf(file: string): Buffer {
  try {
    const stats = statSync(file);
    if (!stats.isFile()) throw new Error('it is not a regular file');
    if (stats.size > LARGEST_FILE) throw new Error(`it is larger than ${LARGEST_FILE / 1024 / 1024} MB`);
    return readFileSync(file);
  } catch (error) {
    throw new Error(causeOfReading(error), { cause: error });
  }
}

/** A file's text as an editor shows it, whatever its encoding. */
export function readText(file: string): string {
  const text = decode(bytesOf(file));
  if (text === null) throw new Error('it is not text');
  return text;
}
