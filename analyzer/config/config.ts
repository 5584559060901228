// Reads beanscope.config.json. schema/config.schema.json says the same to the editor.
import { existsSync } from 'node:fs';
import { dirname, join, posix, relative, resolve, sep } from 'node:path';
import type { Node } from 'jsonc-parser';
import picomatch from 'picomatch';
import { CONFIG_FILE } from '../model/config-file';
import type { Gap, Severity } from '../model/finding';
import { startOfFile } from '../model/location';
import { RULE_NAMES } from '../model/rule-table';
import { causeOf } from '../model/words';
import { MOST_STARS } from '../project/gitignore';
import type { Project } from '../project/project';
import { readBaseline, type BaselineEntry } from './baseline';
import { hintFor, JsonDocument } from './json-document';

export const CONFIG_KEYS = ['$schema', 'severities', 'include', 'exclude', 'profiles', 'baseline'];
export const SEVERITY_CHOICES = ['error', 'warning', 'info', 'off'] as const;

/** Paths are relative to the analysed folder. */
export interface Config {
  file: string | null;
  severities: Map<string, Severity | 'off'>;
  includes: (path: string) => boolean;
  /** The active profiles. Null when they are not set. */
  profiles: string[] | null;
  baseline: { file: string; entries: BaselineEntry[] } | null;
  /** Whatever is wrong is left out, and the rest applies. */
  problems: Gap[];
}

/** The nearest one, up to the root of the repository. */
function findConfig(project: Project): string | null {
  for (let folder = project.root; ; folder = dirname(folder)) {
    const path = project.relative(join(folder, CONFIG_FILE));
    if (project.exists(path)) return path;
    if (dirname(folder) === folder || existsSync(join(folder, '.git'))) return null;
  }
}

function severitiesIn(document: JsonDocument, node: Node): Config['severities'] {
  const severities: Config['severities'] = new Map();
  for (const { name, value } of document.entries(node, '"severities"', { noun: 'rule', keys: RULE_NAMES })) {
    const severity = SEVERITY_CHOICES.find((choice) => choice === value.value);
    if (severity) severities.set(name, severity);
    else
      document.complain(
        value,
        `The severity of ${name} cannot be ${document.spell(value)}. ${hintFor(String(value.value), SEVERITY_CHOICES)}`,
      );
  }
  return severities;
}

/** A glob that matches a folder matches all that is in it. */
function globsIn(document: JsonDocument, node: Node, key: string): ((path: string) => boolean)[] {
  return document.items(node, `"${key}"`).flatMap((item) => {
    const glob = document
      .text(item, `A glob of "${key}"`)
      ?.normalize()
      .replace(/\\(?![()[\]{}])/g, '/')
      .replace(/^\.?\/|\/$/g, '');
    if (glob === undefined) return [];
    try {
      if (/^[a-z]:\//i.test(glob)) throw new Error('write it from the folder of this file, without a drive');
      if (glob.split(/\*+/).length > MOST_STARS + 1) throw new Error(`it has more than ${MOST_STARS} wildcards`);
      if (glob.startsWith('!')) throw new Error('list what to leave out under "exclude", without the "!"');
      const matches = picomatch(glob === '' || glob === '.' ? '**' : [glob, `${glob}/**`], { dot: true, strictBrackets: true });
      return (path: string) => matches(path);
    } catch (error) {
      document.complain(item, `${document.spell(item)} is no valid glob: ${causeOf(error)}.`);
      return [];
    }
  });
}

/** Fills in `config`, and returns the baseline that the file names. */
function readInto(config: Config, document: JsonDocument, project: Project, folder: string): { file: string; node: Node } | null {
  const known = { noun: 'key', keys: CONFIG_KEYS };
  const entries = document.root ? document.entries(document.root, 'The configuration', known) : [];
  const globs: Partial<Record<string, ReturnType<typeof globsIn>>> = {};
  let baseline = null;
  for (const { name, value } of entries) {
    if (name === 'severities') config.severities = severitiesIn(document, value);
    else if (name === 'include' || name === 'exclude') globs[name] = globsIn(document, value, name);
    else if (name === 'profiles') {
      const profiles = document.items(value, '"profiles"').flatMap((item) => document.text(item, 'A profile') ?? []);
      config.profiles = value.type === 'array' ? profiles : null;
    } else {
      const path = document.text(value, `"${name}"`)?.replaceAll('\\', '/');
      if (name === 'baseline' && path) baseline = { file: resolve(folder, path), node: value };
    }
  }
  const { include = [], exclude = [] } = globs;
  const prefix = folder === project.root ? '' : `${relative(folder, project.root).split(sep).join('/')}/`;
  if (include.length + exclude.length > 0)
    config.includes = (path) => {
      const whole = posix.normalize(prefix + path).normalize();
      return (include.length === 0 || include.some((matches) => matches(whole))) && !exclude.some((matches) => matches(whole));
    };
  return baseline;
}

/** `givenBaseline` is an absolute path in place of the file's own baseline, or null for none. */
export function loadConfig(project: Project, givenBaseline: string | null | undefined): Config {
  const file = findConfig(project);
  const config: Config = { file, severities: new Map(), includes: () => true, profiles: null, baseline: null, problems: [] };
  const open = (path: string): JsonDocument | null => {
    const source = project.file(path);
    if (source) return new JsonDocument(source);
    const message = project.gaps().find(({ location }) => location.file === path)?.message ?? 'It was not read.';
    config.problems.push({ message, location: startOfFile(path) });
    return null;
  };
  const document = file === null ? null : open(file);
  const named = file !== null && document ? readInto(config, document, project, dirname(project.absolute(file))) : null;
  const baselineFile = givenBaseline === undefined ? named?.file : givenBaseline;
  let baseline: JsonDocument | null = null;
  if (baselineFile) {
    const path = project.relative(baselineFile);
    if (givenBaseline === undefined && named && !project.exists(path))
      document?.complain(
        named.node,
        `There is no file ${document.spell(named.node)}. Write it with: beanscope analyze --write-baseline FILE`,
      );
    else baseline = open(path);
    config.baseline = { file: path, entries: baseline ? readBaseline(baseline) : [] };
  }
  config.problems.push(...(document?.problems ?? []), ...(baseline?.problems ?? []));
  return config;
}
