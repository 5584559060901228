// One <bean> element as plain data, with what it inherits from its parent.
import type { Span } from '../../../java/facts';
import { attributeOf, childrenOf, valueOf, type XmlElement } from '../../../java/xml';
import type { Location } from '../../../model/location';
import type { SourceFile } from '../../../project/source-file';

export interface XmlValue {
  /** A property's name, or a constructor parameter's. */
  name: string | undefined;
  index: number | undefined;
  isArgument: boolean;
  /** The beans that it refers to, inner ones too. Several where it is a collection. */
  refs: { name: string; location: Location }[];
  isCollection: boolean;
  texts: string[];
}

export interface XmlBean {
  /** Those of the element itself. */
  attributes: Map<string, string>;
  values: XmlValue[];
  lookups: { method: string; bean: string | undefined; location: Location }[];
  element: XmlElement;
  source: SourceFile;
  isInner: boolean;
}

/** What a child definition takes from its parent. The rest is always its own. */
const INHERITED = ['class', 'scope', 'singleton', 'factory-bean', 'factory-method', 'init-method', 'destroy-method'];
const COLLECTIONS = ['list', 'set', 'map', 'array'];

const camelCase = (name: string): string => name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

/** `register` registers an inner bean, and returns its name. */
export function valueIn(element: XmlElement, source: SourceFile, register: (inner: XmlElement) => string): XmlValue {
  const index = valueOf(element, 'index');
  const value: XmlValue = {
    name: valueOf(element, 'name'),
    index: index === undefined ? undefined : Number(index),
    isArgument: element.name === 'constructor-arg',
    refs: [],
    isCollection: COLLECTIONS.includes(element.name),
    texts: [],
  };
  const refer = (name: string, { pos, end }: Span): number => value.refs.push({ name, location: source.locate(pos, end) });
  const read = (part: XmlElement): void => {
    if (part.name === 'bean') {
      refer(register(part), part);
      return;
    }
    for (const name of part.name === 'ref' ? ['bean', 'local', 'parent'] : ['ref', 'value-ref', 'key-ref']) {
      const attribute = attributeOf(part, name);
      if (attribute?.value) refer(attribute.value, attribute);
    }
    const text = part.name === 'idref' ? (valueOf(part, 'bean') ?? valueOf(part, 'local')) : (valueOf(part, 'value') ?? part.text);
    if (text && part.name !== 'description') value.texts.push(text);
    value.isCollection ||= COLLECTIONS.includes(part.name);
    part.children.forEach(read);
  };
  read(element);
  return value;
}

/** `p:name="text"`, `p:name-ref="bean"`, and the same with `c:`, where `_0` is an index. */
function shortValuesIn({ attributes }: XmlElement, source: SourceFile): XmlValue[] {
  return attributes.flatMap(({ namespace, name: written, value, pos, end }): XmlValue[] => {
    const kind = /\/schema\/([pc])$/.exec(namespace)?.[1];
    const name = camelCase(written.replace(/-ref$/, ''));
    const index = kind === 'c' && /^_\d+$/.test(name) ? Number(name.slice(1)) : undefined;
    const isRef = written.endsWith('-ref');
    const refs = isRef ? [{ name: value, location: source.locate(pos, end) }] : [];
    return kind
      ? [{ name: index === undefined ? name : undefined, index, isArgument: kind === 'c', refs, isCollection: false, texts: isRef ? [] : [value] }]
      : [];
  });
}

export function readXmlBean(element: XmlElement, source: SourceFile, isInner: boolean, register: (inner: XmlElement) => string): XmlBean {
  const written = element.children.filter(({ name }) => name === 'property' || name === 'constructor-arg');
  return {
    attributes: new Map(element.attributes.flatMap(({ namespace, name, value }) => (namespace === '' && value && value !== 'default' ? [[name, value]] : []))),
    values: [...written.map((each) => valueIn(each, source, register)), ...shortValuesIn(element, source)],
    lookups: childrenOf(element, 'lookup-method').map((lookup) => ({
      method: valueOf(lookup, 'name') ?? '',
      bean: valueOf(lookup, 'bean'),
      location: source.locate(lookup.pos, lookup.end),
    })),
    element,
    source,
    isInner,
  };
}

export function inheriting(child: XmlBean, parent: XmlBean): XmlBean {
  const isReplaced = ({ name, index, isArgument }: XmlValue): boolean =>
    (name ?? index) !== undefined && child.values.some((own) => own.isArgument === isArgument && own.name === name && own.index === index);
  return {
    ...child,
    attributes: new Map([...[...parent.attributes].filter(([name]) => INHERITED.includes(name)), ...child.attributes]),
    values: [...parent.values.filter((value) => !isReplaced(value)), ...child.values],
    lookups: [...parent.lookups.filter(({ method }) => !child.lookups.some((own) => own.method === method)), ...child.lookups],
  };
}

export function propertyIn({ values }: XmlBean, name: string): XmlValue | undefined {
  return values.find((value) => !value.isArgument && value.name === name);
}
