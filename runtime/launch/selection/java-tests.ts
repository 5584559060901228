// Finds the tests of JUnit and TestNG in a file's text, without a parser.
import { scan } from '../../../analyzer/model/comments';
import { escapeRegExp } from '../../../analyzer/model/words';
import { bracketPairs, nextOutside } from './brackets';
import { unescaped } from './script-tests';
import type { FoundTest } from './tests';

const NAME = String.raw`[\p{L}_$][\p{L}\p{N}_$]*`;
const ANNOTATION = new RegExp(String.raw`@\s*${NAME}(?:\.${NAME})*\s*`, 'gu');
const TEST_ANNOTATION = /@(?:\w+\.)*(?:Test|ParameterizedTest|RepeatedTest|TestFactory|TestTemplate)\b/;
const CLASS = new RegExp(String.raw`(?<![\w.])class\s+(${NAME})`, 'du');
const METHOD = new RegExp(String.raw`(${NAME})\s*\(`, 'u');
const DISPLAY_NAME = /@DisplayName\s*\(\s*"((?:[^"\\]|\\.)*)"\s*\)/;

export function findJavaTests(text: string): FoundTest[] {
  const { code } = scan('', text);
  const pairs = bracketPairs(code);

  /** A declaration with its annotations and their arguments made spaces. */
  const bare = (start: number, end: number): string => {
    let head = code.slice(start, end);
    for (const { 0: name, index } of head.matchAll(ANNOTATION)) {
      const after = start + index + name.length;
      const length = (code[after] === '(' ? (pairs.get(after) ?? after) + 1 : after) - start - index;
      head = head.slice(0, index) + ' '.repeat(length) + head.slice(index + length);
    }
    return head;
  };

  const memberAt = (from: number, brace: number, end: number, isTop: boolean): FoundTest | undefined => {
    const head = bare(from, brace);
    const place = { start: from + code.slice(from, brace + 1).search(/\S/), end, hasSubtests: false };
    const type = CLASS.exec(head)?.[1];
    if (type !== undefined) {
      const children = membersIn(brace + 1, end - 1, false);
      // All of its tests may be inherited.
      const inherits =
        /\b(?:extends|implements)\b/.test(head) &&
        (isTop ? /(?:Tests?|IT)$/.test(type) : /@Nested\b/.test(code.slice(from, brace)));
      const runs = !/\babstract\b/.test(head) && (children.length > 0 || inherits);
      return runs ? { ...place, name: type, pattern: null, isSuite: true, children } : undefined;
    }
    const name = METHOD.exec(head)?.[1];
    if (isTop || name === undefined || !TEST_ANNOTATION.test(code.slice(from, brace))) return undefined;
    // Gradle reports a test under its display name.
    const shown = DISPLAY_NAME.exec(text.slice(from, brace))?.[1];
    const pattern = shown === undefined ? null : escapeRegExp(unescaped(shown).trim());
    return { ...place, name, pattern, isSuite: false, children: [] };
  };

  const membersIn = (start: number, end: number, isTop: boolean): FoundTest[] => {
    const members: FoundTest[] = [];
    for (let from = start; from < end;) {
      const mark = nextOutside(code, pairs, from, '{;}');
      const next = (code[mark] === '{' ? (pairs.get(mark) ?? end) : mark) + 1;
      const member = code[mark] === '{' ? memberAt(from, mark, next, isTop) : undefined;
      if (member && !members.some(({ name }) => name === member.name)) members.push(member);
      from = next;
    }
    return members;
  };
  return membersIn(0, code.length, true);
}
