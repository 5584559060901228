/** "1 holder", "3 holders". */
export function counted(count: number, noun: string): string {
  // Loading a locale takes as long as parsing a dozen files.
  return `${String(count).replace(/\B(?=(?:\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`;
}

/** "A", "A and B", "A, B and C", and past `most` items "A, B and 5 more". */
export function listed(items: string[], most = 4): string {
  const shown = items.length > most ? [...items.slice(0, most - 1), `${items.length - most + 1} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1) ?? ''}`;
}

export function causeOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function noBeansFound(place: string, frameworks: { title: string }[]): string {
  return `No beans found in ${place}. Beanscope looked for ${listed(
    frameworks.map(({ title }) => title),
    Infinity,
  )}.`;
}

export function describeLoad({ requests, sessions }: { requests: number; sessions: number }): string {
  return `${counted(requests, 'request')} to each handler over ${counted(sessions, 'HTTP session')}`;
}

/** Valid with and without the `u` flag. */
export const escapeRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
