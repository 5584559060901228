import { posix } from 'node:path';
import { entryOf } from '../../model/collections';
import { isScript } from '../../project/file-kinds';
import type { Project } from '../../project/project';
import { isRecord, Manifests, type PackageManifest } from './manifests';
import { isPath, matchPattern, splitSpecifier, stringsIn } from './specifiers';
import { Tsconfigs } from './tsconfigs';

export type Resolution = { kind: 'file'; path: string } | { kind: 'library'; name: string } | { kind: 'missing' };

/** What has been resolved from one folder. A package's name means the same in all folders up to `home`, the nearest with a manifest. */
interface Place {
  folder: string;
  near: Map<string, Resolution>;
  home: string;
  bare: Map<string, Resolution>;
}

const EXTENSIONS = ['.ts', '.tsx', '.mts', '.cts', '.js', '.jsx', '.mjs', '.cjs'];
const COMPILED_SUFFIX = /\.(?:d\.[cm]?ts|[cm]?js|jsx)$/;
const OUTPUT_PREFIX = /^(?:\.\/)?(?:dist|build|lib|out)(?:\/(?:main|module|cjs|esm|types|src))?(?=\/|$)/;
const OUTPUT_FOLDER = /^(?:\.\/)?(?:dist|build|lib|out)(?=\/)/;
/** A package may hand on the container that it is built on, as `@acme/core/shared/inversify`. */
const RE_EXPORT = /(?:^|\/)(inversify|tsyringe|awilix)$/;
const PACKAGE_NAME = /^(?:node:|@[\w.-]+\/)?\w[\w.-]*$/;

/** Finds the source file behind an import, with no `node_modules` and nothing built. */
export class Resolver {
  readonly manifests: Manifests;
  private readonly tsconfigs: Tsconfigs;
  private readonly places = new Map<string, Place>();
  private readonly folders = new Map<string, Place>();
  private readonly sources = new Map<string, Resolution | undefined>();

  constructor(private readonly project: Project) {
    this.manifests = new Manifests(project);
    this.tsconfigs = new Tsconfigs(project, this.manifests);
  }

  resolve(specifier: string, from: string): Resolution {
    const { near, bare, folder, home } = entryOf(this.places, from, () => this.placeOf(posix.dirname(from)));
    const asBare = (): Resolution => entryOf(bare, specifier, () => this.resolveBare(specifier, posix.join(home, 'file')));
    if (!isPath(specifier)) return asBare();
    // An alias may start with a slash, as `/@/` does.
    const otherwise = (): Resolution => (specifier.startsWith('/') ? asBare() : { kind: 'missing' });
    return entryOf(near, specifier, () => this.firstSource([this.manifests.pathFrom(folder, specifier)]) ?? otherwise());
  }

  private placeOf(folder: string): Place {
    return entryOf(this.folders, folder, () => {
      const parent = this.manifests.parentOf(folder);
      const isHome =
        parent === null ||
        parent.startsWith('..') ||
        this.manifests.packageIn(folder) !== null ||
        this.tsconfigs.above(folder).length > this.tsconfigs.above(parent).length;
      const { home, bare } = isHome ? { home: folder, bare: new Map<string, Resolution>() } : this.placeOf(parent);
      return { folder, near: new Map(), home, bare };
    });
  }

  hasStrictNullChecks(path: string): boolean {
    const [nearest] = this.tsconfigs.above(posix.dirname(path));
    return nearest?.strictNullChecks ?? nearest?.strict ?? false;
  }

  private resolveBare(specifier: string, from: string): Resolution {
    let isAlias = false;
    for (const { baseUrl, paths } of this.tsconfigs.above(posix.dirname(from))) {
      const match = paths && matchPattern(paths.table, specifier);
      const mapped = match ? match.targets.map((target) => this.manifests.pathFrom(baseUrl ?? paths.folder, target)) : [];
      const own = mapped.filter((path) => !path.includes('node_modules'));
      const found = this.firstSource(baseUrl === undefined ? own : [...own, posix.join(baseUrl, specifier)]);
      if (found) return found;
      isAlias ||= own.length > 0 && match?.pattern !== '*';
    }
    const { name, subpath } = splitSpecifier(specifier);
    const isPrivate = specifier.startsWith('#');
    const [nearest] = this.manifests.packagesAbove(from);
    const manifest = isPrivate ? nearest : this.manifests.workspacePackage(name, from);
    if (manifest) {
      const entries = isPrivate ? mappedBy(manifest.fields.imports, specifier) : entriesOf(manifest, subpath);
      const bases = entries.flatMap((entry) => [
        entry.replace(OUTPUT_PREFIX, 'src'),
        entry.replace(OUTPUT_PREFIX, '.'),
        entry.replace(OUTPUT_FOLDER, 'src'),
        entry,
      ]);
      return this.firstSource(bases.map((base) => this.manifests.pathFrom(manifest.folder, base))) ?? { kind: 'missing' };
    }
    // With NODE_PATH set to a package's folder, its `src` is imported like a package.
    const own = nearest && name === 'src' ? this.firstSource([posix.join(nearest.folder, specifier)]) : undefined;
    if (own) return own;
    if (!isAlias && PACKAGE_NAME.test(name)) return { kind: 'library', name: RE_EXPORT.exec(subpath)?.[1] ?? name };
    return { kind: 'missing' };
  }

  private firstSource(bases: string[]): Resolution | undefined {
    return entryOf(this.sources, bases.join('\0'), () => this.findSource(bases));
  }

  private findSource(bases: string[]): Resolution | undefined {
    for (const path of candidatesFor(bases)) if (this.project.isListed(path)) return { kind: 'file', path };
    for (const path of candidatesFor(bases)) if (this.project.exists(path)) return { kind: 'file', path };
    return undefined;
  }
}

function* candidatesFor(bases: string[]): Generator<string> {
  for (const base of bases) {
    const stem = base.replace(COMPILED_SUFFIX, '').replace(/\/$/, '');
    if (stem === base && isScript(base)) yield base;
    for (const start of [stem, stem === '.' ? 'index' : `${stem}/index`]) for (const end of EXTENSIONS) yield start + end;
  }
}

function mappedBy(table: unknown, key: string): string[] {
  return (isRecord(table) ? matchPattern(table, key)?.targets : undefined) ?? [];
}

/** Where a workspace package says its entry points are. They mostly name build output, which the caller maps back to source. */
function entriesOf({ fields }: PackageManifest, subpath: string): string[] {
  if (subpath) return [...mappedBy(fields.exports, `./${subpath}`), subpath, `src/${subpath}`];
  const hasSubpaths = isRecord(fields.exports) && Object.keys(fields.exports).some((key) => key.startsWith('.'));
  const exported = hasSubpaths ? mappedBy(fields.exports, '.') : stringsIn(fields.exports);
  return [
    ...stringsIn(fields.source),
    ...exported,
    ...stringsIn([fields.types, fields.module, fields.main]),
    'src/index',
    'index',
  ];
}
