import { beanLabel } from '../model/bean';
import type { Location } from '../model/location';
import type { Lookup, WiredBean } from '../model/wiring';
import type { Subject } from './rule';

export interface LookupSite extends Lookup {
  /** The bean that makes the call, if a bean does. */
  callers: [] | [WiredBean];
  /** "Checkout calls ModuleRef.get". */
  call: string;
  target: WiredBean;
  location: Location;
}

/** Every call that asks the container for a known bean, from a bean or from outside. */
export function lookupSites(subject: Subject): LookupSite[] {
  const inside = subject.injections.flatMap(({ from, to, lookup, point, location }): LookupSite[] => {
    const [caller, target] = lookup ? [subject.bean(from), subject.bean(to)] : [];
    return lookup && caller && target
      ? [{ ...lookup, callers: [caller], call: `${subject.named(caller)} calls ${point}()`, target, location }]
      : [];
  });
  const outside = subject.wiring.outsideLookups.flatMap(({ bean, point, ...lookup }): LookupSite[] => {
    const target = subject.bean(bean);
    return target ? [{ ...lookup, callers: [], call: `${point}() is called`, target }] : [];
  });
  return [...inside, ...outside].map((site) => ({ ...site, call: `${site.call} for ${beanLabel(site.target)}` }));
}

/** A finding names the caller, or the bean asked for where no bean calls. */
export function pathOf({ callers: [caller], target }: LookupSite, beyond: WiredBean[]): [WiredBean, ...WiredBean[]] {
  return caller ? [caller, target, ...beyond] : [target, ...beyond];
}
