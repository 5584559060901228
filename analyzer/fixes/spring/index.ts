import { posix } from 'node:path';
import { beanLabel, type Bean } from '../../model/bean';
import type { Location } from '../../model/location';
import { effectOn } from '../asking';
import { MOST_CHOICES, type Case, type Draft, type Fixers } from '../case';
import { addItem, remove, removeMember, replace, together, type Edit } from '../text/edits';
import type { Syntax } from '../text/syntax';
import { annotate, annotationsOf, changeModifier, hasModifier, JAVA, qualifier, spring } from './annotating';
import { captiveDrafts, unproxiedDrafts } from './captive';
import { withoutStoring } from './stored';
import { markPrimary, replaceByAlias } from './xml';

function markPoint(at: Case, location: Location | undefined, annotation: string): Edit[] | null {
  const point = at.nodeAt(location)?.up('formal_parameter', 'field_declaration');
  return point ? [annotate(point, annotation)] : null;
}

function captive(at: Case): Draft[] {
  const [field, bean] = [at.injection?.lookup?.storedIn, at.path[1]];
  if (!field || !bean) return captiveDrafts(at);
  return [{ title: `Ask where it is used: ${effectOn(bean, 'use')}`, counted: bean, ways: [withoutStoring(at, field, bean)] }];
}

function ambiguous(at: Case): Draft[] {
  const candidates = (at.injection?.ambiguous?.candidates ?? []).flatMap((id) => at.bean(id) ?? []).slice(0, MOST_CHOICES);
  const primary = ({ registration }: Bean): Edit[] | null => {
    if (registration?.file.endsWith('.xml')) return markPrimary(at, registration);
    const declaration = at.nodeAt(registration)?.parent;
    return declaration && annotationsOf(declaration, /^Primary$/).length === 0
      ? [annotate(declaration, `@${spring('Primary')}`)]
      : null;
  };
  const point = at.nodeAt(at.finding.location)?.up('formal_parameter', 'field_declaration');
  const isQualified = annotationsOf(point, /^Qualifier$/).length > 0;
  return [
    ...(isQualified ? [] : candidates).map(({ name }) => ({
      title: `Ask for ${name} with @Qualifier`,
      ways: [markPoint(at, at.finding.location, qualifier(name))],
    })),
    ...candidates.map((bean) => ({ title: `Make ${bean.name} the primary bean`, ways: [primary(bean)] })),
  ];
}

function withoutDefinition(at: Case, copy: Bean, kept: Bean): Edit[] | null {
  if (copy.registration?.file.endsWith('.xml')) return replaceByAlias(at, copy, kept);
  const declaration = at.nodeAt(copy.registration)?.parent;
  const naming = at.filesNaming(copy.name, /\.(?:java|xml)$/);
  const isAskedByName = naming.some(({ text }) => ['"', "'", '@'].some((sign) => text.includes(sign + copy.name)));
  if (!declaration || (isAskedByName && copy.name !== kept.name)) return null;
  if (declaration.type !== 'method_declaration') {
    const [mark, second] = annotationsOf(declaration, /^(?!Slf4j$|\w*ArgsConstructor$|[GS]etter$)/);
    return mark && !second && /^(?:Component|Service)$/.test(mark.name) && !kept.condition ? [remove(mark)] : null;
  }
  const [mark, second] = annotationsOf(declaration);
  const isCalled = at.timesWritten(at.filesNaming(declaration.name, JAVA), '', declaration.name, '\\s*\\(') > 1;
  return mark?.text === '@Bean' && !second && !isCalled && !kept.condition ? [removeMember(declaration)] : null;
}

function duplicate(at: Case): Draft[] {
  return at.path.slice(0, MOST_CHOICES).flatMap((copy) => {
    const kept = at.path.find((each) => each !== copy && JSON.stringify(each.registration) !== JSON.stringify(copy.registration));
    const file = posix.basename(copy.registration?.file ?? '');
    const isComponent = JSON.stringify(copy.registration) === JSON.stringify(copy.location);
    const title = isComponent ? `Stop scanning ${beanLabel(copy)}` : `Drop the definition of ${copy.name} in ${file}`;
    return kept ? { title: `${title}, and keep ${kept.name}`, counted: kept, ways: [withoutDefinition(at, copy, kept)] } : [];
  });
}

function lazyHop(at: Case): Draft[] {
  return at.hops().map(({ holder, bean, injection }) => ({
    title: `Inject ${beanLabel(bean)} into ${beanLabel(holder)} with @Lazy: built at first use`,
    ways: at.waiting({ bean, injection }, (location) => markPoint(at, location, `@${spring('Lazy')}`)),
  }));
}

