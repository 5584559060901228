import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { root } from './folders.mjs';

export const CLI = join(root, 'dist/cli.js');

/** `finished` resolves to the exit code and the output. */
export function start(command, args, { cwd = root, env = {} } = {}) {
  const inherited = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(?:VITEST|NODE_ENV|FORCE_COLOR|npm_)/.test(name)),
  );
  const child = spawn(command, args, { cwd, env: { ...inherited, NO_COLOR: '1', ...env }, stdio: ['ignore', 'pipe', 'pipe'] });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const finished = new Promise((resolve, reject) =>
    child.on('error', reject).on('close', (code) => resolve({ code, ...output })),
  );
  return { child, output, finished };
}

export function beanscope(args, options) {
  return start(process.execPath, [CLI, ...args], options).finished;
}

/** Runs a command under `beanscope run`. `created` sums the instances by class or token, and `output` is the command's own. */
export async function observe(folder, command, options) {
  const { code, stdout, stderr } = await beanscope(['run', '--dir', folder, '--format', 'json', '--', ...command], options);
  const report = JSON.parse(stdout);
  const total = (field) => {
    const sums = {};
    for (const { id, className, name, external } of report.beans) {
      if (!external && report.instances?.[id])
        sums[className ?? name] = (sums[className ?? name] ?? 0) + report.instances[id][field];
    }
    return sums;
  };
  return { code, report, output: stderr, created: total('created'), destroyed: total('destroyed') };
}

export function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return true;
  } catch {
    return false;
  }
}
