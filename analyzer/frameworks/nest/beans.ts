// Turns registrations, and tokens that libraries supply, into the model's beans.
import { memoized } from '../../model/collections';
import { describeCondition } from '../../model/condition';
import type { Location } from '../../model/location';
import { NO_TRAITS, type Traits, type WiredBean } from '../../model/wiring';
import { guardedConstructorOf, mutableFieldOf } from '../../typescript/class-state';
import { classIdOf, locateClass } from '../../typescript/evaluate/lineage';
import type { ClassValue } from '../../typescript/evaluate/values';
import { dutiesOf, START_HOOKS } from './duties';
import { builtClass, type Registration } from './registry';
import { NEST } from './scopes';
import { INQUIRER_KEY, REQUEST_KEY, type Token } from './tokens';
import type { VersionTraits } from './versions';

const traitsByVersion = memoized((version: VersionTraits) =>
  memoized((value: ClassValue) => ({
    duties: dutiesOf(value, version),
    classId: classIdOf(value),
    mutableField: mutableFieldOf(value, START_HOOKS),
    guardedConstructor: guardedConstructorOf(value),
  })),
);

function classTraits(value: ClassValue, builtByNest: boolean, version: VersionTraits): Partial<Traits> {
  const traits = traitsByVersion(version)(value);
  return builtByNest ? traits : { duties: traits.duties };
}

export function registeredBean({ id, provider, module, collection, when }: Registration, version: VersionTraits): WiredBean {
  const { token, madeBy, implementation, scope, registration } = provider;
  const built = builtClass(provider);
  const { name, library } = module.definition;
  // Nest calls hooks on enhancers and middleware too, but on nothing that ModuleRef.create made.
  const traits = implementation && collection !== 'created' ? classTraits(implementation, built !== null, version) : {};
  return {
    id,
    name: token.name,
    className: provider.className,
    framework: NEST.id,
    container: name,
    containerId: module.id,
    importedBy: module.importedBy,
    role: provider.role,
    madeBy: madeBy === 'alias' ? 'factory' : madeBy,
    declaredScope: scope,
    effectiveScope: scope,
    scopeVariant: null,
    scopeCause: null,
    condition: describeCondition(when),
    external: madeBy === 'library' || (library !== null && !built),
    observedOnly: false,
    location: built ? locateClass(built) : registration,
    registration,
    traits: {
      ...NO_TRAITS,
      ...traits,
      when,
      copiedByDesign: collection === 'enhancers' || collection === 'middleware' || provider.role === 'module' || library !== null,
    },
  };
}

/** A bean that Nest or a library supplies. Its location is that of the first injection of it. */
export function externalBean({ key, name, value }: Token, packageName: string, location: Location): WiredBean {
  const scope = key === REQUEST_KEY ? 'request' : key === INQUIRER_KEY ? 'prototype' : 'singleton';
  const isClass = value.kind === 'class' || (value.kind === 'library' && !value.of && /^[A-Z].*[a-z]/.test(name));
  return {
    id: `nest:${packageName}/${name}`,
    name,
    className: isClass ? name : null,
    framework: NEST.id,
    container: packageName,
    containerId: packageName,
    importedBy: null,
    role: key === REQUEST_KEY ? 'request' : 'provider',
    madeBy: key === REQUEST_KEY ? 'value' : 'library',
    declaredScope: scope,
    effectiveScope: scope,
    scopeVariant: null,
    scopeCause: null,
    condition: null,
    external: true,
    observedOnly: false,
    location,
    registration: location,
    traits: { ...NO_TRAITS },
  };
}
