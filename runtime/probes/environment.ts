/** The folder that each process writes its trace to. Probes attach only where it is set. */
export const TRACE_VARIABLE = 'BEANSCOPE_TRACE';

/** The folder that files in a trace are relative to. */
export const ROOT_VARIABLE = 'BEANSCOPE_ROOT';

/** The folder with the stand-in for `node`, where there is one. */
export const BIN_VARIABLE = 'BEANSCOPE_BIN';

/** What NODE_OPTIONS needs for a process to load the probes. */
export function preloadOption(preload: string): string {
  return `--require "${preload.replace(/["\\]/g, '\\$&')}"`;
}
