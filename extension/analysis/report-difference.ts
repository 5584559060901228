// Copying a large report between threads takes longer than following most edits, so only what is new in it is sent.
import type { Bean, Injection } from '../../analyzer/model/bean';
import type { Report } from '../../analyzer/model/report';

/** A whole list, or the items that take the place of others in the last one. */
type ListDifference<T> = T[] | Map<number, T>;

export type ReportDifference = Omit<Report, 'beans' | 'injections'> & {
  beans: ListDifference<Bean>;
  injections: ListDifference<Injection>;
};

function listDifference<T>(before: T[] | undefined, after: T[]): ListDifference<T> {
  if (before?.length !== after.length) return after;
  const replaced = new Map<number, T>();
  after.forEach((item, index) => {
    if (item !== before[index]) replaced.set(index, item);
  });
  return replaced.size < after.length / 2 ? replaced : after;
}

function patchedList<T>(before: T[] | undefined, difference: ListDifference<T>): T[] {
  return Array.isArray(difference) ? difference : (before ?? []).map((item, index) => difference.get(index) ?? item);
}

export function differenceOf(before: Report | undefined, after: Report): ReportDifference {
  return {
    ...after,
    beans: listDifference(before?.beans, after.beans),
    injections: listDifference(before?.injections, after.injections),
  };
}

export function patched(before: Report | undefined, difference: ReportDifference): Report {
  return {
    ...difference,
    beans: patchedList(before?.beans, difference.beans),
    injections: patchedList(before?.injections, difference.injections),
  };
}
