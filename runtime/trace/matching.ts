// Finds the declared bean that a probe saw. It goes by what the two say of it, and never by the framework's name.
import type { Bean } from '../../analyzer/model/bean';
import { entryOf } from '../../analyzer/model/collections';
import type { ObservedBean } from './events';
import { isLibraryFile, isPackagePath, liesAt, type ObservedSources } from './observed-sources';

/** How many path segments two files share at their ends, whatever their extensions: `dist/a/b.js` and `src/a/b.ts` share two. */
function likeness(a: string | undefined, b: string | null): number {
  if (a === undefined || b === null) return 0;
  const [left = [], right = []] = [a, b].map((file) => file.replace(/\.\w+$/, '').split('/'));
  let end = 0;
  while (end < left.length && left.at(-1 - end) === right.at(-1 - end)) end += 1;
  let start = 0;
  while (start < left.length && left[start] === right[start]) start += 1;
  return end === 0 ? 0 : end + start;
}

/** A token as source and run time may both spell it: `TYPES.Mailer`, `Symbol(Mailer)` and `'mailer'` are alike. */
function tokenKey(name: string): string {
  const inner = /^Symbol(?:\.for)?\((.*)\)$/.exec(name)?.[1] ?? name;
  const last = inner.slice(inner.lastIndexOf('.') + 1);
  return last.replace(/[^\p{L}\p{N}]/gu, '').toLowerCase() || name;
}

/** Without the suffix of a generated subclass. */
function classOf({ className }: ObservedBean): string | null {
  return className?.replace(/(?<=.)\$\$.*/, '') ?? null;
}

/** One declared bean beside one that was seen. */
class Pair {
  private readonly sameClass: boolean;
  /** A name that only repeats the class tells no more than the class does. */
  private readonly sameOwnName: boolean;
  private readonly source: string | null;

  constructor(
    readonly bean: Bean,
    private readonly seen: ObservedBean,
    private readonly sources: ObservedSources,
  ) {
    this.sameClass = bean.className !== null && bean.className === classOf(seen);
    this.sameOwnName = bean.name === seen.name && bean.name !== bean.className;
    this.source = seen.file && sources.sourceOf(seen.file);
  }

  get isPossible(): boolean {
    const { bean, seen, source, sameClass, sameOwnName } = this;
    const sameName = bean.name === seen.name || bean.name === seen.className || bean.className === seen.name;
    if (bean.madeBy === 'value') return false;
    if (bean.madeBy === 'library') {
      const isLibrarys = seen.madeBy === 'factory' || source === null || (seen.external ?? isLibraryFile(source));
      return isLibrarys ? sameName || sameClass : sameOwnName && sameClass;
    }
    if (bean.madeBy !== seen.madeBy) return sameOwnName && sameClass && !this.isRegisteredByLibrary;
    if (seen.madeBy === 'class') return (sameClass || (bean.className === null && sameName)) && !this.isOtherClass;
    if (this.isRegisteredByLibrary) return false;
    // What a factory builds may be of any subclass, and many factories build one class. So its name decides.
    if (sameName) return true;
    const isElsewhere = seen.containerFile !== null && likeness(bean.registration?.file, seen.containerFile) === 0;
    return !isElsewhere && (sameClass || tokenKey(bean.name) === tokenKey(seen.name));
  }

  /** As when an auto-configuration supplies its default in a test that does not load the project's own bean. */
  private get isRegisteredByLibrary(): boolean {
    const { containerFile, external } = this.seen;
    if (this.bean.external) return false;
    return containerFile === null ? external === true : isPackagePath(containerFile) && !this.sources.has(containerFile);
  }

  /** A class of the same name in another source file, such as a test's stand-in, is another class. Compiled files may be bundles. */
  private get isOtherClass(): boolean {
    const { bean, seen, source } = this;
    const file = bean.location?.file;
    if (file === undefined || bean.external) return false;
    if (source === null) return seen.external === true && !this.sameOwnName;
    if (isPackagePath(source)) {
      // A bean that XML declares does not tell its package.
      if (!isPackagePath(file)) return !this.sameOwnName && this.sources.hasNamesake(seen.file ?? source);
      const isElsewhere = !liesAt(file, seen.file ?? source);
      return isElsewhere && (this.sources.has(source) || (seen.external === true && !this.isLocatedByRegistration));
    }
    if (isLibraryFile(source) && this.isLocatedByRegistration && this.sameOwnName) return false;
    return (isLibraryFile(source) || /\.[cm]?tsx?$/.test(source)) && likeness(file, source) === 0;
  }

  /** The source does not show its class. */
  private get isLocatedByRegistration(): boolean {
    const { location, registration } = this.bean;
    return location?.file === registration?.file && location?.line === registration?.line && this.sameOwnName;
  }

  /** The strongest sign first. A test often builds a class in a container of its own, so that only breaks ties. */
  get signs(): number[] {
    const { bean, seen } = this;
    return [
      this.sameOwnName,
      this.sameClass,
      bean.madeBy === seen.madeBy,
      bean.madeBy === 'class' ? likeness(bean.location?.file, this.source) : 0,
      bean.container === seen.container,
      bean.role === seen.role,
      bean.name === seen.name,
      tokenKey(bean.name) === tokenKey(seen.name),
      bean.importedBy !== null && seen.importers.includes(bean.importedBy),
      bean.effectiveScope === seen.effectiveScope,
      bean.declaredScope === seen.declaredScope,
      likeness(bean.registration?.file, seen.containerFile),
      likeness(bean.location?.file, this.source),
    ].map(Number);
  }
}

function compareSigns(a: number[], b: number[]): number {
  const at = a.findIndex((sign, index) => sign !== b[index]);
  return (b[at] ?? 0) - (a[at] ?? 0);
}

export class BeanMatcher {
  private readonly byKey = new Map<string, Bean[]>();

  constructor(
    beans: Bean[],
    private readonly sources: ObservedSources,
  ) {
    for (const bean of beans)
      for (const key of this.keysOf(bean.framework, bean.name, bean.className)) entryOf(this.byKey, key, () => []).push(bean);
  }

  private keysOf(framework: string, name: string, className: string | null): Set<string> {
    return new Set([className ?? name, name].map((each) => `${framework} ${tokenKey(each)}`));
  }

  /** The declared beans that fit best: none, one, or several that the trace cannot tell apart. */
  match(seen: ObservedBean): Bean[] {
    const candidates = new Set(
      [...this.keysOf(seen.framework, seen.name, classOf(seen))].flatMap((key) => this.byKey.get(key) ?? []),
    );
    const ranked = [...candidates]
      .map((bean) => new Pair(bean, seen, this.sources))
      .filter(({ isPossible }) => isPossible)
      .map(({ bean, signs }) => ({ bean, signs }))
      .sort((a, b) => compareSigns(a.signs, b.signs));
    return ranked.filter(({ signs }) => compareSigns(signs, ranked[0]?.signs ?? []) === 0).map(({ bean }) => bean);
  }
}
