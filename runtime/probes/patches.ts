import { CLASS_FILE_PATCH } from './class-files';
import { PROBES } from './index';
import { HOOK, patchFor, type Patch } from './probe';

const PATCHES: Patch[] = [CLASS_FILE_PATCH, ...PROBES.flatMap(({ targets }) => targets.map(patchFor))];

/** `file` is a path or a URL. */
export function patchOf(file: unknown): Patch | undefined {
  if (typeof file !== 'string' || !file.includes('node_modules')) return undefined;
  const path = file.replaceAll('\\', '/').replace(/\?.*/, '').replace('%40', '@');
  return PATCHES.find((patch) => patch.file.test(path));
}

export function patched<Source>(source: Source, file: unknown): Source | string {
  const patch = patchOf(file);
  if (!patch || source === null || source === undefined) return source;
  const text = typeof source === 'string' ? source : new TextDecoder().decode(source as unknown as Uint8Array);
  return text.includes(HOOK) ? text : text.replace(patch.find, patch.replacement);
}
