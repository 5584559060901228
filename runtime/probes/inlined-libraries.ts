// No patch reaches a library that a bundler has copied into the user's own file. The report must then say why it has no counts.
import { readFileSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { PROBES } from './index';
import { textOf } from './patches';
import type { Recorder } from './recorder';

/** The smallest of the libraries is larger than this, even minified. */
const SMALLEST_BUNDLE = 8000;

// Taken now, because tests mock fs.
const [read, stat] = [readFileSync, statSync];

/** `source` is left out where the loader does not show it. */
export function noteInlinedLibraries(file: unknown, source: unknown, recorder: Recorder): void {
  if (typeof file !== 'string' || file.includes('node_modules') || !/\.[cm]?js(?:\?|$)/.test(file) || file.startsWith('data:'))
    return;
  try {
    const path = file.startsWith('file:') ? fileURLToPath(file) : file;
    const size = (source as { length?: number } | null | undefined)?.length ?? stat(path).size;
    if (size < SMALLEST_BUNDLE || path.startsWith(__dirname)) return;
    const text = textOf(source ?? read(path));
    for (const { framework, fingerprints } of PROBES) {
      if (fingerprints.some((parts) => parts.every((part) => text.includes(part)))) {
        recorder.note(
          `${recorder.relative(path) ?? path} is a bundle that inlines ${framework}. No probe can attach there, so what that copy built was not counted. Leave ${framework} external to the bundle, or run the tests on the source.`,
        );
      }
    }
  } catch {
    // A module that exists only in a runner's memory.
  }
}
