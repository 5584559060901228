import { accessSync, constants, statSync, type Stats } from 'node:fs';
import { dirname, resolve } from 'node:path';

export const WRONG_CALL = 2;

/** A wrong call. Its message is the one line that the user sees. */
export class UsageError extends Error {}

function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function allows(path: string, mode: number): boolean {
  try {
    accessSync(path, mode);
    return true;
  } catch {
    return false;
  }
}

export function checkFolder(folder: string): void {
  const stats = statsOf(folder);
  if (!stats) throw new UsageError(`${folder}: no such folder`);
  if (!stats.isDirectory()) throw new UsageError(`${folder} is a file; give the folder of the project`);
  if (!allows(folder, constants.R_OK)) throw new UsageError(`${folder}: no permission to read it`);
}

/** Checked before the work, so that a long run is not lost to a typing error. */
export function checkOutput(file: string | undefined): void {
  if (file === undefined) return;
  const stats = statsOf(file);
  const folder = dirname(resolve(file));
  if (stats?.isDirectory()) throw new UsageError(`cannot write ${file}: it is a folder`);
  if (!statsOf(folder)?.isDirectory()) throw new UsageError(`cannot write ${file}: there is no folder ${dirname(file)}`);
  if (!allows(stats ? file : folder, constants.W_OK)) throw new UsageError(`cannot write ${file}: no permission`);
}

export function checkFile(file: string): void {
  const stats = statsOf(file);
  if (!stats) throw new UsageError(`${file}: no such file`);
  if (stats.isDirectory()) throw new UsageError(`${file} is a folder; give a file`);
}

/** The folder need not exist yet. It is made only after the run, which may clean the place where it lies. */
export function checkTraceFolder(folder: string): void {
  let nearest = resolve(folder);
  while (!statsOf(nearest) && nearest !== dirname(nearest)) nearest = dirname(nearest);
  if (!statsOf(nearest)?.isDirectory()) throw new UsageError(`cannot keep a trace in ${folder}: ${nearest} is a file`);
  if (!allows(nearest, constants.W_OK)) throw new UsageError(`cannot keep a trace in ${folder}: no permission`);
}
