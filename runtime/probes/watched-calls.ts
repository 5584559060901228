// Tells a probe when a library's function is entered and left. The calls are written into the function, because a wrapper
// would show in the stack of each error that passes, and would push one of the user's frames out of it.
import { hookCall, type Hook, type Instrument } from './probe';
import type { Recorder } from './recorder';

/** Stands for the result of a call that threw or returned nothing. */
export const NO_RESULT = Symbol('no result');

export type Leave = (result: unknown) => void;

export interface WatchedCall {
  /** Matches the start of the function's first line, after its indentation. */
  header: RegExp;
  /** Expressions in the function's scope, which `enter` is given as a list. */
  sees: string;
  /** Older versions lack it. */
  isOptional?: boolean;
  enter: (seen: never, recorder: Recorder, realm: object) => Leave | undefined;
}

/** The libraries ship as tsc formats them, so a function ends at the next brace with its own indentation. Null if it is not there. */
function withCalls(source: string, hook: string, { header, sees, isOptional }: WatchedCall): string | null {
  const found = new RegExp(`^(( *)${header.source}.*\\{)$([^]*?)^\\2(?=\\})`, 'm').exec(source);
  if (!found) return isOptional ? source : null;
  const [whole, first = '', indent = '', body = ''] = found;
  // The assignment takes its room from the indentation, so that no column in a stack moves.
  const noting = body.replace(/^( *) {3}return (?!;)/gm, (_, spaces: string) => `${spaces}return $r=`);
  const enter = `const $leave = ${hookCall(hook, `[${sees}]`)}; let $r = $leave; try {`;
  const leave = '} finally { $leave?.($r); }';
  return `${source.slice(0, found.index)}${first} ${enter}${noting}${indent}${leave}${source.slice(found.index + whole.length)}`;
}

function hookOf(framework: string, { enter }: WatchedCall): Hook {
  return (seen, recorder, realm) => {
    const leave = recorder.safely(framework, () => enter(seen, recorder, realm));
    if (!leave) return undefined;
    return function left(result: unknown): void {
      recorder.safely(framework, () => {
        leave(result === left ? NO_RESULT : result);
      });
    };
  };
}

/** `files` says which calls each file has. A file that lacks one is left as it is, and the report says so. */
export function watchCalls<Name extends string>(
  framework: string,
  calls: Record<Name, WatchedCall>,
  files: [RegExp, NoInfer<Name>[]][],
): Instrument {
  const loaded: Hook = (isKnown: boolean, recorder) => {
    if (isKnown) recorder.writer.write({ type: 'attach', framework });
    else
      recorder.note(
        `The ${framework} probe does not know the version or build that was loaded, so its instances were not counted.`,
      );
  };
  const hooks = Object.entries<WatchedCall>(calls).map(
    ([name, call]) => [`${framework}.${name}`, hookOf(framework, call)] as const,
  );
  return {
    hooks: { [framework]: loaded, ...Object.fromEntries(hooks) },
    patches: files.map(([file, names]) => ({
      file,
      apply(source) {
        const changed = names.reduce<string | null>(
          (text, name) => text && withCalls(text, `${framework}.${name}`, calls[name]),
          source,
        );
        return `${changed ?? source}\n;${hookCall(framework, String(changed !== null))};`;
      },
    })),
  };
}
