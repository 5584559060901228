// Keeps names, paths and messages from the user's code as text wherever the workbench would read markup in them.

/** A notification draws `[text](address)` as a link. */
export const withoutLinks = (text: string): string => text.replaceAll('](', '] (');

/** In a lens, a list to pick from, a test's label and the status bar, `$(name)` draws an icon. */
export const withoutIcons = (text: string): string => text.replace(/\$\((?=[\w~-]+\))/g, '\\$(');

/** Icons are drawn after Markdown's escapes are gone, so an invisible word joiner keeps `$(` apart. */
export function inMarkdown(text: string): string {
  return text
    .replace(/\s+/g, ' ')
    .replaceAll('$(', '$\u2060(')
    .replace(/[\\`*_{}[\]()<>#!|~&$@:]|(?<=www)\./gi, '\\$&');
}

/** A terminal takes control characters as commands. */
export const inTerminal = (text: string): string => text.replace(/\p{Cc}/gu, ' ');
