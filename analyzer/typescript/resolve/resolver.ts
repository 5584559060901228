import { posix } from 'node:path';
import { entryOf } from '../../model/collections';
import { isScript } from '../../project/file-kinds';
import type { Project } from '../../project/project';
import { isRecord, Manifests, type PackageManifest } from './manifests';
import { isPath, matchPattern, splitSpecifier, stringsIn } from './specifiers';
import { Tsconfigs } from './tsconfigs';

export type Resolution = { kind: 'file'; path: string } | { kind: 'library'; name: string } | { kind: 'missing' };

const EXTENSIONS = ['.ts', '.tsx', '.mts', '.cts', '.js', '.jsx', '.mjs', '.cjs'];
const COMPILED_SUFFIX = /\.(?:d\.[cm]?ts|[cm]?js|jsx)$/;
const OUTPUT_PREFIX = /^(?:\.\/)?(?:dist|build|lib|out)(?:\/(?:main|module|cjs|esm|types|src))?(?=\/|$)/;
const OUTPUT_FOLDER = /^(?:\.\/)?(?:dist|build|lib|out)(?=\/)/;
const PACKAGE_NAME = /^(?:node:|@[\w.-]+\/)?\w[\w.-]*$/;

/** Finds the source file behind an import, with no `node_modules` and nothing built. */
export class Resolver {
  readonly manifests: Manifests;
  private readonly tsconfigs: Tsconfigs;
  private readonly resolved = new Map<string, Resolution>();
  private readonly sources = new Map<string, Resolution | undefined>();

  constructor(private readonly project: Project) {
    this.manifests = new Manifests(project);
    this.tsconfigs = new Tsconfigs(project, this.manifests);
  }

  resolve(specifier: string, from: string): Resolution {
    const folder = posix.dirname(from);
    return entryOf(this.resolved, `${folder}\0${specifier}`, () =>
      isPath(specifier)
        ? (this.firstSource([this.manifests.pathFrom(folder, specifier)]) ?? { kind: 'missing' })
        : this.resolveBare(specifier, from),
    );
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
    if (!isAlias && PACKAGE_NAME.test(name)) return { kind: 'library', name };
    return { kind: 'missing' };
  }

  private firstSource(bases: string[]): Resolution | undefined {
    return entryOf(this.sources, bases.join('\0'), () => this.findSource(bases));
  }

  private findSource(bases: string[]): Resolution | undefined {
    const candidates = bases.flatMap((base) => {
      const stem = base.replace(COMPILED_SUFFIX, '').replace(/\/$/, '');
      const index = stem === '.' ? 'index' : `${stem}/index`;
      return [
        ...(stem === base && isScript(base) ? [base] : []),
        ...EXTENSIONS.map((end) => stem + end),
        ...EXTENSIONS.map((end) => index + end),
      ];
    });
    const path = candidates.find((each) => this.project.isListed(each)) ?? candidates.find((each) => this.project.exists(each));
    return path === undefined ? undefined : { kind: 'file', path };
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
