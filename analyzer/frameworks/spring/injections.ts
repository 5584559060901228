// The injections of one application, and the beans of libraries that they lead to.
import { printType } from '../../java/types';
import type { Via } from '../../model/bean';
import { entryOf } from '../../model/collections';
import type { WiredBean, WiredInjection } from '../../model/wiring';
import { absenceAt } from './absence';
import { allPointsOf, obtainsOf, textsOf, type Application, type Asking } from './application';
import { libraryBean } from './beans';
import { codeOf } from './code/bean-code';
import { GIVES_ALL } from './code/calls';
import type { Obtain } from './code/steps';
import { classBehind, lineOf, type Context, type Definition } from './definition';
import { hasFeature } from './hooks';
import { isCertain } from './matching';
import type { Point, Slot } from './points';
import { isScopedProxy, proxyAt, targetOf, type Target } from './proxies';
import { constructorOf } from './requests';
import { mayBypassAdvice, usesOf } from './uses';

const POINT: Record<Slot['kind'], string> = {
  constructor: 'constructor',
  field: 'field',
  setter: 'setter',
  parameter: '@Bean parameter',
  lookup: 'lookup method',
  call: '@Bean method call',
  getBean: 'getBean',
  'depends-on': 'depends-on',
};
const AMBIGUITY_ADVICE = 'Mark one @Primary, or ask with @Qualifier';
const LOMBOK_ADVICE =
  "Lombok's constructor drops the field's @Qualifier. List it under copyableAnnotations in lombok.config, or write the constructor";
/** No auto-configuration has a primary bean of such a type. */
const PLAIN_JDK = /^java\.(?:time|text|lang|math|net|nio|security|util(?!\.concurrent))\./;

function viaOf({ slot, isProvider, isLazy }: Point): Via {
  if (slot.kind === 'lookup') return 'lookup';
  if (slot.kind === 'getBean' || slot.kind === 'depends-on') return 'locator';
  return isProvider ? 'provider' : isLazy ? 'lazy-proxy' : 'direct';
}

function hasLostQualifier({ slot, qualifiers }: Point, holder: Definition): boolean {
  const owner =
    slot.kind === 'constructor' && qualifiers.length === 0 && constructorOf(holder)?.method === null ? classBehind(holder) : null;
  const field = owner?.facts.fields.find(({ name }) => 'name' in slot && name === slot.name);
  return field?.annotations.some(({ name }) => name.endsWith('Qualifier')) ?? false;
}

export class Injections {
  readonly all: WiredInjection[];
  readonly libraryBeans = new Map<string, WiredBean>();
  /** Definitions of other applications that these injections lead to. */
  readonly borrowed = new Set<Definition>();
  private readonly cycles = new Map<Context, boolean>();

  constructor(private readonly application: Application) {
    this.all = application.definitions.flatMap((holder) => allPointsOf(holder).flatMap((point) => this.at(point, holder)));
  }

  /** A prototype's constructor may get its arguments from whoever asks for it, and one that nobody asks for is never called. */
  private isBuiltByAutowiring(holder: Definition, { slot }: Point): boolean {
    if (holder.scope === 'singleton' || (slot.kind !== 'constructor' && slot.kind !== 'parameter')) return true;
    const askers = this.application.askersOf(holder);
    const mayPassArguments = ({ holder: other, point }: Asking): boolean =>
      point.slot.kind === 'call'
        ? point.slot.hasArguments
        : viaOf(point) !== 'direct' && !obtainsOf(other).some((step) => step.point === point && !step.hasArguments);
    return (askers.length > 0 || holder.role === 'controller') && !askers.some(mayPassArguments);
  }

  private absent(point: Point, holder: Definition, base: WiredInjection, calls: Obtain[]): WiredInjection[] {
    const insists = !point.isProvider || calls.some(({ method }) => method === 'get' || method === 'getObject');
    const isCaught = calls.length > 0 && calls.every(({ site }) => site.isShielded || site.flow !== 'always');
    const isRequired = insists && !point.isOptional && !point.collection && !(isCaught && point.slot.kind === 'getBean');
    if (point.slot.kind === 'depends-on' || point.slot.kind === 'call' || (point.isOptional && point.byName !== null)) return [];
    const absence = absenceAt(point, holder, this.application);
    if (absence.kind === 'library') {
      if (point.collection) return [{ ...base, optional: true }];
      const bean = libraryBean(
        absence.name,
        absence.role,
        point.type?.name ?? null,
        lineOf(holder.context).at(-1) ?? holder.context,
        point.location,
      );
      return [{ ...base, to: entryOf(this.libraryBeans, bean.id, () => bean).id }];
    }
    if (!isRequired || !this.isBuiltByAutowiring(holder, point)) return [{ ...base, optional: true }];
    return absence.kind === 'missing'
      ? [{ ...base, missing: { reason: absence.reason, severity: 'error' } }]
      : [{ ...base, gap: `What ${holder.name} gets for ${base.token} is not known: ${absence.reason}.` }];
  }

