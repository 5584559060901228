// Edits of bean definitions in XML.
import { attributeOf, childrenOf, extractXml, valueOf, type XmlElement } from '../../java/xml';
import type { Bean } from '../../model/bean';
import { scan } from '../../model/comments';
import type { Location } from '../../model/location';
import type { SourceFile } from '../../project/source-file';
import { capitalized } from '../asking';
import type { Case } from '../case';
import { after, before, gapAt, indentOf, remove, replace, startsLine, stepOf, type Edit, type Range } from '../text/edits';
import type { Syntax } from '../text/syntax';

const AOP = 'http://www.springframework.org/schema/aop';
const PROVIDER_FACTORY = 'org.springframework.beans.factory.config.ObjectFactoryCreatingFactoryBean';

interface Place {
  file: SourceFile;
  root: XmlElement;
  /** The innermost `<bean>` around it. */
  bean: XmlElement;
  /** The child of `bean` that it is in, if it is not in the start tag. */
  part: XmlElement | undefined;
  range: Range;
}

function placeOf(at: Case, location: Location | null): Place | undefined {
  const range = at.rangeOf(location);
  const root = range && extractXml(range.file.path, range.file.text).root;
  if (!range || !root) return undefined;
  const line = [root];
  for (const { end, children } of line) {
    const next = range.pos < end ? undefined : children.findLast(({ pos }) => pos <= range.pos);
    if (next) line.push(next);
  }
  const bean = line.findLast(({ name }) => name === 'bean');
  return bean && { file: range.file, root, bean, part: line[line.indexOf(bean) + 1], range };
}

/** With its content and its end tag. */
function wholeOf({ pos }: XmlElement, file: SourceFile): Range {
  const tags = /<(\/?)[^!?<>][^<>]*?(\/?)>|<\/[^<>]>/g;
  const { code } = scan(file.path, file.text);
  tags.lastIndex = pos;
  for (let depth = 0, tag; (tag = tags.exec(code));) {
    depth += tag[0].startsWith('</') ? -1 : tag[0].endsWith('/>') ? 0 : 1;
    if (depth === 0) break;
  }
  return { file, pos, end: tags.lastIndex };
}

