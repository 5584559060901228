// Fills one context with definitions. Classes, XML and generated interfaces each have a file of their own beside this.
import type { JavaClass } from '../../../java/java-file';
import { entryOf, groupBy } from '../../../model/collections';
import { implies } from '../../../model/condition';
import type { Location } from '../../../model/location';
import { passageOf, type Gate } from '../conditions';
import type { Context, Definition } from '../definition';
import type { Catalog } from './catalog';
import { withProduct } from './factory-beans';

/** Of two definitions of one name, the one that Spring reads later replaces the other. */
function precedence({ making }: Definition): number {
  return making.kind === 'constructor' ? 0 : making.kind === 'method' ? 1 : 2;
}

export class Loader {
  /** The definition of each class that was registered by itself. */
  readonly classes = new Map<JavaClass, Definition>();
  /** The packages of the classes that turn on Boot's auto-configuration. */
  readonly bootPackages: string[] = [];
  /** The kinds of interface for which the user has said where to look. */
  readonly interfaceScans = new Set<string>();
  /** How many XML files are being read, each imported by the one before. */
  importDepth = 0;
  /** How many XML beans are waiting for the type of their factory. */
  factoryDepth = 0;
  private readonly xmlGates = new Map<string, Gate>();
  private readonly pending: (() => void)[] = [];

  constructor(
    readonly context: Context,
    readonly catalog: Catalog,
  ) {}

  add(definition: Definition): Definition {
    this.context.definitions.push(definition);
    return definition;
  }

  /** Work is queued, so that a long chain of imports needs no deep stack. */
  later(work: () => void): void {
    this.pending.push(work);
  }

  drain(): void {
    for (const work of this.pending) work();
    this.pending.length = 0;
  }

  /** The gate of an XML file that is reached for the first time, else null. */
  enter(path: string, parent: Gate): Gate | null {
    const isNew = !this.xmlGates.has(path);
    const gate = entryOf(this.xmlGates, path, () => ({ own: [], parents: [] }));
    gate.parents.push(parent);
    this.context.loaded.add(path);
    return isNew ? gate : null;
  }

  /** Notes that beans may come from a place that cannot be read. */
  cannotSee(reason: string, location: Location): void {
    this.context.unseen ??= reason;
    this.context.gaps.push({ message: `Some beans may not be shown: ${reason}.`, location });
  }

  /** Drops what is replaced, and what the configured profiles rule out. */
  finish(): void {
    this.drain();
    const { context } = this;
    const isRuledOut = ({ gate }: Definition): boolean => {
      const { outcome, requirements } = passageOf(gate);
      return (
        context.settings.areProfilesFixed &&
        outcome === false &&
        requirements.some((each) => each.isProfile && each.outcome === false)
      );
    };
    const possible = context.definitions.filter((definition) => !isRuledOut(definition));
    const replaced = new Set<Definition>();
    for (const group of context.isStarted ? groupBy(possible, ({ name }) => name).values() : []) {
      const inOrder = group.length > 1 ? [...group].sort((a, b) => precedence(a) - precedence(b)) : [];
      for (const [index, earlier] of inOrder.entries()) {
        const replaces = (later: Definition): boolean =>
          precedence(later) > 0 &&
          implies(passageOf(earlier.gate).when, passageOf(later.gate).when) &&
          !passageOf(later.gate).requirements.some(({ yieldsTo }) => yieldsTo);
        if (inOrder.slice(index + 1).some(replaces)) replaced.add(earlier);
      }
    }
    context.definitions = possible.filter((definition) => !replaced.has(definition)).flatMap(withProduct);
  }
}
