// Hands a probe a class of a library once it is defined.
import { hookCall, type Hook, type Instrument } from './probe';
import type { Recorder } from './recorder';

export interface ClassTarget {
  framework: string;
  file: RegExp;
  className: string;
  /** Called once for each copy of the class. */
  attach: (prototype: object, recorder: Recorder, realm: object) => void;
}

function instrument(
  { framework, file, className, attach }: ClassTarget,
  apply: (source: string, hook: string) => string,
): Instrument {
  const name = `${framework}#${className}`;
  const attached = new WeakSet<object>();
  const hook: Hook = (value: unknown, recorder, realm) => {
    if (typeof value !== 'function' || attached.has(value)) return;
    attached.add(value);
    recorder.safely(framework, () => {
      attach(value.prototype as object, recorder, realm);
    });
  };
  return { patches: [{ file, apply: (source) => apply(source, name) }], hooks: { [name]: hook } };
}

/** For a class that keeps its name. A static block works the same in every module format. */
export function namedClass(target: ClassTarget): Instrument {
  const header = new RegExp(`\\bclass _?${target.className}(?: extends [\\w$.]+)? ?\\{`);
  return instrument(target, (source, hook) => source.replace(header, `$& static { ${hookCall(hook, 'this')}; }`));
}

/** For a class that may be minified or compiled to a function, in a file that also has the text `member`. */
export function exportedClass(target: ClassTarget, member: string): Instrument {
  const { className } = target;
  return instrument(target, (source, hook) => {
    if (!source.includes(member)) return source;
    const local = new RegExp(`[{,] ?([\\w$]+) as ${className}[ ,}]`).exec(source)?.[1] ?? className;
    const value = `typeof ${local} === 'function' ? ${local} : typeof module === 'object' && module.exports.${className}`;
    return `${source}\n;${hookCall(hook, value)};`;
  });
}
