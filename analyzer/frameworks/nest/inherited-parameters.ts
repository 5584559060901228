// Nest keeps parameter decorators by position, so a class with a constructor of its own still gets those of its bases.
import { appliedDecorators, type AppliedDecorator } from '../../typescript/evaluate/decorators';
import { lineageOf, parametersOf } from '../../typescript/evaluate/lineage';
import type { ClassValue } from '../../typescript/evaluate/values';
import { nestName } from './library';

/** The decorators at one position of each base class, nearest first. */
export function inheritedDecorators(owner: ClassValue, index: number): AppliedDecorator[] {
  return lineageOf(owner)
    .classes.slice(1)
    .flatMap((base) => appliedDecorators(parametersOf(base)?.[index]?.decorators, base.env));
}

/** Which parameters of Nest's own classes have `@Optional()`. */
export function isOptionalInNest(owner: ClassValue, index: number): boolean {
  const name = nestName(lineageOf(owner).root) ?? '';
  if (name === 'Logger' || name === 'ConsoleLogger') return index < 2;
  if (name === 'ParseEnumPipe' || name.endsWith('SerializerInterceptor')) return index === 1;
  return /^Parse\w+Pipe$|ValidationPipe$/.test(name) && index === 0;
}
