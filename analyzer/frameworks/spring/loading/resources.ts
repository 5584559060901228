// Which of the project's XML files a resource location means.
import { posix } from 'node:path';
import picomatch from 'picomatch';
import type { BuildModule } from '../../../java/build-modules';
import { groupBy, memoized } from '../../../model/collections';
import type { Catalog } from './catalog';

/** The folders from which a build copies to the root of the class path or of the web application. */
const ROOT_FOLDER = /(?:^|\/)(?:resources|webapp|java|src|WebContent|web)\/$|^$/;

const pathsByName = memoized(({ xmlFiles, broken }: Catalog) =>
  groupBy([...xmlFiles.keys(), ...broken.keys()], (path) => posix.basename(path)),
);

/** `importer` is the file whose `<import>` has the location. */
export function filesAt(location: string, catalog: Catalog, module: BuildModule, importer?: string): string[] {
  const [, scheme, rest = ''] = /^(\w+\*?:)?\/*(?:[a-z]:\/)?(.*)$/is.exec(location.trim().replaceAll('\\', '/')) ?? [];
  const classPath = [...catalog.classPathOf(module)];
  const rank = (path: string): number => classPath.indexOf(catalog.codebase.modules.moduleOf(path));
  const name = posix.basename(rest);
  const paths = (
    /[*?]/.test(name) ? [...catalog.xmlFiles.keys(), ...catalog.broken.keys()] : (pathsByName(catalog).get(name) ?? [])
  )
    .filter((path) => rank(path) >= 0)
    .sort((a, b) => rank(a) - rank(b));
  const matcher = (pattern: string): ((path: string) => boolean) =>
    /[*?]/.test(pattern)
      ? picomatch(pattern.replace(/[()[\]{}!+@]/g, '\\$&'), { dot: true })
      : (path): boolean => path === pattern;
  if (importer !== undefined && !scheme) {
    const beside = paths.filter(matcher(posix.join(posix.dirname(importer), rest)));
    if (beside.length > 0) return [...new Set(beside)];
  }
  const matches = matcher(posix.normalize(rest).replace(/^(?:\.\.\/)+/, ''));
  const rootsOf = (path: string): string[] =>
    [0, ...[...path.matchAll(/\//g)].map(({ index }) => index + 1)]
      .filter((at) => matches(path.slice(at)))
      .map((at) => path.slice(0, at));
  const atRoot = paths.filter((path) => rootsOf(path).some((root) => ROOT_FOLDER.test(root)));
  const found = [...new Set(atRoot.length > 0 || rest.includes('*') ? atRoot : paths.filter((path) => rootsOf(path).length > 0))];
  return scheme === 'classpath*:' || rest.includes('*') ? found : found.slice(0, 1);
}
