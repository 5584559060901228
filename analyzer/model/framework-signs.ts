// The least that a source file must say for a framework to find anything. The editor starts no analysis before it sees one.

interface FrameworkSign {
  id: string;
  title: string;
  isIn: (text: string) => boolean;
}

/** A package's bare name also covers a path that exports it again, such as `@acme/core/shared/inversify`. */
const naming =
  (word: string) =>
  (text: string): boolean =>
    text.includes(word);

/** Nest's decorators may come through a barrel of the project's own, so their names count too. */
export function hasNestWords(text: string): boolean {
  return /@(?:Module|Injectable|Controller)\(|\bNestFactory\./.test(text) && !text.includes('@angular/');
}

export const FRAMEWORK_SIGNS: FrameworkSign[] = [
  { id: 'spring', title: 'Spring', isIn: naming('springframework') },
  { id: 'nest', title: 'NestJS', isIn: (text) => text.includes('@nestjs/') || hasNestWords(text) },
  { id: 'inversify', title: 'Inversify', isIn: naming('inversify') },
  { id: 'tsyringe', title: 'tsyringe', isIn: naming('tsyringe') },
  { id: 'awilix', title: 'Awilix', isIn: naming('awilix') },
  { id: 'container', title: 'beanscope/container', isIn: naming('beanscope/container') },
];
