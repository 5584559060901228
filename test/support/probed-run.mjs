import { delimiter, dirname, join } from 'node:path';
import { probedEnvironment } from '../../runtime/launch/environment';
import { node24 } from '../editor/rig/editor.mjs';
import { start } from './cli.mjs';
import { root, scratchFolder } from './folders.mjs';
import { readTraces, RUNNERS } from './runner-projects.mjs';

/** Node 24 comes with the editor rig, which is for Linux. */
export const NODES = [['this Node', process.execPath], ...(process.platform === 'linux' ? [['Node 24', node24]] : [])];

const pathFor = (node) => [dirname(node), join(RUNNERS, 'node_modules/.bin'), process.env.PATH].join(delimiter);

export function runPlain(cwd, [command, ...args], node = process.execPath) {
  return start(command, args, { cwd, env: { PATH: pathFor(node) } }).finished;
}

/** In the environment that `beanscope run` gives a command, but the trace is kept and read. */
export async function runProbed(cwd, [command, ...args], node = process.execPath) {
  const scratch = scratchFolder();
  const settings = {
    preload: join(root, 'dist/probe.js'),
    root: cwd,
    traceFolder: join(scratch, 'trace'),
    binFolder: join(scratch, 'bin'),
  };
  const result = await start(command, args, { cwd, env: probedEnvironment({ PATH: pathFor(node) }, settings) }).finished;
  return { result, ...readTraces(settings.traceFolder) };
}
