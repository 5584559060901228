// Which files have to do with a library, told from their text.
import { memoized } from '../../model/collections';
import type { Script } from '../../typescript/script';
import type { Library } from './dialect';

export const importsLibrary = memoized(({ packageName }: Library) => {
  const specifier = new RegExp(
    `(?:from|require\\(|import\\()\\s*['"](?:${packageName}['"/]|[@\\w][^'"\\n]{0,200}/${packageName}['"])`,
  );
  const imports = (text: string): boolean => text.includes(packageName) && specifier.test(text);
  return (file: Script): boolean => file.ask(imports);
});

/** A route need import nothing to use the container that middleware has put on its request. */
const ASKS_REQUEST =
  /\b(?:req|request|ctx|res)(?: as \w+\))?(?:\.(?!headers\b)\w+)+\.(?:resolve(?:All)?|get(?:All|Async)?|cradle)\b/;

export const isSeedOf = memoized(
  ({ seeds }: Library) =>
    (text: string): boolean =>
      seeds.test(text) || ASKS_REQUEST.test(text),
);
