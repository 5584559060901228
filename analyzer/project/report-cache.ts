// A report is kept with all that its analysis read or looked for, and is used again only if all of that is still so.
import { statSync } from 'node:fs';
import type { Report } from '../model/report';
import { digest, type CacheFolder } from './cache-folder';
import type { Project } from './project';
import type { SourceFile } from './source-file';

/** The coarsest clock of a file system ticks every two seconds. Within one tick, a second edit leaves the times as they were. */
const SETTLED_AFTER_MS = 3000;

/** A framework that ran out of time or memory may get through the next time. */
const STOPPED = /^The analysis of .* stopped/;

interface Inputs {
  listing: string;
  sought: [path: string, exists: boolean][];
  /** `stamp` is null where only the content can tell. */
  read: [path: string, content: string, stamp: string | null][];
}

/** What changes with any write to the file from now on. No tool can set the time of the last change back. */
function stampOf(file: string): string | null {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(file);
    return Math.max(mtimeMs, ctimeMs) < Date.now() - SETTLED_AFTER_MS ? `${ino} ${size} ${mtimeMs} ${ctimeMs}` : null;
  } catch {
    return null;
  }
}

const contentOf = (found: SourceFile | string): string => (typeof found === 'string' ? `unread: ${found}` : digest(found.text));

/** The listing and the search for a configuration are always made anew, so whatever bears on them is covered. */
function listingOf(project: Project): string {
  const { file, baseline } = project.config;
  return digest(JSON.stringify([project.files(), project.excludedFiles(), project.unlisted(), file, baseline?.file]));
}

export class ReportCache {
  private readonly stamps = new Map<string, string | null>();

  /** `build` tells apart versions of the analyzer, and `program` those that keep an entry of their own. */
  constructor(
    private readonly folder: CacheFolder,
    private readonly project: Project,
    private readonly build: string,
    private readonly program = '',
  ) {
    // Taken before the reading, so that an edit during the analysis shows as a change.
    project.beforeRead = (path) => this.stamps.set(path, stampOf(project.absolute(path)));
  }

  private get key(): string {
    return JSON.stringify([this.project.root, this.project.config.baseline?.file, this.program]);
  }

  /** Null unless an analysis would give this very report. */
  load(): Report | null {
    const { project } = this;
    const text = this.folder.read(this.key, 'report', this.build);
    if (text === null) return null;
    const inputsEnd = text.indexOf('\n');
    const { listing, sought, read } = JSON.parse(text.slice(0, inputsEnd)) as Inputs;
    if (listing !== listingOf(project) || sought.some(([path, exists]) => project.exists(path) !== exists)) return null;
    let hasSettled = false;
    for (const entry of read) {
      const [path, content, stamp] = entry;
      const now = stampOf(project.absolute(path));
      if (stamp !== null && stamp === now) continue;
      if (content !== contentOf(project.peek(path))) return null;
      entry[2] = now;
      hasSettled ||= now !== null;
    }
    if (hasSettled) this.write({ listing, sought, read }, () => text.slice(inputsEnd + 1));
    return JSON.parse(text.slice(inputsEnd + 1)) as Report;
  }

  save(report: Report): void {
    if (report.gaps.some(({ message }) => STOPPED.test(message))) return;
    const { sought, read } = this.project.consulted();
    const inputs: Inputs = {
      listing: listingOf(this.project),
      sought: [...sought],
      // What kept a file from being read may be gone the next time, with no change to the file.
      read: [...read].map(([path, found]) => [
        path,
        contentOf(found),
        typeof found === 'string' ? null : (this.stamps.get(path) ?? null),
      ]),
    };
    this.write(inputs, () => JSON.stringify(report));
  }

  private write(inputs: Inputs, report: () => string): void {
    this.folder.write(this.key, 'report', this.build, () => `${JSON.stringify(inputs)}\n${report()}`);
  }
}
