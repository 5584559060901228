// XML as a tree with positions. Nothing is fetched: neither a DTD nor an external entity.
import { SaxesParser } from 'saxes';
import { causeOf } from '../model/words';
import type { Span } from './facts';
import { declareEntities } from './xml-entities';

export interface XmlAttribute extends Span {
  namespace: string;
  name: string;
  value: string;
}

/** Its span is that of its start tag. */
export interface XmlElement extends Span {
  namespace: string;
  name: string;
  attributes: XmlAttribute[];
  children: XmlElement[];
  text: string;
}

export interface XmlFacts {
  /** What was read up to the first error. */
  root: XmlElement | null;
  error: { message: string; pos: number } | null;
}

const DEEPEST = 200;
const ATTRIBUTE = /\s([^\s=<]+)\s*=\s*(?:"[^"]*"|'[^']*')/g;

export function extractXml(_path: string, text: string): XmlFacts {
  const parser = new SaxesParser({ xmlns: true });
  const open: XmlElement[] = [];
  const facts: XmlFacts = { root: null, error: null };
  const addText = (part: string): void => {
    const current = open.at(-1);
    if (current) current.text += part.trim();
  };
  parser.on('opentag', ({ uri, local, attributes }) => {
    if (open.length >= DEEPEST) throw new Error(`its elements are nested more than ${DEEPEST} deep`);
    const end = parser.position;
    const pos = text.lastIndexOf('<', end - 1);
    const written = [...text.slice(pos, end).matchAll(ATTRIBUTE)].flatMap(({ 0: whole, 1: name = '', index }) => {
      const attribute = attributes[name];
      if (!attribute || name.startsWith('xmlns')) return [];
      return {
        namespace: attribute.uri,
        name: attribute.local,
        value: attribute.value.trim(),
        pos: pos + index + 1,
        end: pos + index + whole.length,
      };
    });
    const element: XmlElement = { namespace: uri, name: local, attributes: written, children: [], text: '', pos, end };
    open.at(-1)?.children.push(element);
    facts.root ??= element;
    open.push(element);
  });
  parser.on('doctype', (doctype) => {
    declareEntities(doctype, parser.ENTITIES);
  });
  parser.on('closetag', () => open.pop());
  parser.on('text', addText);
  parser.on('cdata', addText);
  try {
    parser.write(text).close();
  } catch (error) {
    facts.error = { message: causeOf(error).replace(/^\d+:\d+: |\.$/g, ''), pos: Math.min(parser.position, text.length) };
  }
  return facts;
}

export function attributeOf(element: XmlElement, name: string): XmlAttribute | undefined {
  return element.attributes.find((each) => each.name === name && each.namespace === '');
}

/** An empty attribute counts as absent. */
export function valueOf(element: XmlElement | undefined, name: string): string | undefined {
  return (element && attributeOf(element, name)?.value) || undefined;
}

export function childrenOf(element: XmlElement | null | undefined, name: string): XmlElement[] {
  return element?.children.filter((child) => child.name === name) ?? [];
}

export function textOf(element: XmlElement | null | undefined, child: string): string | undefined {
  return childrenOf(element, child)[0]?.text;
}