/** A `@Bean` method that calls another around the container takes that bean as a parameter. */
function unmanaged(at: Case): Draft[] {
  const call = at.nodeAt(at.finding.location)?.up('method_invocation');
  const caller = call?.up('method_declaration');
  const name = call?.name ?? '';
  const [callee, overload] = caller?.parent?.ofType('method_declaration').filter((each) => each.name === name) ?? [];
  const [type, list] = [callee?.child('type'), caller?.child('parameters')];
  const bean = at.beans.find(
    ({ registration }) => registration?.file === call?.file.path && at.nodeAt(registration)?.parent === callee,
  );
  if (!caller || !type || !list || !bean || overload || annotationsOf(caller, /^Bean$/).length === 0) return [];
  // Spring finds the other method's arguments itself, which is the same only where the caller just hands its own on.
  const isInjected = (argument: Syntax): boolean => list.children.some((each) => each.name === argument.text);
  const calls = caller
    .all('method_invocation')
    .filter((each) => each.name === name && (each.child('object')?.text ?? 'this') === 'this')
    .filter((each) => each.child('arguments')?.children.every(isInjected));
  const users = at.filesNaming(caller.up('class_declaration')?.name ?? caller.name, JAVA);
  const isCalled = at.timesWritten(users, '', caller.name, '\\s*\\(') > 1;
  const isTaken = caller.all('identifier').filter(({ text }) => text === name).length > calls.length;
  if (isCalled || isTaken || bean.effectiveScope !== 'singleton' || /FactoryBean/.test(type.text)) return [];
  // By its name, since a library may have a bean of that type too.
  const edits = [addItem(list, `${qualifier(bean.name)} ${type.text} ${name}`), ...calls.map((each) => replace(each, name))];
  return [{ title: `Take ${bean.name} as a parameter`, ways: [edits] }];
}

function overridable(method: Syntax | undefined): Edit[] {
  return [changeModifier(method, 'final'), changeModifier(method, 'private', 'protected')].filter((edit) => edit !== null);
}

function bypass(at: Case): Draft[] {
  const [name, target] = [at.nodeAt(at.finding.location)?.up('method_invocation')?.name, at.path[1]];
  const methods = (target && at.classOf(target)?.child('body')?.ofType('method_declaration')) ?? [];
  const edits = methods.flatMap((method) => (method.name === name && changeModifier(method, 'final')) || []);
  return [{ title: `Remove final from ${name ?? ''}(), so that the proxy passes it on`, ways: [edits] }];
}

function missing(at: Case): Draft[] {
  const name = at.injection?.token ?? '';
  const [file, second] = at.filesNaming(name, JAVA).filter(({ path }) => posix.basename(path) === `${name}.java`);
  const declaration =
    file &&
    at
      .treeOf(file)
      .ofType('class_declaration')
      .find((each) => each.name === name);
  if (
    !declaration ||
    second ||
    hasModifier(declaration, 'abstract') ||
    annotationsOf(declaration, /^(?:Component|Entity)$/).length > 0
  )
    return [];
  // The analysis takes what Spring cannot be seen to supply for a library's bean, so only a class that needs nothing is safe.
  const isPlain = declaration.all('constructor_declaration').every((each) => each.child('parameters')?.children.length === 0);
  const isImplied = annotationsOf(declaration, /ArgsConstructor$|^(?:Data|Value|Builder)$/).length > 0;
  return isPlain && !isImplied
    ? [{ title: `Make ${name} a @Component`, ways: [[annotate(declaration, `@${spring('Component')}`)]] }]
    : [];
}

export const SPRING_FIXERS: Fixers = {
  'ambiguous-dependency': ambiguous,
  'cannot-subclass': (at) => [
    { title: `Remove final from ${at.label}`, ways: [together(changeModifier(at.classOf(at.blamed), 'final'))] },
  ],
  'captive-dependency': captive,
  'circular-dependency': lazyHop,
  'duplicate-singleton': duplicate,
  'lazy-defeated': lazyHop,
  'lookup-ignored': (at) => {
    const method = at.nodeAt(at.finding.location)?.up('method_declaration');
    return [{ title: `Let Spring override ${method?.name ?? ''}()`, ways: [overridable(method)] }];
  },
  'missing-dependency': missing,
  'proxy-bypass': bypass,
  'proxy-state-lost': unproxiedDrafts,
  'scope-not-active': captiveDrafts,
  'unmanaged-instance': unmanaged,
};
