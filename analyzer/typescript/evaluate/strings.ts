import { arrayOf, literal, native, Slot, unknown, type Value } from './values';

type Argument = string | number | undefined;

const METHODS = new Map<string, (text: string, first: Argument, second: Argument) => string | boolean | string[]>([
  ['toUpperCase', (text) => text.toUpperCase()],
  ['toLowerCase', (text) => text.toLowerCase()],
  ['toString', (text) => text],
  ['trim', (text) => text.trim()],
  ['includes', (text, part) => text.includes(String(part))],
  ['startsWith', (text, part) => text.startsWith(String(part))],
  ['endsWith', (text, part) => text.endsWith(String(part))],
  ['charAt', (text, index) => text.charAt(Number(index ?? 0))],
  ['slice', (text, from, to) => text.slice(Number(from ?? 0), Number(to ?? Infinity))],
  ['substring', (text, from, to) => text.substring(Number(from ?? 0), Number(to ?? Infinity))],
  ['replace', (text, part, other) => text.replace(String(part), String(other))],
  ['split', (text, part) => text.split(String(part))],
]);

export function stringMember(text: string, name: string): Value {
  if (name === 'length') return literal(text.length);
  if (/^\d+$/.test(name)) return literal(text[Number(name)]);
  const method = METHODS.get(name);
  if (!method) return unknown();
  return native((args, _self, site) => {
    const given = args.map(({ value }) => (value.kind === 'literal' ? value.value : null));
    if (!given.every((each) => typeof each === 'string' || typeof each === 'number')) return unknown();
    const result = method(text, given[0], given[1]);
    return Array.isArray(result) ? arrayOf(result.map((part) => new Slot(site, literal(part)))) : literal(result);
  });
}
