/** One test whose outcome the source does not show. */
export interface Test {
  /** The expression, as text. Tests of the same text are taken to have the same outcome. */
  subject: string;
  /** The literal that the subject is compared with, as text; absent for a test of truth. */
  equals?: string;
  holds: boolean;
}

/** Tests that all apply. */
export type Condition = readonly Test[];

export const ALWAYS: Condition = [];

const LONGEST_SUBJECT = 240;

/** Conditions that are built from conditions double in length each time. A checksum keeps apart those that start alike. */
function abridged(subject: string): string {
  if (subject.length <= LONGEST_SUBJECT) return subject;
  let sum = 0;
  for (let at = 0; at < subject.length; at += 1) sum = (Math.imul(sum, 31) + subject.charCodeAt(at)) >>> 0;
  return `${subject.slice(0, LONGEST_SUBJECT / 2)}… #${sum.toString(36)})`;
}

function sameTest(a: Test, b: Test): boolean {
  return a.subject === b.subject && a.equals === b.equals && a.holds === b.holds;
}

function contradicts(a: Test, b: Test): boolean {
  if (a.subject !== b.subject) return false;
  if (a.equals === b.equals) return a.holds !== b.holds;
  return a.holds && b.holds && a.equals !== undefined && b.equals !== undefined;
}

/** The tests of `condition` that `given` does not already make. */
export function beyond(condition: Condition, given: Condition): Condition {
  return given.length === 0 ? condition : condition.filter((test) => !given.some((other) => sameTest(test, other)));
}

export function both(a: Condition, b: Condition): Condition {
  if (a.length === 0) return b;
  return b.length === 0 ? a : [...a, ...beyond(b, a)];
}

export function either(a: Condition, b: Condition): Condition {
  const onlyA = beyond(a, b);
  const onlyB = beyond(b, a);
  const shared = beyond(a, onlyA);
  if (onlyA.length === 0 || onlyB.length === 0 || implies(negation(onlyA), onlyB)) return shared;
  return [...shared, { subject: abridged(`(${describeTests(onlyA)} || ${describeTests(onlyB)})`), holds: true }];
}

export function negation(condition: Condition): Condition {
  const [only] = condition;
  if (only && condition.length === 1) return [{ ...only, holds: !only.holds }];
  return [{ subject: abridged(`(${describeTests(condition)})`), holds: false }];
}

export function implies(a: Condition, b: Condition): boolean {
  return beyond(b, a).length === 0;
}

export function exclusive(a: Condition, b: Condition): boolean {
  return a.some((test) => b.some((other) => contradicts(test, other)));
}

function describeTests(condition: Condition): string {
  return condition
    .map(({ subject, equals, holds }) => {
      if (equals === undefined) return holds ? subject : `!${subject}`;
      return `${subject} ${holds ? '===' : '!=='} ${equals}`;
    })
    .join(' && ');
}

export function describeCondition(condition: Condition): string | null {
  return condition.length === 0 ? null : describeTests(condition);
}
