// What a project has that can add beans and is not read: other JVM languages, and definitions registered by code.
import { posix } from 'node:path';
import { memoized } from '../../model/collections';
import type { Gap } from '../../model/finding';
import { startOfFile } from '../../model/location';
import { counted } from '../../model/words';
import { isJvmTestPath } from '../../project/file-kinds';
import type { Project } from '../../project/project';
import type { SourceFile } from '../../project/source-file';
import type { Context } from './definition';
import { NAMES_SPRING, type Catalog } from './loading/catalog';
import type { Started } from './loading/contexts';

const LANGUAGES: [name: string, file: RegExp][] = [
  ['Kotlin', /\.kt$/],
  ['Groovy', /src\/main\/.*\.groovy$/],
  ['Scala', /src\/main\/.*\.scala$/],
];
const REGISTERS = /\.(?:registerBeanDefinition|registerSingleton|registerBean|registerResolvableDependency)\s*\(|\bnew\s+ClassPath\w+Scanner\b|\bextends\s+ClassPath\w+Scanner\b/g;

/** One for each language, on the first of its files that names Spring. */
export function languageGapsIn(project: Project): Gap[] {
  return LANGUAGES.flatMap(([language, pattern]) => {
    const paths = project.files().filter((path) => pattern.test(path) && !isJvmTestPath(path) && !path.startsWith('buildSrc/'));
    const first = paths.find((path) => NAMES_SPRING.test(project.file(path)?.text ?? ''));
    const message = `${language} is not read, so the beans in ${counted(paths.length, `${language} file`)} are not shown, and no bean is called missing or ambiguous.`;
    return first === undefined ? [] : { message, location: startOfFile(first) };
  });
}

const registrationsIn = memoized((source: SourceFile) =>
  [...source.text.matchAll(REGISTERS)].map(({ index, 0: call }) => source.locate(index + 1, index + call.length - 1)),
);

/** Tells each context what it cannot see. */
export function markBlindSpots(started: Started[], catalog: Catalog, hasOtherLanguage: boolean): void {
  const { codebase } = catalog;
  const understood = started.flatMap(({ starts }) => starts).flatMap(({ registered }) => registered.map(({ location }) => location));
  const registrations = codebase.sources
    .flatMap(registrationsIn)
    .filter(({ file, line }) => !understood.some((known) => known.file === file && known.line <= line && line <= known.endLine));
  const unreadable = codebase.project.gaps().find(({ location }) => /\.(?:java|xml)$/.test(location.file))?.location.file;
  const broken = unreadable ?? codebase.filesWithErrors()[0]?.source.path;
  const mark = (context: Context): void => {
    if (hasOtherLanguage) context.isPartlyForeign = true;
    context.unseen ??= hasOtherLanguage ? 'a file in another language may declare it' : broken === undefined ? null : `${posix.basename(broken)} could not be read whole`;
    for (const location of registrations.filter(({ file }) => catalog.classPathOf(context.module).has(codebase.modules.moduleOf(file)))) {
      context.unseen ??= `${posix.basename(location.file)} registers beans at run time`;
      context.gaps.push({ message: 'The beans that are registered here at run time are not shown.', location });
    }
  };
  for (const { context } of started) mark(context);
}
