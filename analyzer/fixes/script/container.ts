// Fixes for code on beanscope/container.
import { beanLabel, type Bean } from '../../model/bean';
import type { Location } from '../../model/location';
import { askAtUses, canAskInEach, capitalized, effectOn, isOneCallEach } from '../asking';
import { MOST_CHOICES, type Case, type Draft, type Fixers } from '../case';
import {
  addMember,
  after,
  before,
  indentOf,
  quoted,
  remove,
  removeItem,
  removeMember,
  replace,
  semicolonOf,
  stepOf,
  together,
  type Edit,
} from '../text/edits';
import { imported } from '../text/imports';
import type { Syntax } from '../text/syntax';
import { calleeOf, decoratorOf, fieldOf, isTyped, propertyOf, SCRIPT, setOption, type Field } from './objects';
import { loads } from './specifiers';
import { asking, isAssigned, storedDrafts } from './stored';

interface Holding extends Field {
  /** Of `inject`. */
  call: Syntax;
  /** The `this.name` that a constructor assigns to. */
  left: Syntax | undefined;
  uses: Syntax[];
}

/** From wherever the file has `inject`, which may be a barrel of the project's own. */
function own(name: string, { call }: Holding): string {
  const statements = call.line().at(-1)?.children ?? [];
  const isDirect = statements.some(({ text }) => /^(?:import|const)[^;]*\binject\b[^;]*beanscope\/container/.test(text));
  return isDirect || !call.text.includes('.inject')
    ? imported(name, 'beanscope/container')
    : call.text.replace(/inject[^]*/, name);
}

function holdingAt(at: Case, location: Location): Holding | null {
  const call = at.nodeAt(location);
  const owner = call?.up('class_declaration');
  const left = call?.field === 'right' ? call.parent?.child('left') : undefined;
  const name = call?.field === 'initializer' ? call.parent?.name : left?.child('field')?.text;
  const field = owner && name !== undefined && calleeOf(call)?.text === 'inject' ? fieldOf(at, owner, name) : null;
  if (!call || !field || (!left && field.declaration !== call.parent)) return null;
  const uses = field.references.filter((each) => each !== left);
  // Whoever constructs it by hand passes the bean itself, and the constructor may use its parameter by name.
  const isPassed =
    field.declaration?.type === 'Parameter' &&
    (at.timesWritten(at.filesNaming(field.owner.name, SCRIPT), '(?:new|extends)\\s+', field.owner.name) > 0 ||
      field.declaration.parent?.child('body')?.text.includes(field.name));
  return isPassed || uses.some(isAssigned) ? null : { ...field, call, left, uses };
}

const isFree = (name: string, { owner }: Holding): boolean => !owner.all('identifier').some(({ text }) => text === name);

function provider(holding: Holding): Edit[] | null {
  const { call, declaration, left, uses, owner } = holding;
  const name = `${holding.name}Provider`;
  const [callee, type] = [call.child('expression'), declaration?.child('type')];
  if (!callee || !isFree(name, holding)) return null;
  return together(
    replace(callee, own('injectProvider', holding)),
    [declaration?.child('name'), left?.child('field')].flatMap((each) => (each ? replace(each, name) : [])),
    type ? [before(type, `${imported('type ObjectProvider', 'beanscope/container')}<`), after(type, '>')] : [],
    askAtUses(uses, owner, asking(`this.${name}.getObject()`, holding.name, owner)),
  );
}

/** The calls that take a bean's options, each with their place among its arguments, the overriding one first. */
function optionCallsOf(at: Case, bean: Bean): [call: Syntax, index: number][] {
  const listed = at.nodeAt(bean.registration)?.up('CallExpression');
  const owner = at.classOf(bean);
  const plain = owner?.parent
    ?.all('CallExpression')
    .find((call) => call.list('arguments')[0]?.text === owner.name && calleeOf(call.child('expression'))?.text === 'Component');
  const component = decoratorOf(owner, 'Component') ?? plain?.child('expression');
  return [
    ...(listed && calleeOf(listed)?.text === 'bean' ? [[listed, 1] as [Syntax, number]] : []),
    ...(component ? [[component, 0] as [Syntax, number]] : []),
  ];
}

