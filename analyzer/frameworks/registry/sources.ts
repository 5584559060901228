// Which files have to do with a library, told from their text.
import { memoized } from '../../model/collections';
import type { SourceFile } from '../../project/source-file';
import type { Library } from './dialect';

export const importsLibrary = memoized(({ packageName }: Library) => {
  const specifier = new RegExp(`(?:from|require\\(|import\\()\\s*['"]${packageName}['"/]`);
  return memoized(({ text }: SourceFile): boolean => text.includes(packageName) && specifier.test(text));
});

export const isSeedOf = memoized(({ seeds }: Library) => memoized(({ text }: SourceFile): boolean => seeds.test(text)));
