// Reads the lists of an @Module decorator or of a dynamic module.
import { memoized } from '../../model/collections';
import { both, exclusive, type Condition } from '../../model/condition';
import type { Gap } from '../../model/finding';
import { classNameOf } from '../../typescript/evaluate/lineage';
import {
  itemsOf,
  locate,
  optionsOf,
  propertyOf,
  Slot,
  truthOf,
  type ClassValue,
  type Item,
  type Site,
  type Value,
} from '../../typescript/evaluate/values';
import { printExpr } from '../../typescript/print';
import { decoratorsOf, hasDecorator, ownDecoratorsOf } from './class-metadata';
import { isNestCall } from './library';
import { providersOf, type Provider } from './providers';
import { isForwardRef, throughForwardRef, tokenOf, type Token } from './tokens';

const LISTS = ['imports', 'providers', 'controllers', 'exports'] as const;

export type ListName = (typeof LISTS)[number];

export interface Entry {
  value: Value;
  site: Site;
  when: Condition;
  forward: boolean;
}

export interface ModuleMetadata {
  imports: Entry[];
  providers: Provider[];
  controllers: Provider[];
  exports: Token[];
  global: boolean;
  /** The lists with an entry that cannot be known. */
  open: Set<ListName>;
  gaps: Gap[];
}

export function emptyMetadata(): ModuleMetadata {
  return { imports: [], providers: [], controllers: [], exports: [], global: false, open: new Set(), gaps: [] };
}

export function isModuleLike(value: Value): boolean {
  return value.kind === 'class' || value.kind === 'library' || (value.kind === 'object' && value.properties.has('module'));
}

function noteUnknown(
  metadata: ModuleMetadata,
  list: ListName,
  moduleName: string,
  { value, site }: Pick<Entry, 'value' | 'site'>,
): void {
  const reason = value.kind === 'unknown' && value.reason ? `: ${value.reason}` : '';
  const written = site.expr.kind === 'object' ? '' : ` (${printExpr(site.expr)})`;
  metadata.open.add(list);
  metadata.gaps.push({
    message: `Some ${list} of ${moduleName}${written} cannot be worked out from the source${reason}.`,
    location: locate(site),
  });
}

export function addItems(metadata: ModuleMetadata, list: ListName, items: Item[], moduleName: string): void {
  for (const { slot, when: listed, many } of items) {
    const { site } = slot;
    if (many) {
      noteUnknown(metadata, list, moduleName, slot);
      continue;
    }
    for (const option of optionsOf(throughForwardRef(slot.value))) {
      const { value } = option;
      const isLeftOut = exclusive(listed, option.when) || truthOf(value) === false;
      const entry = { value, site, when: both(listed, option.when), forward: isForwardRef(slot.value) };
      if (!isLeftOut && !addEntry(metadata, list, entry)) noteUnknown(metadata, list, moduleName, entry);
    }
  }
}

function addEntry(metadata: ModuleMetadata, list: ListName, entry: Entry): boolean {
  const { value, site, when } = entry;
  if (list === 'imports') return isModuleLike(value) && metadata.imports.push(entry) > 0;
  if (list === 'exports') {
    const named = value.kind === 'object' ? (value.properties.get('provide') ?? value.properties.get('module')) : undefined;
    const tokens = optionsOf(named?.value ?? value).map((option) => tokenOf(option.value, named?.site ?? site));
    metadata.exports.push(...tokens);
    return tokens.every((token) => token.value.kind !== 'unknown');
  }
  const providers = providersOf(value, site) ?? [];
  for (const provider of providers) {
    metadata[list].push({
      ...provider,
      when: both(when, provider.when),
      role: list === 'controllers' ? 'controller' : provider.role,
    });
  }
  return providers.length > 0 && providers.every(({ token }) => token.value.kind !== 'unknown');
}

function readLists(metadata: ModuleMetadata, object: Slot, moduleName: string): ModuleMetadata {
  for (const list of LISTS) {
    addItems(metadata, list, itemsOf(propertyOf(object.value, list, object.site)), moduleName);
  }
  return metadata;
}

export function isModuleClass(value: ClassValue): boolean {
  return hasDecorator(ownDecoratorsOf(value), 'Module');
}

export const staticMetadataOf = memoized((value: ClassValue): ModuleMetadata => {
  const name = classNameOf(value);
  const applied = decoratorsOf(value);
  const metadata = { ...emptyMetadata(), global: hasDecorator(applied, 'Global') };
  if (value.env.module.facts.syntaxError) metadata.open = new Set(LISTS);
  const declarations = applied.flatMap(({ decorator }) => (isNestCall(decorator, 'Module') ? (decorator.args[0] ?? []) : []));
  const [own] = declarations;
  if (!own) {
    // A decorator that is not understood may be one that wraps @Module.
    const other = applied.find(({ decorator }) => !isNestCall(decorator, 'Global'));
    return other ? readLists(metadata, new Slot(other.site, { kind: 'unknown', reason: null }), name) : metadata;
  }
  // Each list is metadata of its own, so a subclass inherits the lists that it does not give.
  const properties = declarations
    .toReversed()
    .flatMap(({ value: object }) => (object.kind === 'object' ? [...object.properties] : []));
  return readLists(
    metadata,
    own.value.kind === 'object' ? new Slot(own.site, { ...own.value, properties: new Map(properties) }) : own,
    name,
  );
});

export function dynamicMetadataOf(object: Slot, moduleName: string): ModuleMetadata {
  const global = optionsOf(propertyOf(object.value, 'global', object.site).value).some(({ value }) => truthOf(value) !== false);
  return readLists({ ...emptyMetadata(), global }, object, moduleName);
}
