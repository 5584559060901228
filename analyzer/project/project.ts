import { basename, relative, resolve, sep } from 'node:path';
import { loadConfig, type Config } from '../config/config';
import { entryOf, groupBy } from '../model/collections';
import type { Gap } from '../model/finding';
import { startOfFile } from '../model/location';
import { causeOf, counted } from '../model/words';
import { isFile, listFiles, type Listing } from './discover';
import type { FactStore } from './fact-store';
import { isJvmFile, isManifest, isScript } from './file-kinds';
import { readText } from './read-text';
import { SourceFile } from './source-file';

/** What a project has read so far. Each part is another object once it may have changed. */
export interface ProjectState {
  listing: object;
  /** A file that could not be read has the cause. */
  files: Map<string, SourceFile | string>;
}

/** The files of one analysed folder, with unsaved edits laid over them. It remembers what it read until told of a change. */
export class Project {
  readonly root: string;
  beforeRead: ((path: string) => void) | undefined;
  /** Called often while an analysis runs, so that it can show its progress. */
  onWork: (() => void) | undefined;
  private listing: (Listing & { known: Set<string> }) | undefined;
  private readonly saved = new Map<string, SourceFile | string>();
  private readonly unsaved = new Map<string, SourceFile>();
  private readonly onDisk = new Map<string, boolean>();
  private configured: Config | undefined;
  private chosen: { from: Listing; by: Config; files: string[]; excluded: string[] } | undefined;

  /** `baseline` stands in for the configuration's: an absolute path, or null for none. */
  constructor(
    root: string,
    readonly facts: FactStore,
    private readonly baseline?: string | null,
  ) {
    this.root = resolve(root);
  }

  private list(): Listing & { known: Set<string> } {
    if (!this.listing) {
      const listing = listFiles(this.root, (name) => isScript(name) || isManifest(name) || isJvmFile(name));
      this.listing = { ...listing, known: new Set(listing.files) };
    }
    return this.listing;
  }

  get config(): Config {
    return (this.configured ??= loadConfig(this, this.baseline));
  }

  private choose(): { files: string[]; excluded: string[] } {
    const [from, by] = [this.list(), this.config];
    if (this.chosen?.from !== from || this.chosen.by !== by) {
      const sides = groupBy(from.files, (path) => isManifest(basename(path)) || by.includes(path));
      this.chosen = { from, by, files: sides.get(true) ?? [], excluded: sides.get(false) ?? [] };
    }
    return this.chosen;
  }

  /** Where an analysis starts. A file that the configuration excludes is still read if one of these imports it. */
  files(): string[] {
    return this.choose().files;
  }

  excludedFiles(): string[] {
    return this.choose().excluded;
  }

  absolute(path: string): string {
    return resolve(this.root, path);
  }

  relative(file: string): string {
    return relative(this.root, file).split(sep).join('/');
  }

  isListed(path: string): boolean {
    return this.list().known.has(path);
  }

  /** Also true for files that the listing leaves out, such as ignored ones and those above the root. */
  exists(path: string): boolean {
    return this.isListed(path) || entryOf(this.onDisk, path, () => isFile(this.absolute(path)));
  }

  /** Null when the file cannot be read, which `gaps` then reports. */
  file(path: string): SourceFile | null {
    const found = this.unsaved.get(path) ?? this.saved.get(path) ?? this.keep(path);
    return typeof found === 'string' ? null : found;
  }

  private keep(path: string): SourceFile | string {
    this.onWork?.();
    this.beforeRead?.(path);
    const found = this.peek(path);
    this.saved.set(path, found);
    return found;
  }

  /** The saved file or why it cannot be read. Unlike `file`, this leaves no gap and is no part of an analysis. */
  peek(path: string): SourceFile | string {
    try {
      return new SourceFile(path, readText(this.absolute(path)));
    } catch (error) {
      return causeOf(error);
    }
  }

  /** Lays the texts in editors over their files, in place of those laid before. */
  setUnsaved(texts: Map<string, string>): void {
    this.configured = undefined;
    for (const path of this.unsaved.keys()) if (!texts.has(path)) this.unsaved.delete(path);
    for (const [path, text] of texts)
      if (this.unsaved.get(path)?.text !== text) this.unsaved.set(path, new SourceFile(path, text));
  }

  /** A file or folder was written, created or deleted. */
  changed(path: string): void {
    this.configured = undefined;
    const wasEdited = this.listing?.known.has(path) && isFile(this.absolute(path));
    if (this.saved.delete(path) && wasEdited) return;
    for (const known of this.saved.keys()) if (known.startsWith(`${path}/`)) this.saved.delete(known);
    this.listing = undefined;
    this.onDisk.clear();
  }

  /** The folders that could not be listed, and why. */
  unlisted(): [path: string, cause: string][] {
    return [...this.list().unreadable];
  }

  /** Beside the listing, all that was asked of the disk. A cached report is only as right as this is whole. */
  consulted(): { sought: ReadonlyMap<string, boolean>; read: ReadonlyMap<string, SourceFile | string> } {
    return { sought: this.onDisk, read: this.saved };
  }

  describeWork(): string {
    return `${counted(this.saved.size, 'file')} read, ${this.facts.count.toLocaleString('en-US')} parsed`;
  }

  state(): ProjectState {
    return { listing: this.list(), files: new Map([...this.saved, ...this.unsaved]) };
  }

  gaps(): Gap[] {
    const failures = [...this.list().unreadable, ...this.saved].filter(
      (entry): entry is [string, string] => typeof entry[1] === 'string',
    );
    return failures.map(([path, cause]) => ({
      message: `${basename(path)} was not read: ${cause}.`,
      location: startOfFile(path),
    }));
  }
}