  /** A bean is given itself only if there is no other of its type, as a decorator's would be. That is as hard to know as any absence. */
  private mayHaveAnother(point: Point, holder: Definition, possible: Definition[]): boolean {
    const isBuiltWith = viaOf(point) === 'direct' && (point.slot.kind === 'constructor' || point.slot.kind === 'parameter');
    return (
      isBuiltWith &&
      possible.every((each) => each === holder) &&
      point.type?.declaration !== holder.built?.declaration &&
      absenceAt(point, holder, this.application).kind === 'gap'
    );
  }

  private isTieFatal(point: Point, holder: Definition, calls: Obtain[]): boolean {
    const { type, isProvider, isDoubtful, qualifiers } = point;
    const insists = !isProvider || calls.some(({ method }) => !GIVES_ALL.test(method) && !method.endsWith('Unique'));
    const mayHaveRival = !type?.declaration && hasFeature(holder, 'boot') && !PLAIN_JDK.test(type?.qualified ?? 'java.lang.');
    const isInSight = holder.context.isStarted && !holder.context.isPartlyForeign;
    return (
      insists &&
      isInSight &&
      !mayHaveRival &&
      !isDoubtful &&
      qualifiers.every(({ value }) => value !== null) &&
      this.isBuiltByAutowiring(holder, point)
    );
  }

  private allowsCycles(holder: Definition): boolean {
    const { context } = holder;
    return entryOf(this.cycles, context, () => !context.features.has('boot') || context.settings.allowsCycles());
  }

  private to(target: Target, point: Point, holder: Definition, base: WiredInjection, calls: Obtain[]): WiredInjection {
    const { definition } = target;
    if (!this.application.contexts.includes(definition.context)) this.borrowed.add(definition);
    const isScoped = isScopedProxy(target);
    const proxy = proxyAt(point, target);
    const stored = isScoped ? undefined : calls.find((step) => step.stored);
    const isLate = point.slot.kind === 'field' || point.slot.kind === 'setter';
    const isWorthReading = proxy && (proxy.reason !== 'advice' || mayBypassAdvice(definition, point, textsOf(holder)));
    const isByClass =
      definition.proxyMode === 'interfaces' && point.type?.declaration?.facts.kind === 'class' && holder.context.isStarted;
    const reason =
      'its scoped proxy has only the interfaces of the class. Inject an interface, or use ScopedProxyMode.TARGET_CLASS';
    // A request bean that is asked for at startup is never got, so it is not kept either.
    const failsFirst =
      stored?.stored?.isOnce === false &&
      holder.scope === 'singleton' &&
      !holder.lazy &&
      /^(?:request|session)$/.test(definition.scope ?? '');
    return {
      ...base,
      to: definition.id,
      via: isScoped && base.via === 'direct' ? 'scoped-proxy' : base.via,
      point: stored?.method ?? base.point,
      lookup: stored?.stored && !failsFirst ? { plainGet: null, emptyScope: null, storedIn: stored.stored.field } : null,
      breaksCycle:
        !isCertain(target.matched, holder) ||
        (point.slot.kind === 'call' && point.slot.hasArguments) ||
        (isLate && holder.scope !== 'prototype' && this.allowsCycles(holder)),
      missing: isByClass && !point.isOptional && !point.isWrapped && !point.isProvider ? { reason, severity: 'error' } : null,
      uses: proxy && isWorthReading ? usesOf(holder, point, definition, proxy) : [],
      ...(base.via === 'direct' &&
        definition.scope !== 'singleton' &&
        !isScoped &&
        !codeOf(holder).keeps(point) && { isDropped: true }),
    };
  }

  private at(point: Point, holder: Definition): WiredInjection[] {
    const { slot, type, collection, byName, location, isOptional } = point;
    const shown = collection && slot.kind !== 'getBean' ? collection : type;
    const base: WiredInjection = {
      from: holder.id,
      to: null,
      token: byName ?? (shown ? printType(shown) : '?'),
      via: viaOf(point),
      point: POINT['byBeanMethod' in slot ? 'call' : slot.kind],
      optional: isOptional,
      location,
      breaksCycle: false,
      toleratesAbsence: isOptional,
      missing: null,
      gap: null,
      lookup: null,
    };
    const calls = base.via === 'direct' ? [] : obtainsOf(holder).filter((step) => step.point === point);
    const { possible, tied } = this.application.match(holder, point);
    if (possible.length === 0 || this.mayHaveAnother(point, holder, possible)) return this.absent(point, holder, base, calls);
    if (tied && this.isTieFatal(point, holder, calls))
      return [
        {
          ...base,
          ambiguous: {
            candidates: tied.map((each) => targetOf(each).definition.id),
            advice: hasLostQualifier(point, holder) ? LOMBOK_ADVICE : AMBIGUITY_ADVICE,
          },
        },
      ];
    const injections = possible.map((matched) => this.to(targetOf(matched), point, holder, base, calls));
    if (collection || point.isProvider || possible.length === 1) return injections;
    // Only one of these is real, so none may lead to an error.
    const gap =
      tied &&
      `Which of ${tied.length} beans ${holder.name} gets for ${base.token} is not known: a bean or qualifier that is not in the source may decide.`;
    return injections.map((injection) => ({ ...injection, breaksCycle: true, gap }));
  }
}
