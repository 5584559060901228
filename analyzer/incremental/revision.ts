// Whether an analysis would learn of an edited script what it learned before the edit.
import { isDeepStrictEqual } from 'node:util';
import { formatLocation, startOfFile, type Location } from '../model/location';
import type { Project } from '../project/project';
import type { SourceFile } from '../project/source-file';
import { skimming } from '../typescript/bodies';
import { extractFacts } from '../typescript/extract/file';
import { occursIn, type Consulted, type Script } from '../typescript/script';
import { Alignment } from './alignment';

/** Where a location in the script is now. Undefined for one that the analysis did not get from the script. */
export type Moves = (location: Location) => Location | undefined;

const rangeOf = ({ line, column, endLine, endColumn }: Location): string => `${line}:${column}-${endLine}:${endColumn}`;

function movesOf({ located }: Consulted, alignment: Alignment | null, after: SourceFile): Moves | null {
  const top = startOfFile(after.path);
  const pairs: [Location, Location][] = [[top, top]];
  for (const [span, location] of located) {
    const moved = alignment?.moved(span);
    if (!moved) return null;
    pairs.push([location, after.locate(moved.pos, moved.end)]);
  }
  const ranges = new Map(pairs.map(([was, is]) => [rangeOf(was), is]));
  if (pairs.some(([was, is]) => !isDeepStrictEqual(ranges.get(rangeOf(was)), is))) return null;
  // Findings, gaps and injections that start at one place count as one, so no two may meet or part.
  const starts = pairs.map((each) => each.map(formatLocation));
  const distinct = (keyOf: (start: string[]) => unknown): number => new Set(starts.map(keyOf)).size;
  const count = distinct((each) => each.join());
  if (distinct(([was]) => was) !== count || distinct(([, is]) => is) !== count) return null;
  return (location) => ranges.get(rangeOf(location));
}

function alignmentOf(before: SourceFile, after: SourceFile, { facts }: Project): Alignment | null {
  try {
    const alignment = new Alignment(facts.of(before, extractFacts), facts.of(after, extractFacts));
    return alignment.holds ? alignment : null;
  } catch {
    // One of them does not parse, and an analysis says so.
    return null;
  }
}

/** Null if the edit may change anything but locations. */
export function revisionOf(script: Script, consulted: Consulted, after: SourceFile, project: Project): Moves | null {
  const before = script.source;
  if (before.text === after.text) return (location) => location;
  if (script.wasReadWhole) return null;
  for (const part of consulted.parts) if (occursIn(before.text, part) !== occursIn(after.text, part)) return null;
  for (const question of consulted.ofText) if (!isDeepStrictEqual(question(before.text), question(after.text))) return null;
  if (!consulted.parsed) return movesOf(consulted, null, after);
  const alignment = alignmentOf(before, after, project);
  if (!alignment) return null;
  for (const [span, question] of consulted.ofSpans) {
    const moved = alignment.moved(span);
    if (!moved || !isDeepStrictEqual(question(before.text, span), question(after.text, moved))) return null;
  }
  const codeAgrees = skimming(() =>
    consulted.ofCode.every(([node, question]) =>
      isDeepStrictEqual(question(node as never), question(alignment.twinOf(node) as never)),
    ),
  );
  return codeAgrees ? movesOf(consulted, alignment, after) : null;
}
