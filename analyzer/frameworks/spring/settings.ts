// The properties and profiles that an application starts with when nothing overrides them. They decide which of
// several conditional beans a dry run builds and an edge points to, but never that there is a finding.
import { FAILSAFE_SCHEMA, loadAll } from 'js-yaml';
import type { BuildModule } from '../../java/build-modules';
import type { Codebase } from '../../java/codebase';
import { isJvmTestPath } from '../../project/file-kinds';

const SETTINGS_FILE = /(?:^|\/)(?:application|bootstrap)(?:-([^/]+))?\.(?:properties|ya?ml)$/;
/** YAML's aliases can make a small file stand for a huge tree. */
const MOST_VALUES = 20_000;
/** Boot allowed cycles up to 2.5. The version follows the name on its line, or on the next one in a POM. */
const OLD_BOOT = /(?:spring[-._]?boot|springframework\.boot)[^\n]{0,80}?(?:\n[^\n]*?<version)?[^\w.](?:1\.\d|2\.[0-5])\.\d/i;

type Properties = [key: string, value: string][];

/** Spring matches keys whatever their case, dashes and underscores. */
const relaxed = (key: string): string => key.toLowerCase().replace(/[-_]/g, '');

function flattened(document: unknown): Properties {
  const properties: Properties = [];
  const pending: [string, unknown][] = [['', document]];
  for (const [key, value] of pending) {
    if (typeof value === 'string') properties.push([relaxed(key), value]);
    else if (Array.isArray(value)) properties.push([relaxed(key), value.filter((item) => typeof item === 'string').join(',')]);
    else if (value && typeof value === 'object' && pending.length < MOST_VALUES)
      for (const [name, inner] of Object.entries(value)) pending.push([key ? `${key}.${name}` : name, inner]);
  }
  return properties;
}

function extractSettings(path: string, text: string): Properties[] {
  if (path.endsWith('.properties'))
    return text
      .split(/^#---\s*$/m)
      .map((part) => [...part.matchAll(/^[ \t]*([^\s#!=:]+)[ \t]*[=:][ \t]*(.*)/gm)].map(([, key = '', value = '']) => [relaxed(key), value.trim()]));
  try {
    // Maven fills in `@name@`, which is no YAML until then.
    return loadAll(text.replace(/(:[ \t]+)(@[\w.-]+@)/g, '$1"$2"'), null, { schema: FAILSAFE_SCHEMA, json: true }).map(flattened);
  } catch {
    return [];
  }
}

/** `${NAME:default}` counts as its default. */
function withDefaults(value: string): string | null {
  const filled = value.replace(/\$\{[^:{}]+:([^{}]*)\}/g, '$1');
  return /\$\{|^@.*@$/.test(filled) ? null : filled;
}

const listIn = (value: string | null | undefined): string[] => value?.split(',').map((each) => each.trim()).filter(Boolean) ?? [];

export class Settings {
  /** Null where a placeholder hides them. */
  readonly profiles: string[] | null;
  /** Whether the user told Beanscope which profiles are active. */
  readonly areProfilesFixed: boolean;
  private readonly documents: { profile: string | undefined; values: Map<string, string> }[];

  /** `inCode` are the profiles that the code which starts the context activates. */
  constructor(
    private readonly codebase: Codebase,
    private readonly module: BuildModule,
    inCode: string[],
  ) {
    const { project, modules } = codebase;
    const files = project.files().filter((path) => SETTINGS_FILE.test(path) && !isJvmTestPath(path));
    this.documents = [...modules.classPathOf(module)]
      .flatMap((each) => files.filter((path) => modules.moduleOf(path) === each))
      .flatMap((path) => {
        const file = project.file(path);
        return (file ? project.facts.of(file, extractSettings) : []).map((properties) => {
          const values = new Map(properties);
          const profile = SETTINGS_FILE.exec(path)?.[1] ?? values.get('spring.config.activate.onprofile') ?? values.get('spring.profiles');
          return { profile, values };
        });
      });
    const fixed = null as string[] | null;
    const active = this.valueUnder('spring.profiles.active', []);
    const named = fixed ?? [...inCode, ...listIn(active), ...listIn(this.valueUnder('spring.profiles.include', []))];
    const grouped = named.flatMap((profile) => [profile, ...listIn(this.valueUnder(`spring.profiles.group.${profile}`, []))]);
    const byDefault = listIn(this.valueUnder('spring.profiles.default', []) ?? 'default');
    this.areProfilesFixed = fixed !== null;
    this.profiles = active === null && !fixed ? null : grouped.length > 0 ? grouped : byDefault;
  }

  private valueUnder(key: string, profiles: string[]): string | null | undefined {
    const having = this.documents.filter(({ values }) => values.has(relaxed(key)));
    const document = having.find(({ profile }) => profile && profiles.includes(profile)) ?? having.find(({ profile }) => !profile);
    const value = document?.values.get(relaxed(key));
    return value === undefined ? undefined : withDefaults(value);
  }

  /** Undefined where no file sets it, and null where a placeholder hides it. */
  property(key: string): string | null | undefined {
    return this.valueUnder(key, this.profiles ?? []);
  }

  /** Whether Boot may build a cycle of fields and setters, under any profile. */
  allowsCycles(): boolean {
    const { project, modules, sources } = this.codebase;
    const key = relaxed('spring.main.allow-circular-references');
    if (this.documents.some(({ values }) => (values.get(key) ?? 'false') !== 'false')) return true;
    const builds = [...modules.classPathOf(this.module), ...modules.enclosing(this.module)].flatMap(({ buildFiles }) => buildFiles);
    const versions = project.files().filter((path) => /(?:gradle\.properties|\.toml)$/.test(path));
    return (
      [...builds, ...versions].some((path) => OLD_BOOT.test(project.file(path)?.text ?? '')) ||
      sources.some(({ text }) => /llowCircularReferences\(true|allow-circular-references/.test(text))
    );
  }
}
