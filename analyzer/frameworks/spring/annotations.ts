// Annotations as Spring reads them: with those that they are themselves annotated with, and with @AliasFor applied.
import { classOf, constantOf, itemsOf, type Constant, type Written } from '../../java/constants';
import type { Annotation, Declared } from '../../java/facts';
import type { JavaClass } from '../../java/java-file';
import { importsOf, isWithinLimit, resolveName } from '../../java/names';
import type { Type } from '../../java/types';
import { entryOf, memoized } from '../../model/collections';
import type { Location } from '../../model/location';

export interface Meta {
  /** The simple name for Spring's and the standard ones. Any other has a prefix: `own.`, `lombok.`, `mybatis.`, `mapstruct.` or `other.`. */
  name: string;
  declaration: JavaClass | null;
  values: Map<string, Written>;
  /** The annotation that stands in the source, of which this may be a part. */
  written: Annotation;
  owner: JavaClass;
  /** False for one that another annotation brings. */
  isDirect: boolean;
}

const STANDARD = /^(?:Inject|Named|Qualifier|Resource|ManagedBean|PostConstruct|PreDestroy|Priority|Transactional)$/;
const STANDARD_PACKAGE = /^(?:jakarta|javax)\.(?:inject|annotation|transaction)(?:\.|$)/;
const LOMBOK = /^(?:Data|Value|Getter|Setter|Builder|NonNull|\w+Constructor)$/;

/** What the library's own annotations are made of. An attribute that is passed on keeps its name. */
const COMPOSED = new Map<string, string[]>([
  ...[
    'Service',
    'Repository',
    'Controller',
    'Configuration',
    'ControllerAdvice',
    'JsonComponent',
    'JacksonComponent',
    'ShellComponent',
    'Named',
    'ManagedBean',
    'GrpcService',
  ].map((name): [string, string[]] => [name, ['Component']]),
  ...['Get', 'Post', 'Put', 'Delete', 'Patch'].map((verb): [string, string[]] => [`${verb}Mapping`, ['RequestMapping']]),
  ['RestController', ['Controller']],
  ['RestControllerAdvice', ['ControllerAdvice']],
  ['AutoConfiguration', ['Configuration']],
  ['SpringBootConfiguration', ['Configuration']],
  ['SpringBootApplication', ['SpringBootConfiguration', 'EnableAutoConfiguration', 'ComponentScan']],
  ['SpringCloudApplication', ['SpringBootApplication']],
  ['Schedules', ['Scheduled']],
  ['TransactionalEventListener', ['EventListener']],
]);
const RENAMED: Record<string, string> = { scanBasePackages: 'basePackages', scanBasePackageClasses: 'basePackageClasses' };

function nameOf(annotation: Annotation, owner: JavaClass): Pick<Meta, 'name' | 'declaration'> {
  const { name, qualified, declaration } = resolveName(annotation.name, owner, owner.file);
  if (declaration && !qualified?.startsWith('org.springframework.')) return { name: `own.${name}`, declaration };
  const origins = qualified === null ? importsOf(owner.file).onDemand : [qualified];
  const from = (pattern: RegExp): boolean => origins.some((origin) => pattern.test(origin));
  let prefix = 'other.';
  if (from(/^lombok/) && (qualified !== null || LOMBOK.test(name))) prefix = 'lombok.';
  else if (name.startsWith('Mapper') && from(/ibatis|mybatis/)) prefix = 'mybatis.';
  else if (name === 'Mapper' && from(/^org\.mapstruct/)) prefix = 'mapstruct.';
  else if ((STANDARD.test(name) && from(STANDARD_PACKAGE)) || from(/^org\.springframework\./)) prefix = '';
  return { name: prefix + name, declaration: null };
}

function directMeta(annotation: Annotation, owner: JavaClass): Meta {
  const values = new Map(annotation.values.map(([name, expr]) => [name, { expr, owner }]));
  const { name, declaration } = nameOf(annotation, owner);
  return { name, declaration, values, written: annotation, owner, isDirect: true };
}

/** Lays the attributes of a user's annotation, given or default, over those of a part of it that they are aliases for. */
function withAliases(part: Meta, whole: Meta, declaration: JavaClass): Map<string, Written> {
  const values = new Map(part.values);
  for (const method of declaration.facts.methods) {
    const value = whole.values.get(method.name) ?? (method.defaultValue && { expr: method.defaultValue, owner: declaration });
    const alias = method.annotations.find(({ name }) => name.endsWith('AliasFor'));
    const meta = alias && directMeta(alias, declaration);
    const target = meta && classesIn(meta, 'annotation')[0]?.name;
    // Up to Spring 6, a stereotype's `value` names the bean without any alias.
    const isConventional = !alias && method.name === 'value' && part.name === 'Component';
    if (value && (isConventional || target === part.name.split('.').at(-1)))
      values.set((meta && textIn(meta, 'attribute', 'value')) || method.name, value);
  }
  return values;
}