function lookup(at: Case, holding: Holding, bean: Bean): Edit[] | null {
  const { call, declaration, left, uses, owner } = holding;
  const name = (bean.effectiveScope === 'prototype' ? 'create' : 'current') + capitalized(holding.name.replace(/^[#_]/, ''));
  const [key, options] = call.list('arguments');
  const type = declaration?.child('type')?.text ?? (key?.text === bean.className ? key.text : undefined);
  const filling = left?.parent?.parent;
  // A decorator runs when the class is defined, and so cannot name what is declared after it.
  const isLater = owner.parent
    ?.all('class_declaration', 'VariableDeclaration')
    .some((each) => each.name === key?.text && each.pos >= owner.pos);
  const source = at.classOf(bean)?.file;
  if (source && loads(at, source, owner.file)) return null;
  const isMadeInCode = at.timesWritten(at.filesNaming(owner.name, SCRIPT), 'new\\s+', owner.name) > 0;
  if (!key || isLater || isMadeInCode || !isFree(name, holding) || (isTyped(owner) && type === undefined)) return null;
  const isDecorated = at.treeOf(owner.file).all('Decorator').length > 0;
  const [component] = optionCallsOf(at, at.blamed).filter(([each]) => each.file === owner.file);
  const table = `{ ${name}: ${key.text} }`;
  const listing = component
    ? !propertyOf(component[0].list('arguments')[component[1]], 'lookups') && setOption(...component, 'lookups', table)
    : after(
        owner,
        `\n${indentOf(owner)}${own('Component', holding)}({ lookups: ${table} })(${owner.name})${semicolonOf(owner.file)}`,
      );
  const method = [
    ...(isDecorated ? [`@${own('Lookup', holding)}(${key.text}${options ? `, ${options.text}` : ''})`] : []),
    ...(isTyped(owner) || type === undefined ? [] : [`/** @returns {${type}} */`]),
    isTyped(owner) ? `${isDecorated ? 'protected ' : ''}${name}(): ${type ?? ''} {` : `${name}() {`,
    `${stepOf(owner.file)}throw new Error(${quoted('The container overrides this lookup method.', owner.file)})${semicolonOf(owner.file)}`,
    '}',
  ];
  return together(
    declaration?.type === 'Parameter' ? removeItem(declaration) : declaration ? removeMember(declaration) : [],
    !filling ? [] : filling.parent?.type === 'block' ? remove(filling) : null,
    isDecorated ? [] : listing && !options ? listing : null,
    askAtUses(uses, owner, asking(`this.${name}()`, holding.name, owner)),
    addMember(owner, method),
  );
}

function proxy(at: Case, bean: Bean): Edit[] | null {
  const suits = at.injectionsOf(bean).every(({ via, location }) => {
    const holding = via === 'direct' ? holdingAt(at, location) : null;
    return holding !== null && isOneCallEach(holding.uses, holding.owner, bean);
  });
  // Whoever asks for a prototype expects one instance, and would get the proxy too.
  const isAsked = at.timesWritten(at.filesNaming(beanLabel(bean), SCRIPT), 'getBean\\(\\s*', beanLabel(bean)) > 0;
  const scoping = optionCallsOf(at, bean).find(([call, index]) => propertyOf(call.list('arguments')[index], 'scope'));
  if (!scoping || (bean.effectiveScope === 'prototype' && (isAsked || !suits))) return null;
  return together(setOption(...scoping, 'proxyMode', quoted('targetClass', scoping[0].file)));
}

function rewritable(at: Case, bean: Bean, location: Location | undefined): Holding | null {
  const holding = location && !at.injection?.optional ? holdingAt(at, location) : null;
  return holding && canAskInEach(holding.uses, holding.owner, bean) ? holding : null;
}

function captive(at: Case): Draft[] {
  const bean = at.path[1];
  if (at.injection?.via !== 'direct' || !bean) return storedDrafts(at);
  const holding = rewritable(at, bean, at.finding.location);
  return [
    { title: `Inject a provider: ${effectOn(bean, 'use')}`, counted: bean, ways: [holding && provider(holding)] },
    { title: `Use a lookup method: ${effectOn(bean, 'use')}`, counted: bean, ways: [holding && lookup(at, holding, bean)] },
    { title: `Add a scoped proxy: ${effectOn(bean, 'call on it')}`, counted: bean, ways: [proxy(at, bean)] },
  ];
}

function withoutProxy(at: Case): Draft[] {
  const bean = at.path[1];
  const [injection, second] = bean ? at.injectionsOf(bean) : [];
  const holding = bean && !second ? rewritable(at, bean, injection?.location) : null;
  if (!bean || !holding) return [];
  const [mode] = optionCallsOf(at, bean).flatMap(([call, index]) => propertyOf(call.list('arguments')[index], 'proxyMode') ?? []);
  const title = `Inject a provider in place of the proxy: ${effectOn(bean, 'use')}`;
  return [{ title, counted: bean, ways: [together(mode && removeItem(mode), provider(holding))] }];
}

function injectWith(at: Case, location: Location, name: string, value: (call: Syntax) => string): Edit[] | null {
  const call = at.nodeAt(location);
  return call && /^inject(?:Provider)?$/.test(calleeOf(call)?.text ?? '')
    ? together(setOption(call, 1, name, value(call)))
    : null;
}

function lazyHop(at: Case): Draft[] {
  return at.hops().map(({ holder, bean, injection }) => ({
    title: `Inject ${beanLabel(bean)} into ${beanLabel(holder)} lazily: built at first use`,
    ways: at.waiting({ bean, injection }, (location) => injectWith(at, location, 'lazy', () => 'true')),
  }));
}

function ambiguous(at: Case): Draft[] {
  const candidates = (at.injection?.ambiguous?.candidates ?? []).flatMap((id) => at.bean(id) ?? []).slice(0, MOST_CHOICES);
  return [
    ...candidates.map(({ name }) => ({
      title: `Ask for ${name} by name`,
      ways: [injectWith(at, at.finding.location, 'name', ({ file }) => quoted(name, file))],
    })),
    ...candidates.map((bean) => ({
      title: `Make ${bean.name} the primary bean`,
      ways: optionCallsOf(at, bean).map((options) => together(setOption(...options, 'primary', 'true'))),
    })),
  ];
}

/** `bean(token, { useClass })` beside the class itself becomes `provides` on the one that stays. */
function duplicate(at: Case): Draft[] {
  return at.path.slice(0, MOST_CHOICES).flatMap((copy) => {
    const kept = at.path.find((each) => each !== copy);
    const [entry, other] = [copy, kept].map((bean) =>
      at
        .nodeAt(bean?.registration)
        ?.line()
        .find(({ field }) => field === 'elements'),
    );
    const [key, options] = entry?.list('arguments') ?? [];
    const isPlain = options?.children.length === 1 && propertyOf(options, 'useClass') !== undefined;
    if (!kept || !entry || !key || !isPlain || !other || other.parent !== entry.parent || other.text.includes('provides'))
      return [];
    const isToken = at.timesWritten(at.filesNaming(key.text, SCRIPT), '', key.text, '\\s*=\\s*token\\b') > 0;
    const provides =
      other.type === 'identifier'
        ? replace(other, `bean(${other.text}, { provides: [${key.text}] })`)
        : setOption(other, 1, 'provides', `[${key.text}]`);
    const ways = [isToken && !at.classOf(kept)?.text.includes('provides') ? together(removeItem(entry), provides) : null];
    return { title: `Let ${kept.name} provide ${copy.name}`, counted: kept, ways };
  });
}

export const CONTAINER_FIXERS: Fixers = {
  'ambiguous-dependency': ambiguous,
  'captive-dependency': captive,
  'circular-dependency': lazyHop,
  'duplicate-singleton': duplicate,
  'lazy-defeated': lazyHop,
  'proxy-state-lost': withoutProxy,
  'scope-not-active': captive,
};
