import type { Dirent } from 'node:fs';
import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { CONFIG_FILE } from '../../analyzer/model/config-file';
import { FRAMEWORK_SIGNS } from '../../analyzer/model/framework-signs';
import type { Report } from '../../analyzer/model/report';
import { isScript } from '../../analyzer/project/file-kinds';
import type { AnalysisRequest } from './protocol';

const JVM_SOURCE = /\.(?:java|kt|groovy|scala|xml)$/;
const BUILD_OUTPUT = /^(?:dist|build|out|coverage|target)$/;
const MANIFEST = /^(?:package\.json|pom\.xml|build\.gradle(?:\.kts)?)$/;
/** The analyzer reads nothing of this size. */
const TOO_LARGE = 16 * 1024 * 1024;
const READ_AT_ONCE = 8;

/** What an analysis says of a folder that has none of the frameworks. */
export const NO_BEANS: Report = {
  schemaVersion: 1,
  frameworks: FRAMEWORK_SIGNS.map(({ id, title }) => ({ id, title, scopes: {} })),
  beans: [],
  injections: [],
  findings: [],
  gaps: [],
};

const mayTell = (name: string): boolean => isScript(name) || JVM_SOURCE.test(name) || name === 'package.json';
const namesFramework = (text: string): boolean => FRAMEWORK_SIGNS.some(({ isIn }) => isIn(text));

async function fileTells(file: string): Promise<boolean> {
  const name = basename(file);
  if (name !== CONFIG_FILE && !mayTell(name)) return false;
  try {
    const stats = await stat(file);
    if (!stats.isFile() || stats.size > TOO_LARGE) return false;
    // The signs are ASCII, which without its zero bytes is the same in every encoding.
    return name === CONFIG_FILE || namesFramework((await readFile(file, 'latin1')).replaceAll('\0', ''));
  } catch {
    return false;
  }
}

/** Looks at all that an analysis would start from, the upper folders first. It follows no link to a folder, as that does not. */
async function folderTells(root: string): Promise<boolean> {
  const folders = [root];
  for (const folder of folders) {
    const entries = await readdir(folder, { withFileTypes: true }).catch((): Dirent[] => []);
    const isPackage = entries.some(({ name }) => MANIFEST.test(name));
    const files: string[] = [];
    for (const entry of entries) {
      const { name } = entry;
      if (!entry.isDirectory()) files.push(join(folder, name));
      else if (!name.startsWith('.') && name !== 'node_modules' && !(isPackage && BUILD_OUTPUT.test(name)))
        folders.push(join(folder, name));
    }
    while (files.length > 0) if ((await Promise.all(files.splice(0, READ_AT_ONCE).map(fileTells))).includes(true)) return true;
  }
  return false;
}

/** Whether a folder is worth a worker and its parsers. It only reads text, so it needs no trust. Once it says yes, it stays so. */
export class FrameworkUse {
  private isSeen = false;
  private hasSearched = false;

  async needsAnalysis({ folder, changed, unsaved, observation, load }: AnalysisRequest): Promise<boolean> {
    this.isSeen ||=
      (observation ?? load) !== null || unsaved.some(([file, text]) => mayTell(basename(file)) && namesFramework(text));
    const places = this.hasSearched ? changed.map((path) => join(folder, path)) : [folder];
    this.hasSearched = true;
    for (const place of places) this.isSeen ||= (await fileTells(place)) || (await folderTells(place));
    return this.isSeen;
  }
}
