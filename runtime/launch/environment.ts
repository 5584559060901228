import { mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { BIN_VARIABLE, preloadOption, ROOT_VARIABLE, TRACE_VARIABLE } from '../probes/environment';

export interface ProbeSettings {
  /** The bundle to load into each Node process. */
  preload: string;
  root: string;
  traceFolder: string;
  /** Where the `node` stand-in goes. */
  binFolder: string;
}

const shellQuoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

/**
 * A package script that sets NODE_OPTIONS itself drops the probe without a sign. This `node`, first on PATH,
 * puts it back and then becomes the next `node` on PATH.
 */
function nodeStandIn(option: string, { root, traceFolder, binFolder }: ProbeSettings): string {
  return `#!/bin/sh
option=${shellQuoted(option)}
case "$NODE_OPTIONS" in *"$option"*) ;; *) export NODE_OPTIONS="$option $NODE_OPTIONS" ;; esac
[ -n "$${TRACE_VARIABLE}" ] || export ${TRACE_VARIABLE}=${shellQuoted(traceFolder)} ${ROOT_VARIABLE}=${shellQuoted(root)}
here=${shellQuoted(binFolder)}
rest=":$PATH:"
rest=\${rest##*":$here:"}
set -f
IFS=:
for folder in $rest; do
  [ -f "$folder/node" ] && [ -x "$folder/node" ] && exec "$folder/node" "$@"
done
echo 'node: command not found' >&2
exit 127
`;
}

/** The user's environment with the probes added to it, never in place of anything. */
export function probedEnvironment(base: NodeJS.ProcessEnv, settings: ProbeSettings): NodeJS.ProcessEnv {
  const option = preloadOption(settings.preload);
  const env: NodeJS.ProcessEnv = {
    ...base,
    NODE_OPTIONS: `${option} ${base.NODE_OPTIONS ?? ''}`.trim(),
    [TRACE_VARIABLE]: settings.traceFolder,
    [ROOT_VARIABLE]: settings.root,
  };
  mkdirSync(settings.traceFolder, { recursive: true });
  if (process.platform !== 'win32') {
    mkdirSync(settings.binFolder, { recursive: true });
    writeFileSync(join(settings.binFolder, 'node'), nodeStandIn(option, settings), { mode: 0o755 });
    env[BIN_VARIABLE] = settings.binFolder;
    env.PATH = `${settings.binFolder}${delimiter}${base.PATH ?? ''}`;
  }
  return env;
}
