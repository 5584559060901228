// Fixes for Inversify, tsyringe and Awilix: a shorter life for a holder, and an alias in place of a second singleton.
import { beanLabel, type Bean } from '../../model/bean';
import { scopeMeaning, type Scope } from '../../model/scope';
import { MOST_CHOICES, type Case, type Draft, type Fixers } from '../case';
import { after, quoted, replace, together, type Edit } from '../text/edits';
import { imported } from '../text/imports';
import type { Syntax } from '../text/syntax';
import { calleeOf, decoratorOf, nextCall, propertyOf, setOption } from './objects';

interface Dialect {
  /** `call` is the innermost call that registers the bean. */
  rescope: (call: Syntax, scope: Scope) => Edit | Edit[] | null | undefined;
  /** `target` is the token of the registration that stays, as it can be written beside `call`. */
  alias: (call: Syntax, target: string) => Edit | Edit[] | null | undefined;
  /** The token of a registration, as it is written there. */
  tokenOf: (call: Syntax, bean: Bean) => string | undefined;
}

/** A call and those that are chained to it. */
function chainFrom(call: Syntax): Syntax[] {
  const next = nextCall(call);
  return [call, ...(next ? chainFrom(next) : [])];
}

function firstOfChain(call: Syntax, starts: RegExp): Syntax | undefined {
  const receiver = call.child('expression')?.child('object');
  return starts.test(calleeOf(call)?.text ?? '') ? call : receiver && firstOfChain(receiver, starts);
}

const nameOf = (call: Syntax | undefined): string => calleeOf(call)?.text ?? '';

/** From the name of a method to the end of a later call of its chain. */
const replaceFrom = (first: Syntax, last: Syntax, text: string): Edit =>
  replace({ file: first.file, pos: calleeOf(first)?.pos ?? first.pos, end: last.end }, text);

const BINDS = /^(?:re)?bind(?:Sync)?$/;
const IN_SCOPE: Partial<Record<Scope, string>> = { resolution: 'inRequestScope', prototype: 'inTransientScope' };

const inversify: Dialect = {
  rescope(call, scope) {
    const bind = firstOfChain(call, BINDS);
    const [, to, scoping] = bind ? chainFrom(bind) : [];
    const method = IN_SCOPE[scope];
    // Inversify refuses a deactivation on anything but a singleton.
    if (!to || !method || chainFrom(to).some((each) => nameOf(each) === 'onDeactivation')) return null;
    if (!/^to(?:Self|DynamicValue|ResolvedValue)?$/.test(nameOf(to))) return null;
    return scoping && /^in\w+Scope$/.test(nameOf(scoping))
      ? replaceFrom(scoping, scoping, `${method}()`)
      : after(to, `.${method}()`);
  },
  alias(call, target) {
    const bind = firstOfChain(call, BINDS);
    const [, to, ...rest] = bind ? chainFrom(bind) : [];
    const last = rest.at(-1) ?? to;
    const isPlain = rest.every((each) => nameOf(each) === 'inSingletonScope') && last?.parent?.type === 'expression_statement';
    return to && isPlain ? replaceFrom(to, last, `toService(${target})`) : null;
  },
  tokenOf: (call) => firstOfChain(call, BINDS)?.list('arguments')[0]?.text,
};

const LIFECYCLES: Partial<Record<Scope, string>> = {
  container: 'ContainerScoped',
  resolution: 'ResolutionScoped',
  prototype: 'Transient',
};

const tsyringe: Dialect = {
  rescope(call, scope) {
    const lifecycle = `${imported('Lifecycle', 'tsyringe')}.${LIFECYCLES[scope] ?? ''}`;
    const [token, target = token] = call.list('arguments');
    if (call.parent?.type === 'Decorator' && /^(?:singleton|scoped)$/.test(nameOf(call))) {
      if (scope === 'prototype') return target === token ? replace(call, `${imported('injectable', 'tsyringe')}()`) : null;
      return token ? replace(token, lifecycle) : replace(call, `${imported('scoped', 'tsyringe')}(${lifecycle})`);
    }
    // A factory takes no lifecycle.
    if (nameOf(call) === 'register' && !call.text.includes('useFactory')) return setOption(call, 2, 'lifecycle', lifecycle);
    if (nameOf(call) !== 'registerSingleton' || !token || !target) return null;
    return replaceFrom(call, call, `register(${token.text}, { useClass: ${target.text} }, { lifecycle: ${lifecycle} })`);
  },
  alias(call, target) {
    const [token] = call.list('arguments');
    const isPlain = token && /^register(?:Singleton)?$/.test(nameOf(call)) && token.text !== target;
    return isPlain ? replaceFrom(call, call, `register(${token.text}, { useToken: ${target} })`) : null;
  },
  tokenOf: (call, { className }) =>
    call.parent?.type === 'Decorator'
      ? call.list('arguments').length === 0
        ? (className ?? undefined)
        : undefined
      : call.list('arguments')[0]?.text,
};

