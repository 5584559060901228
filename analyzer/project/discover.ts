import { readdirSync, statSync, type Dirent } from 'node:fs';
import { join } from 'node:path';
import { ignoreRules, inheritedRules, isIgnored, type IgnoreRules } from './gitignore';
import { causeOfReading, readText } from './read-text';

export interface Listing {
  /** Relative paths, sorted. */
  files: string[];
  unreadable: Map<string, string>;
}

/** Beside a manifest these hold build output. Deeper down they can be features of the same name. */
const OUTPUT_FOLDERS = new Set(['dist', 'build', 'out', 'coverage', 'target']);
const MANIFESTS = new Set([
  'package.json',
  'tsconfig.json',
  'pom.xml',
  'build.gradle',
  'build.gradle.kts',
  'settings.gradle',
  'settings.gradle.kts',
  'build.xml',
]);

/** Follows links. */
export function isFile(file: string): boolean {
  try {
    return statSync(file, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

/** Lists the wanted files below `root`, without dependencies, hidden folders, build output and what `.gitignore` excludes. Links to folders are not followed. */
export function listFiles(root: string, wanted: (name: string) => boolean): Listing {
  const listing: Listing = { files: [], unreadable: new Map() };
  const visit = (prefix: string, inherited: IgnoreRules[]): void => {
    const folder = join(root, prefix);
    let entries: Dirent[] = [];
    let stack = inherited;
    try {
      entries = readdirSync(folder, { withFileTypes: true });
      if (entries.some(({ name }) => name === '.gitignore')) {
        stack = [...stack, ignoreRules(prefix, readText(join(folder, '.gitignore')))];
      }
    } catch (error) {
      listing.unreadable.set(entries.length > 0 ? `${prefix}.gitignore` : prefix.slice(0, -1) || '.', causeOfReading(error));
    }
    const hasManifest = entries.some(({ name }) => MANIFESTS.has(name));
    for (const entry of entries) {
      const { name } = entry;
      const path = prefix + name;
      if (entry.isDirectory()) {
        const skipped = name.startsWith('.') || name === 'node_modules' || (hasManifest && OUTPUT_FOLDERS.has(name));
        if (!skipped && !isIgnored(`${path}/`, stack)) visit(`${path}/`, stack);
      } else if (
        wanted(name) &&
        (entry.isSymbolicLink() ? isFile(join(folder, name)) : entry.isFile()) &&
        !isIgnored(path, stack)
      )
        listing.files.push(path);
    }
  };
  visit('', inheritedRules(root));
  listing.files.sort();
  return listing;
}
