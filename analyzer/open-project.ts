import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { cachePlace } from './model/cache-place';
import { CacheFolder } from './project/cache-folder';
import { FactCache } from './project/fact-cache';
import { FactStore } from './project/fact-store';
import { Project } from './project/project';

/** A hash of the extractor's source, which the build puts in. */
declare const EXTRACTOR_BUILD: string | undefined;

export interface ProjectOptions {
  cache: boolean;
  /** A baseline file in place of the configuration's, or false for none. */
  baseline?: string | false;
}

export function openCache(): CacheFolder {
  return new CacheFolder(join(...cachePlace(process.env, process.platform, homedir())));
}

/** Call `project.facts.save()` after the first analysis to fill the cache. */
export function openProject(folder: string, { cache, baseline }: ProjectOptions): Project {
  const build = typeof EXTRACTOR_BUILD === 'string' ? EXTRACTOR_BUILD : 'source';
  const facts = new FactStore(cache ? new FactCache(openCache(), resolve(folder), build) : null);
  return new Project(folder, facts, baseline === false ? null : baseline && resolve(baseline));
}
