import type { Recorder } from './recorder';

/** The name under which patched code finds the probes. Jest copies `process` into its sandbox with such symbols. */
export const HOOK = 'beanscope.probe';

/** A change to one file of a library as it is loaded. The file on disk is not touched, and no line moves. */
export interface Patch {
  /** Matches the file's path, written with forward slashes. */
  file: RegExp;
  apply: (source: string) => string;
}

/** Answers a call that a patch put into a library. `realm` is the global object of that copy; Jest loads one for each test file. */
export type Hook = (value: never, recorder: Recorder, realm: object) => unknown;

/** Patches, and the hooks that they call by name. */
export interface Instrument {
  patches: Patch[];
  hooks: Record<string, Hook>;
}

export interface Probe {
  framework: string;
  instruments: Instrument[];
  /** Each list has texts that all stand in a bundle with a copy of the library, however it was minified. */
  fingerprints: string[][];
}

/** Source text that calls a hook by name, and is harmless where the probes are not loaded. */
export function hookCall(name: string, argument: string): string {
  return `globalThis.process?.[Symbol.for('${HOOK}')]?.('${name}', ${argument}, globalThis)`;
}

/** Matches files of a package, also where it is installed under an alias that adds a version, such as `awilix-v10`. */
export function filesOf(name: string, files: RegExp): RegExp {
  return new RegExp(`/${name}(?:[-_.]?v?\\d[\\w.]*)?/(?:${files.source})$`);
}
