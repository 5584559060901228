import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { cachePlace } from './model/cache-place';
import { CacheFolder, digest } from './project/cache-folder';
import { FactCache } from './project/fact-cache';
import { FactStore } from './project/fact-store';
import { Project } from './project/project';
import { ReportCache } from './project/report-cache';

/** A hash of the extractor's source, which the build puts in. */
declare const EXTRACTOR_BUILD: string | undefined;

export interface ProjectOptions {
  cache: boolean;
  /** A baseline file in place of the configuration's, or false for none. */
  baseline?: string | false;
}

function openCache(): CacheFolder {
  return new CacheFolder(join(...cachePlace(process.env, process.platform, homedir())));
}

/** Call `project.facts.save()` after the first analysis to fill the cache. */
export function openProject(folder: string, { cache, baseline }: ProjectOptions): Project {
  const build = typeof EXTRACTOR_BUILD === 'string' ? EXTRACTOR_BUILD : 'source';
  const facts = new FactStore(cache ? new FactCache(openCache(), resolve(folder), build) : null);
  return new Project(folder, facts, baseline === false ? null : baseline && resolve(baseline));
}

/** For the running bundle, which holds the whole analyzer and the hash of its parsers. Node brings the decoders and the tables of Unicode. */
export function openReportCache(project: Project): ReportCache {
  return new ReportCache(openCache(), project, `${digest(readFileSync(__filename))}-${process.version}`, basename(__filename));
}