const RESOLVERS = /^as(?:Class|Function)$/;
const LIFETIMES: Partial<Record<Scope, string>> = { container: 'scoped', prototype: 'transient' };

const awilix: Dialect = {
  rescope(call, scope) {
    const [resolver, method] = [firstOfChain(call, RESOLVERS), LIFETIMES[scope]];
    if (!resolver || !method) return null;
    const scoping = chainFrom(resolver).findLast((each) => /^(?:singleton|scoped|setLifetime)$/.test(nameOf(each)));
    const lifetime = propertyOf(resolver.list('arguments')[1], 'lifetime')?.child('initializer');
    if (scoping) return replaceFrom(scoping, scoping, `${method}()`);
    const written = lifetime?.text.replace(/SINGLETON|SCOPED/, method.toUpperCase());
    return lifetime && written && written !== lifetime.text ? replace(lifetime, written) : after(resolver, `.${method}()`);
  },
  alias(call, target) {
    const resolver = firstOfChain(call, RESOLVERS);
    const [, ...rest] = resolver ? chainFrom(resolver) : [];
    const isPlain = rest.every((each) => /^(?:singleton|setLifetime)$/.test(nameOf(each))) && !resolver?.text.includes('dispose');
    const callee = resolver?.child('expression');
    const aliasTo = callee?.type === 'identifier' ? imported('aliasTo', 'awilix') : callee?.text.replace(/\w+$/, 'aliasTo');
    return resolver && isPlain ? replace(rest.at(-1) ?? resolver, `${aliasTo ?? ''}(${target})`) : null;
  },
  tokenOf: ({ file }, { name }) => quoted(name, file),
};

function registeringCall(at: Case, bean: Bean): Syntax | undefined {
  const node = at.nodeAt(bean.registration);
  const owner = node?.field === 'name' ? node.parent : node?.type === 'class_declaration' ? node : undefined;
  return (
    decoratorOf(owner, 'singleton', 'scoped') ?? (node?.type === 'Decorator' ? node.children[0] : node?.up('CallExpression'))
  );
}

function narrowing(at: Case, { rescope }: Dialect): Draft[] {
  const call = registeringCall(at, at.blamed);
  const wanted = at.path.at(-1)?.effectiveScope ?? 'prototype';
  // One place may register several beans, as a loop or loadModules does.
  const isShared = at.beans.some(
    (other) => other.name !== at.blamed.name && JSON.stringify(other.registration) === JSON.stringify(at.blamed.registration),
  );
  const scope = at.framework?.id === 'inversify' && wanted === 'container' ? 'prototype' : wanted;
  const { word, instances } = scopeMeaning(at.framework, scope);
  const ways = [call && !isShared ? together(rescope(call, scope)) : null];
  return [{ title: `Make ${at.label} ${word}: ${instances}`, counted: at.blamed, ways }];
}

/** Whether every name in a token is one that the top of the file declares. */
function canWrite(token: string, place: Syntax): boolean {
  const [name] = /^(?!Symbol\.for\b)[\p{L}_$][\p{L}\p{N}_$]*/u.exec(token) ?? [];
  const declared = (place.line().at(-1)?.children ?? [])
    .filter(({ end, text }) => end <= place.pos && !text.startsWith('import type'))
    .flatMap((each) => [
      each,
      ...(/^(?:Import|Variable)/.test(each.type)
        ? each.all('ImportSpecifier', 'ImportClause', 'VariableDeclaration', 'BindingElement')
        : []),
    ]);
  return name === undefined || declared.some((each) => each.name === name && !each.text.startsWith('type '));
}

function aliasing(at: Case, { alias, tokenOf }: Dialect): Draft[] {
  const ranked = at.path.toSorted((a, b) => Number(b.name === b.className) - Number(a.name === a.className));
  const [kept] = ranked[0]?.name === ranked[0]?.className ? ranked : at.path.slice(1);
  const keeping = kept && registeringCall(at, kept);
  const target = kept && keeping && tokenOf(keeping, kept);
  const copies = at.path.filter((each) => each !== kept && each.name !== kept?.name).slice(0, MOST_CHOICES);
  if (!kept || target === undefined) return [];
  return copies.map((copy) => {
    const call = registeringCall(at, copy);
    return {
      title: `Make ${copy.name} an alias of ${kept.name}: one ${beanLabel(kept)}`,
      counted: kept,
      ways: [call && canWrite(target, call) ? together(alias(call, target)) : null],
    };
  });
}

const fixersOf = (dialect: Dialect): Fixers => ({
  'captive-dependency': (at) => narrowing(at, dialect),
  'duplicate-singleton': (at) => aliasing(at, dialect),
});

export const INVERSIFY_FIXERS = fixersOf(inversify);
export const TSYRINGE_FIXERS = fixersOf(tsyringe);
export const AWILIX_FIXERS = fixersOf(awilix);
