// Registrations as beans. One that a loop or a function makes again in each of several children is one bean.
import { entryOf, groupBy, memoized } from '../../model/collections';
import { both, describeCondition, either, type Condition } from '../../model/condition';
import type { Scope } from '../../model/scope';
import { NO_TRAITS, type Duty, type WiredBean } from '../../model/wiring';
import { guardedConstructorOf, mutableFieldOf } from '../../typescript/class-state';
import { classIdOf, classNameOf, locateClass } from '../../typescript/evaluate/lineage';
import { locate } from '../../typescript/evaluate/values';
import { identityOf } from '../../typescript/fingerprint';
import { deliberateCopies } from './copies';
import type { Library } from './dialect';
import { classOf, rootOf, siteKey, type Container, type Group, type Registration } from './registrations';
import type { Survey } from './survey';
import type { Link, Node, Traversal } from './traversal';

export function effectiveScopeOf({ scope, caches, container, provider }: Registration, library: Library): Scope {
  const own = caches ?? scope;
  const belongsToChild = container.parent !== null && (library.childOwnsSingletons || provider.kind === 'value');
  return own === 'singleton' && belongsToChild ? 'container' : own;
}

/** Roots that one function makes for several callers are several; children are alike wherever they are made from. */
export const containerKey = memoized(({ site, calls, parent, global }: Container): string =>
  global ? '' : [...(parent ? [] : calls), site].map(siteKey).join(' '),
);

function shapeOf(registration: Registration): string {
  const { container, site, token, scope, constraint } = registration;
  const own = classOf(registration);
  return [containerKey(container), siteKey(site), token.name, own && classIdOf(own), scope, constraint?.text].join('|');
}

/** Equal for a registration in an analysis and in a dry run of the same source. */
export function registrationKey(registration: Registration): string {
  const { container, token, site } = registration;
  if (registration.implicit) return `${containerKey(container)}|${siteKey(site)}`;
  const shape = shapeOf(registration);
  const alike = (container.registrations.get(token.key) ?? []).filter(
    (each) =>
      each === registration ||
      (each.site.expr === site.expr && each.task === registration.task && !each.removed && shapeOf(each) === shape),
  );
  return `${shape}|${alike.indexOf(registration)}`;
}

export class Beans {
  readonly all: WiredBean[] = [];
  readonly byKey = new Map<string, WiredBean>();
  private readonly byRegistration = new Map<Registration, WiredBean>();
  private readonly taken = new Map<string, number>();
  private readonly groupIds = new Map<string, string>();
  private readonly calls = new Map<Registration, Set<string>>();
  private readonly firstOfClass = new Map<string, Registration>();
  private readonly hasSeenRoot: boolean;
  private readonly deliberate: Set<Registration>;

  constructor(
    private readonly survey: Survey,
    private readonly traversal: Traversal,
  ) {
    this.hasSeenRoot = traversal.registrations.some(({ container }) => container.origin === 'seen' && !container.parent);
    const links = [
      ...traversal.entries,
      ...[...traversal.nodes.keys()].flatMap((each) => this.nodesOf(each).flatMap((node) => node.links)),
    ];
    for (const link of links) this.noteUse(link);
    this.deliberate = deliberateCopies([...traversal.nodes.keys()].flatMap((each) => this.nodesOf(each)));
    const listed = [...new Set([...traversal.registrations, ...traversal.nodes.keys()])];
    for (const [key, alike] of groupBy(
      listed.filter(({ provider }) => provider.kind !== 'alias'),
      registrationKey,
    )) {
      const bean = this.beanOf(alike as [Registration, ...Registration[]]);
      this.all.push(bean);
      this.byKey.set(key, bean);
      for (const each of alike) this.byRegistration.set(each, bean);
    }
  }

  of(registration: Registration): WiredBean | undefined {
    return this.byRegistration.get(registration);
  }

  nodesOf(registration: Registration): Node[] {
    return [...(this.traversal.nodes.get(registration)?.values() ?? [])];
  }

  private noteUse({ found, need }: Link): void {
    for (const each of found) {
      const calls = entryOf(this.calls, each, () => new Set());
      for (const method of need.calls ?? []) calls.add(method);
    }
  }

