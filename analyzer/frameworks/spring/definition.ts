// A bean definition and a context, whether annotations, XML or code declared them.
import type { BuildModule } from '../../java/build-modules';
import type { Expr } from '../../java/facts';
import type { JavaClass } from '../../java/java-file';
import type { Method } from '../../java/members';
import type { Type } from '../../java/types';
import type { Gap } from '../../model/finding';
import type { Location } from '../../model/location';
import type { Gate } from './conditions';
import type { XmlBean } from './loading/xml-bean';
import type { Settings } from './settings';

export interface Qualifier {
  /** "Qualifier" for Spring's own and for `@Named`, else the simple name of the user's annotation. */
  type: string;
  /** Null where it cannot be worked out. */
  value: string | null;
  /** Its other attributes, as text. */
  rest: string;
}

export type Making =
  /** `isBound`: the constructor's arguments do not come from beans. */
  | { kind: 'constructor'; isScanned: boolean; isBound: boolean }
  /** `products` are the `new` expressions whose result the method returns. */
  | { kind: 'method'; owner: Definition; method: Method; products: Expr[] }
  | { kind: 'xml'; bean: XmlBean }
  /** An interface that a library implements at run time, or what a `FactoryBean` makes. */
  | { kind: 'generated' }
  | { kind: 'instance' };

export type ProxyMode = 'no' | 'interfaces' | 'class';

export interface Definition {
  /** Unique among the contexts of one application. */
  id: string;
  name: string;
  aliases: string[];
  context: Context;
  making: Making;
  role: string;
  /** What it is declared to be. Null where the source does not say. */
  type: Type | null;
  /** What is built, where the source shows that. */
  built: Type | null;
  /** Null where it cannot be worked out. */
  scope: string | null;
  proxyMode: ProxyMode;
  /** `by-default` comes from a setting for many beans at once. */
  lazy: boolean | 'by-default';
  rank: 'primary' | 'fallback' | null;
  priority: number | null;
  /** Whether injection by type may pick it. */
  candidate: boolean | 'if-qualified';
  qualifiers: Qualifier[];
  /** Those that the definition names, beside what the class itself marks. */
  hooks: { init: string | null; destroy: string | null };
  gate: Gate;
  registration: Location;
}

export const PLAIN: Pick<
  Definition,
  'aliases' | 'scope' | 'proxyMode' | 'lazy' | 'rank' | 'priority' | 'candidate' | 'qualifiers' | 'hooks'
> = {
  aliases: [],
  scope: 'singleton',
  proxyMode: 'no',
  lazy: false,
  rank: null,
  priority: null,
  candidate: true,
  qualifiers: [],
  hooks: { init: null, destroy: null },
};

/** Something that a context has been told to do, beside holding beans. */
export type Feature = 'annotations' | 'boot' | 'scheduling' | 'async' | 'transactions' | 'caching' | 'class-proxies';

export interface Context {
  name: string;
  parent: Context | null;
  /** False for the beans that no context is seen to load. */
  isStarted: boolean;
  module: BuildModule;
  settings: Settings;
  definitions: Definition[];
  /** Other names, by `<alias>`. */
  aliases: Map<string, string>;
  features: Set<Feature>;
  /** Why it may have beans that the source does not show. Then none is ever called missing. */
  unseen: string | null;
  /** It may have beans of the project's own that are not read: in another language, or another repository. Then none is called ambiguous either. */
  isPartlyForeign?: boolean;
  /** The classes and XML files that it loaded. */
  loaded: Set<JavaClass | string>;
  gaps: Gap[];
}

export function lineOf(context: Context): Context[] {
  return context.parent ? [context, ...lineOf(context.parent)] : [context];
}

/** The property is Boot's. Plain Spring does not read it. */
export const startsLazily = ({ features, settings }: Context): boolean =>
  features.has('boot') && settings.property('spring.main.lazy-initialization') === 'true';

export const classBehind = ({ built, type }: Definition): JavaClass | null => (built ?? type)?.declaration ?? null;
