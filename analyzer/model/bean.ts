import type { Location } from './location';
import { scopeMeaning, type FrameworkInfo, type Scope, type ScopeMeaning } from './scope';

/** One registration. A class registered twice is two beans; an alias is none. */
export interface Bean {
  /** Stable between runs and machines. */
  id: string;
  /** The token that it is registered under. */
  name: string;
  className: string | null;
  framework: string;
  /** The name of the owning module or context. */
  container: string;
  /** Tells apart containers of one name. */
  containerId: string;
  /** The container that brought this copy of `container` in, where there can be several copies. */
  importedBy: string | null;
  /** What it is, in the framework's word: "controller", "guard". */
  role: string;
  madeBy: 'class' | 'factory' | 'value' | 'library';
  declaredScope: Scope;
  effectiveScope: Scope;
  /** A row of the scope table that refines the effective scope, such as Nest's "durable". */
  scopeVariant: string | null;
  /** The id of the next bean toward whatever changed this bean's scope. */
  scopeCause: string | null;
  condition: string | null;
  external: boolean;
  /** True when only a probe saw it. */
  observedOnly: boolean;
  /** The name of its class, or its registration where it has no class. Null where only a probe saw it, in no source file. */
  location: Location | null;
  registration: Location | null;
}

export type Via = 'direct' | 'provider' | 'lookup' | 'locator' | 'scoped-proxy' | 'lazy-proxy';

export interface Injection {
  from: string;
  /** Null when nothing is known to supply the token. */
  to: string | null;
  token: string;
  via: Via;
  /** Where the holder asks, in the framework's words: "constructor", "@UseGuards", "ModuleRef.resolve". */
  point: string;
  optional: boolean;
  location: Location;
}

export function beanLabel(bean: Bean): string {
  return bean.className ?? bean.name;
}

export function effectiveMeaning(framework: FrameworkInfo | undefined, bean: Bean): ScopeMeaning {
  return scopeMeaning(framework, bean.scopeVariant ?? bean.effectiveScope);
}

/** "request-scoped (declared singleton)", or the one word where nothing changed the scope. */
export function describeScope(framework: FrameworkInfo | undefined, bean: Bean): string {
  const { word } = effectiveMeaning(framework, bean);
  if (bean.declaredScope === bean.effectiveScope) return word;
  return `${word} (declared ${scopeMeaning(framework, bean.declaredScope).word})`;
}
