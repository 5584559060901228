import { memoized } from '../model/collections';
import { IGNORE_WORD, isXml, scan, startOfLine, type Span } from '../model/comments';
import type { Location } from '../model/location';
import { isRuleName } from '../model/rule-table';
import type { SourceFile } from '../project/source-file';

export interface IgnoreComment {
  /** Empty where no rule's name follows the word. */
  rules: string[];
  firstLine: number;
  lastLine: number;
  location: Location;
}

const DIRECTIVE = new RegExp(`(?<![\\w-])${IGNORE_WORD}(?![\\w-])`, 'g');
const NEXT_RULE = /[ \t,:]+([a-z]+(?:-[a-z]+)*)/y;
const DECORATOR = /@(?!interface\b)[\p{ID_Continue}$.]+(?:<[^()]*>(?=\())?(?:\s*\()?/uy;
/** They may stand on a line of their own, or between annotations. */
const MODIFIER = /(?:export|default|public|protected|private|static|final|abstract|readonly)(?![\p{ID_Continue}$.(:])/uy;
const SPACE = /\s*/y;
/** In characters: how long a run of decorators around a comment can be. */
const FARTHEST = 20_000;

function endOf(pattern: RegExp, code: string, start: number): number | null {
  pattern.lastIndex = start;
  return pattern.test(code) ? pattern.lastIndex : null;
}

function endOfDecorator(code: string, start: number): number | null {
  let end = endOf(DECORATOR, code, start);
  if (end === null || code[end - 1] !== '(') return end;
  for (let depth = 1; depth > 0; end++) {
    if (end >= code.length) return null;
    depth += Number(code[end] === '(') - Number(code[end] === ')');
  }
  return end;
}

/** From a comment to the name of what it stands above. */
function reachInCode(whole: string, span: Span): [number, number] {
  const from = Math.max(span.start - FARTHEST, 0);
  const [code, start, end] = [whole.slice(from, span.end + FARTHEST), span.start - from, span.end - from];
  const before = code.slice(startOfLine(code, start), start).trimEnd();
  const codeEnd = startOfLine(code, start) + before.length;
  let isAbove = before === '';
  for (let at = start; !isAbove && at > 0 && (at = code.lastIndexOf('@', at - 1)) >= 0;)
    isAbove = endOfDecorator(code, at) === codeEnd;
  let reach = end;
  for (
    let next: number | null = isAbove ? end : null;
    next !== null;
    next = endOfDecorator(code, reach) ?? endOf(MODIFIER, code, reach)
  )
    reach = endOf(SPACE, code, next) ?? next;
  return [span.start, from + reach];
}

/** The whole of the tag that a comment stands before, or else behind. */
function reachInXml(code: string, { start, end }: Span): [number, number] {
  const isBehind = code.slice(startOfLine(code, start), start).trim() !== '' && endOf(/[ \t]*</y, code, end) === null;
  return isBehind ? [Math.max(code.lastIndexOf('<', start), 0), end] : [start, Math.max(code.indexOf('>', end), end)];
}

function rulesAfter(comment: string, start: number): string[] {
  const rules: string[] = [];
  NEXT_RULE.lastIndex = start;
  for (let name; (name = NEXT_RULE.exec(comment)?.[1]) && isRuleName(name);) rules.push(name);
  return rules;
}

export const ignoreCommentsIn = memoized((file: SourceFile): IgnoreComment[] => {
  const { path, text } = file;
  if (!text.includes(IGNORE_WORD)) return [];
  const { spans, code } = scan(path, text);
  const lineOf = (offset: number): number => file.locate(offset, offset).line;
  return spans.flatMap((span) => {
    const comment = span.isComment ? text.slice(span.start, span.end) : '';
    return [...comment.matchAll(DIRECTIVE)].map(({ index }): IgnoreComment => {
      const [from, to] = isXml(path) ? reachInXml(code, span) : reachInCode(code, span);
      return {
        rules: rulesAfter(comment, index + IGNORE_WORD.length),
        firstLine: lineOf(from),
        lastLine: lineOf(to),
        location: file.locate(span.start + index, span.start + index + IGNORE_WORD.length),
      };
    });
  });
});