/** Attributes in the quotes of `model`. */
function attributes(values: Record<string, string>, model: XmlElement, { text }: SourceFile): string {
  const quote = /['"]/.exec(text.slice(model.pos, model.end))?.[0] ?? '"';
  const escaped = (value: string): string => value.replace(/[&<'"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  return Object.entries(values)
    .map(([name, value]) => `${name}=${quote}${escaped(value)}${quote}`)
    .join(' ');
}

const tagOf = ({ pos }: XmlElement, { text }: SourceFile): string => /^<([^\s/>]+)/.exec(text.slice(pos, pos + 200))?.[1] ?? '';

function addChild({ bean, file }: Place, child: string): Edit {
  const tag = { file, pos: bean.pos, end: bean.end };
  const [first] = bean.children;
  const inner = first ? gapAt({ ...tag, pos: first.pos }) : startsLine(tag) ? gapAt(tag) + stepOf(file) : '';
  const slash = /\s*\/>$/.exec(file.text.slice(bean.pos, bean.end))?.[0];
  const [description] = childrenOf(bean, 'description');
  if (slash === undefined) return after(description ? wholeOf(description, file) : tag, inner + child);
  const closing = `${startsLine(tag) ? `\n${indentOf(tag)}` : ''}</${tagOf(bean, file)}>`;
  return replace({ ...tag, pos: bean.end - slash.length }, `>${inner}${child}${closing}`);
}

export function addScopedProxy(at: Case, registration: Location): Edit[] | null {
  const place = placeOf(at, registration);
  if (!place) return null;
  const { file, root } = place;
  const head = file.text.slice(root.pos, root.end);
  const prefix = new RegExp(`xmlns:([\\w.-]+)\\s*=\\s*["']${AOP}["']`).exec(head)?.[1];
  const edits = [addChild(place, `<${prefix ?? 'aop'}:scoped-proxy/>`)];
  const schemas = root.attributes.find(({ name }) => name === 'schemaLocation');
  // A file that a DTD governs can have no namespace.
  if (!schemas || (prefix === undefined && head.includes('xmlns:aop'))) return null;
  const range = { file, pos: schemas.pos, end: schemas.end };
  if (prefix === undefined) edits.push(before(range, attributes({ 'xmlns:aop': AOP }, root, file) + gapAt(range)));
  if (schemas.value.split(/\s+/).includes(AOP)) return edits;
  const listed = file.text.slice(schemas.pos, schemas.end - 1).trimEnd();
  const gap = /\n[ \t]*(?=.*$)/.exec(listed)?.[0] ?? ' ';
  return [...edits, after({ ...range, end: schemas.pos + listed.length }, `${gap}${AOP} ${AOP}/spring-aop.xsd`)];
}

/** The parameter of the setter or constructor that the reference at `location` goes to. */
export function parameterFilledBy(at: Case, location: Location, owner: Syntax): Syntax | undefined {
  const { bean, part, range } = placeOf(at, location) ?? {};
  const members = (type: string): Syntax[] => owner.child('body')?.ofType(type) ?? [];
  if (!bean || !range || part?.children.some(({ name }) => name !== 'ref')) return undefined;
  const short = bean.attributes.find(({ pos, namespace }) => pos === range.pos && namespace.endsWith('/p'));
  const property = part?.name === 'property' ? valueOf(part, 'name') : short?.name.replace(/-ref$/, '');
  if (property !== undefined) {
    const [setter, second] = members('method_declaration').filter(({ name }) => name === `set${capitalized(property)}`);
    return second ? undefined : setter?.child('parameters')?.children[0];
  }
  const [constructor, second] = members('constructor_declaration');
  const parameters = part?.name === 'constructor-arg' && !second ? (constructor?.child('parameters')?.children ?? []) : [];
  const index = valueOf(part, 'index') ?? (part && childrenOf(bean, 'constructor-arg').indexOf(part));
  return parameters.find(({ name }) => name === valueOf(part, 'name')) ?? parameters[Number(index)];
}

function inPlaceOfReference(place: Place, element: string): Edit[] {
  const { part, file, range } = place;
  if (part) return [replace(wholeOf(part, file), element)];
  return [replace({ ...range, pos: file.text.slice(0, range.pos).trimEnd().length }, ''), addChild(place, element)];
}

/** `<lookup-method>` in place of the finding's reference. */
export function lookupInXml(at: Case, method: string, target: Bean): Edit[] | null {
  const place = placeOf(at, at.finding.location);
  if (!place) return null;
  const { bean, part, file } = place;
  const later = part?.name === 'constructor-arg' ? childrenOf(bean, part.name).filter((each) => each !== part) : [];
  if (later.some((each) => Number(valueOf(each, 'index') ?? -1) > Number(valueOf(part, 'index') ?? -1))) return null;
  const tag = tagOf(bean, file).replace(/bean$/, 'lookup-method');
  const element = `<${tag} ${attributes({ name: method, bean: target.name }, bean, file)}/>`;
  return inPlaceOfReference(place, element);
}

/** A provider of `target` in place of the finding's reference. `name` is that of the property or parameter from now on. */
export function providerInXml(at: Case, name: string | undefined, target: Bean): Edit[] | null {
  const place = placeOf(at, at.finding.location);
  if (!place || (place.part && attributeOf(place.part, 'type'))) return null;
  const { bean, part, file, range } = place;
  const tag = (plain: string): string => tagOf(bean, file).replace(/bean$/, plain);
  const start = (plain: string, values: Record<string, string>): string =>
    `<${`${tag(plain)} ${attributes(values, bean, file)}`.trim()}`;
  const old = part ? valueOf(part, 'name') : /:(.*)-ref\s*=/.exec(file.text.slice(range.pos, range.end))?.[1];
  const index = valueOf(part, 'index');
  const outer = part?.name ?? 'property';
  const step = stepOf(file);
  const lines = [
    `${start(outer, { ...(index !== undefined && { index }), ...(old !== undefined && { name: name ?? old }) })}>`,
    `${step}${start('bean', { class: PROVIDER_FACTORY })}>`,
    `${step}${step}${start('property', { name: 'targetBeanName', value: target.name })}/>`,
    `${step}</${tag('bean')}>`,
    `</${tag(outer)}>`,
  ];
  const whole = part ? wholeOf(part, file) : null;
  const indent = whole && startsLine(whole) ? indentOf(whole) : indentOf({ file, pos: bean.pos, end: bean.end }) + step;
  return inPlaceOfReference(place, lines.join(`\n${indent}`));
}

export function markPrimary(at: Case, registration: Location): Edit[] | null {
  const { bean, file } = placeOf(at, registration) ?? {};
  const last = bean?.attributes.at(-1);
  if (!bean || !file || !last || attributeOf(bean, 'primary')) return null;
  return [after({ ...last, file }, ` ${attributes({ primary: 'true' }, bean, file)}`)];
}

/** Its name lives on as an alias of the bean that stays. */
export function replaceByAlias(at: Case, copy: Bean, kept: Bean): Edit[] | null {
  const { bean, file } = placeOf(at, copy.registration) ?? {};
  // Properties and hooks would be lost.
  if (!bean || !file || bean.children.length > 0 || bean.attributes.some(({ name }) => !/^(?:id|class)$/.test(name))) return null;
  const whole = wholeOf(bean, file);
  if (!valueOf(bean, 'id') || copy.name === kept.name) return [remove(whole)];
  const tag = tagOf(bean, file).replace(/bean$/, 'alias');
  return [replace(whole, `<${tag} ${attributes({ name: kept.name, alias: copy.name }, bean, file)}/>`)];
}