  private unique(id: string): string {
    const count = (this.taken.get(id) ?? 0) + 1;
    this.taken.set(id, count);
    return count === 1 ? id : `${id}~${count}`;
  }

  private groupId(container: Container, { name, site }: Group): string {
    const { id } = this.survey.world.library.info;
    const key = `${containerKey(container)} ${siteKey(site)}`;
    return entryOf(this.groupIds, key, () =>
      this.unique(container.global ? `${id}:${name}` : `${id}:${site.env.module.file.path}#${name}`),
    );
  }

  private conditionOf({ when, container }: Registration): Condition {
    const isUnloaded = container.origin === 'unloaded' && this.hasSeenRoot;
    return isUnloaded ? both([{ subject: `something loads ${container.name}`, holds: true }], when) : when;
  }

  /** Equal for two registrations of a class that are accidental copies of each other. */
  private configurationOf(registration: Registration, identity: string, id: string): string {
    const { container, constraint, customized, task } = registration;
    // These containers build nothing until it is asked for.
    if (customized || this.deliberate.has(registration) || !this.calls.has(registration)) return id;
    const configuration = `${identity} ${containerKey(rootOf(container))} ${constraint?.text ?? ''}`;
    const first = entryOf(this.firstOfClass, configuration, () => registration);
    return this.survey.world.together(first.task, task) ? configuration : id;
  }

  private dutiesOf(alike: [Registration, ...Registration[]]): Duty[] {
    const [first] = alike;
    const { blindCalls, world } = this.survey;
    const isAsked = alike.some((each) => this.calls.has(each));
    return world.dialect.dutiesOf(first, {
      builders: isAsked ? alike.flatMap((each) => this.nodesOf(each).map(({ asker }) => asker)) : [],
      product: this.survey.readingOf(first).product,
      calls: { has: (method) => blindCalls.has(method) || alike.some((each) => this.calls.get(each)?.has(method)) },
    });
  }

  private beanOf(alike: [Registration, ...Registration[]]): WiredBean {
    const [first] = alike;
    const { token, provider, container, scope, site, role, leakSafe } = first;
    const { library } = this.survey.world;
    const own = classOf(first);
    const source = provider.kind === 'class' ? provider.slot.value : null;
    const external = source?.kind === 'library';
    const className = own ? classNameOf(own) : external ? source.name : null;
    const group = first.module ?? container;
    const containerId = this.groupId(container, group);
    const id = this.unique(
      `${containerId}/${token.name}${className === null || className === token.name ? '' : `=${className}`}`,
    );
    const when = alike.map((each) => this.conditionOf(each)).reduce(either);
    const effectiveScope = effectiveScopeOf(first, library);
    const isSingleton = effectiveScope === 'singleton';
    const duties = this.dutiesOf(alike);
    const startHooks = duties
      .filter(({ kind }) => kind === 'start-hook')
      .map(({ name }) => /([\w\u00aa-\uffff$]+)\(\)$/.exec(name)?.[1] ?? '');
    let mutableField: string | null | undefined;
    return {
      id,
      name: token.name,
      className,
      framework: library.info.id,
      container: group.name,
      containerId,
      importedBy: null,
      role,
      madeBy: external ? 'library' : provider.kind === 'alias' ? 'value' : provider.kind,
      declaredScope: scope,
      effectiveScope,
      scopeVariant: null,
      scopeCause: null,
      condition: describeCondition(when),
      external,
      observedOnly: false,
      location: own ? locateClass(own) : locate(site),
      registration: locate(site),
      traits: {
        ...NO_TRAITS,
        when,
        classId: own && classIdOf(own),
        configuration: own && isSingleton ? this.configurationOf(first, identityOf(own), id) : id,
        duties,
        // Reading every method of every class is costly, and only a singleton that is doubled needs it.
        get mutableField() {
          return (mutableField ??= own && mutableFieldOf(own, startHooks));
        },
        guardedConstructor: own && guardedConstructorOf(own),
        suppliedBy: container.parent ? 'container' : undefined,
        leakSafe,
        refusesCaptives: container.strict,
        scopedByRegistration: true,
      },
    };
  }
}
