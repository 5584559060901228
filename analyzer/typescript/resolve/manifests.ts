import { isAbsolute, posix } from 'node:path';
import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser';
import { entryOf } from '../../model/collections';
import type { Gap } from '../../model/finding';
import { startOfFile } from '../../model/location';
import type { Project } from '../../project/project';
import type { SourceFile } from '../../project/source-file';

export interface PackageManifest {
  folder: string;
  fields: Record<string, unknown>;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The package.json files that apply to a source file, also above the analysed folder. */
export class Manifests {
  readonly gaps: Gap[] = [];
  /** Each file that was asked for, as it was then. */
  readonly read = new Map<string, SourceFile | null>();
  private readonly packages = new Map<string, PackageManifest | null>();
  private workspace: Map<string, PackageManifest[]> | undefined;

  constructor(private readonly project: Project) {}

  parentOf(folder: string): string | null {
    const parent = posix.join(folder, '..');
    return this.project.absolute(parent) === this.project.absolute(folder) ? null : parent;
  }

  /** A path as a file in `folder` writes it: with either separator, and maybe from a root or a drive. */
  pathFrom(folder: string, written: string): string {
    const path = written.replaceAll('\\', '/');
    return isAbsolute(path) ? this.project.relative(path) || '.' : posix.join(folder, path);
  }

  /** Reads JSON with comments. A fault is a gap, and what can be read is still returned. */
  readJson(path: string): Record<string, unknown> | null {
    const file = this.project.exists(path) ? this.project.file(path) : null;
    this.read.set(path, file);
    if (!file) return null;
    const errors: ParseError[] = [];
    let value: unknown;
    try {
      value = parse(file.text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    } catch {
      this.gaps.push({
        message: `${posix.basename(path)} is nested too deeply, so imports may not resolve.`,
        location: startOfFile(path),
      });
    }
    const [first] = errors;
    if (first) {
      const message = `${posix.basename(path)} is not valid JSON (${printParseErrorCode(first.error)}), so imports may not resolve.`;
      this.gaps.push({ message, location: file.locate(first.offset, first.offset + first.length) });
    }
    return isRecord(value) ? value : null;
  }

  packageIn(folder: string): PackageManifest | null {
    return entryOf(this.packages, folder, () => {
      const fields = this.readJson(posix.join(folder, 'package.json'));
      return fields && { folder, fields };
    });
  }

  /** Nearest first. */
  *packagesAbove(path: string): Generator<PackageManifest> {
    for (let folder: string | null = posix.dirname(path); folder !== null; folder = this.parentOf(folder)) {
      const manifest = this.packageIn(folder);
      if (manifest) yield manifest;
    }
  }

  /** The package of that name inside the analysed folder; of several, the one nearest to `path`. */
  workspacePackage(name: string, path: string): PackageManifest | undefined {
    if (!this.workspace) {
      this.workspace = new Map();
      for (const file of this.project.files()) {
        const manifest = posix.basename(file) === 'package.json' ? this.packageIn(posix.dirname(file)) : null;
        if (typeof manifest?.fields.name === 'string') entryOf(this.workspace, manifest.fields.name, () => []).push(manifest);
      }
    }
    const distance = ({ folder }: PackageManifest): number => posix.relative(posix.dirname(path), folder).split('/').length;
    return this.workspace.get(name)?.toSorted((a, b) => distance(a) - distance(b))[0];
  }

  /** The major version of a dependency, from the nearest manifest that states one. */
  majorVersion(names: string[], path: string): number | null {
    for (const { folder, fields } of this.packagesAbove(path)) {
      for (const name of names) {
        const range = [fields.dependencies, fields.devDependencies, fields.peerDependencies]
          .filter(isRecord)
          .find((list) => name in list)?.[name];
        if (typeof range !== 'string') continue;
        const stated = /^[\^~=v]?(\d+)[^|]*$/.exec(range)?.[1];
        const installed = stated ?? this.packageIn(posix.join(folder, 'node_modules', name))?.fields.version;
        if (typeof installed === 'string') return Number.parseInt(installed, 10);
      }
    }
    return null;
  }
}
