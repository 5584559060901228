import { resolve } from 'node:path';
import { cacheFolder, FactCache } from './project/fact-cache';
import { FactStore } from './project/fact-store';
import { Project } from './project/project';

/** A hash of the extractor's source, which the build puts in. */
declare const EXTRACTOR_BUILD: string | undefined;

/** Call `project.facts.save()` after the first analysis to fill the cache. */
export function openProject(folder: string, { cache }: { cache: boolean }): Project {
  const build = typeof EXTRACTOR_BUILD === 'string' ? EXTRACTOR_BUILD : 'source';
  return new Project(folder, new FactStore(cache ? new FactCache(cacheFolder(), resolve(folder), build) : null));
}
