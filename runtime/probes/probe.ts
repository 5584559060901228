import type { Recorder } from './recorder';

/** The name under which patched code finds the probes. Jest copies `process` into its sandbox with such symbols. */
export const HOOK = 'beanscope.probe';

/** A change to one file of a library as it is loaded. The file on disk is not touched, and no line moves. */
export interface Patch {
  /** Matches the file's path, written with forward slashes. */
  file: RegExp;
  find: RegExp;
  replacement: string;
}

/** A class of a library that a probe wants to be handed once it is defined. */
export interface Target {
  package: string;
  /** Within the package. */
  file: string;
  className: string;
  /** Called once for each copy of the class; Jest loads a new one for each test file. `realm` is that copy's global object. */
  attach: (prototype: object, recorder: Recorder, realm: object) => void;
}

export interface Probe {
  framework: string;
  targets: Target[];
  /** For a framework that asks for its probe itself: the name that it asks by, and what it gets. */
  offer?: { name: string; make: (recorder: Recorder, realm: object) => unknown };
}

/** Source text that calls a hook by name, and is harmless where the probes are not loaded. */
export function hookCall(name: string, argument: string): string {
  return `globalThis.process?.[Symbol.for('${HOOK}')]?.('${name}', ${argument}, globalThis)`;
}

export function hookName({ package: name, className }: Target): string {
  return `${name}#${className}`;
}

/** A static block works the same in CommonJS, in an ES module and inside whatever a test runner wraps the file in. */
export function patchFor(target: Target): Patch {
  const path = `/${target.package}/${target.file}`.replaceAll('.', '\\.');
  return {
    file: new RegExp(`${path}$`),
    find: new RegExp(`^((?:export )?class ${target.className}\\b[^{]*\\{)`, 'm'),
    replacement: `$1 static { ${hookCall(hookName(target), 'this')}; }`,
  };
}