const DEEPEST_META = 20;

function expand(direct: Meta): Meta[] {
  const all = [direct];
  if (!direct.declaration && !COMPOSED.has(direct.name)) return all;
  const chains = new Map<Meta, Meta[]>([[direct, []]]);
  for (const meta of all) {
    const { declaration } = meta;
    const passedOn = new Map(
      [...meta.values].map(([name, value]) => [Object.hasOwn(RENAMED, name) ? (RENAMED[name] ?? name) : name, value]),
    );
    const parts = declaration
      ? declaration.facts.annotations.map((each) => directMeta(each, declaration))
      : (COMPOSED.get(meta.name) ?? []).map((name) => ({ ...meta, name, values: passedOn }));
    const chain = [meta, ...(chains.get(meta) ?? [])];
    for (const part of isWithinLimit(direct.owner, chain.length, DEEPEST_META, 'levels of meta-annotations') ? parts : []) {
      if (part.declaration && all.some((known) => known.declaration === part.declaration)) continue;
      const merged = { ...part, written: direct.written, owner: direct.owner, isDirect: false };
      for (const whole of chain) if (whole.declaration) merged.values = withAliases(merged, whole, whole.declaration);
      all.push(merged);
      chains.set(merged, chain);
    }
  }
  return all;
}

const NONE: Meta[] = [];
const known = memoized<JavaClass, Map<Annotation[], Meta[]>>(() => new Map());

/** Those that are written come before those that they bring. */
export function metasOf({ annotations }: Pick<Declared, 'annotations'>, owner: JavaClass): Meta[] {
  if (annotations.length === 0) return NONE;
  return entryOf(known(owner), annotations, () =>
    annotations.flatMap((each) => expand(directMeta(each, owner))).sort((a, b) => Number(b.isDirect) - Number(a.isDirect)),
  );
}

export const classMetas = (owner: JavaClass): Meta[] => metasOf(owner.facts, owner);
export const memberMetas = ({ facts, owner }: { facts: Declared; owner: JavaClass }): Meta[] => metasOf(facts, owner);

export function find(metas: Meta[], ...names: string[]): Meta | undefined {
  return metas.find(({ name }) => names.includes(name));
}

/** Each of a repeatable annotation, also inside its container. */
export function findAll(metas: Meta[], name: string): Meta[] {
  return metas.flatMap((meta) => (meta.name === name ? meta : meta.name === `${name}s` ? nestedIn(meta, 'value') : []));
}

export const locationOf = ({ owner, written }: Meta): Location => owner.locate(written);
export const sourceOf = ({ owner, written }: Meta): string => owner.textOf(written).replace(/\s+/g, ' ');

/** `attributes` are aliases of each other. */
function itemsIn(meta: Meta | undefined, attributes: string[]): Written[] {
  return attributes.flatMap((attribute) => meta?.values.get(attribute) ?? []).flatMap(itemsOf);
}

export function springConstant(name: string): Constant | undefined {
  return /^SCOPE_(SINGLETON|PROTOTYPE|REQUEST|SESSION|APPLICATION)$/.exec(name)?.[1]?.toLowerCase();
}

/** Null where one of them cannot be worked out. */
export function textsIn(meta: Meta | undefined, ...attributes: string[]): string[] | null {
  const values = itemsIn(meta, attributes).map((item) => constantOf(item, springConstant));
  return values.includes(undefined) ? null : values.map(String).filter(Boolean);
}

/** "" where it is not given, and null where it cannot be worked out. */
export function textIn(meta: Meta | undefined, ...attributes: string[]): string | null {
  const texts = textsIn(meta, ...attributes);
  return texts && (texts[0] ?? '');
}

export function flagIn(meta: Meta | undefined, attribute: string): boolean | undefined {
  const text = textIn(meta, attribute);
  return text ? text === 'true' : undefined;
}

export function enumIn(meta: Meta | undefined, attribute: string): string | undefined {
  const expr = meta?.values.get(attribute)?.expr;
  return expr?.kind === 'name' || expr?.kind === 'member' ? expr.name : undefined;
}

export function classesIn(meta: Meta | undefined, ...attributes: string[]): Type[] {
  return itemsIn(meta, attributes).flatMap((item) => classOf(item) ?? []);
}

export function nestedIn(meta: Meta, attribute: string): Meta[] {
  return itemsIn(meta, [attribute]).flatMap(({ expr, owner }) =>
    expr.kind === 'annotation' ? directMeta(expr.annotation, owner) : [],
  );
}
