import { exportedClass } from '../class-targets';
import { createMarks } from '../marks';
import { filesOf, hookCall, type Instrument, type Probe } from '../probe';
import type { Recorder } from '../recorder';
import { hideProbeFrames, wrapMethod } from '../wrap';
import { watchBinding, watchParameters } from './activation';
import { FRAMEWORK, type Binding } from './internals';
import { recordDeactivation, type Owner, type Watched } from './watched-bindings';

type Method<This, Argument, Result> = (this: This, argument: Argument, ...rest: unknown[]) => Result;
type BindingService = Record<string, ((key: unknown) => Iterable<Binding> | undefined) | undefined>;

interface Container6 {
  parent: Container6 | null;
}

/** By a container in 6, and by its BindingService later. */
const owners = createMarks<Owner>();
const NO_PARENT = (): undefined => undefined;

function ownerIn6(container: Container6): Owner {
  return owners.get(container) ?? ownerThrough(container, new WeakRef(container));
}

/** A binding that was merged into another container must not keep its first one alive. */
function ownerThrough(key: object, container: WeakRef<Container6>): Owner {
  const owner: Owner = {
    parent() {
      const parent = container.deref()?.parent;
      return parent ? ownerIn6(parent) : undefined;
    },
  };
  owners.set(key, owner);
  return owner;
}

function attachContainer6(prototype: object, recorder: Recorder, realm: object): void {
  const bySyntax = createMarks<Watched>();
  let knowsAliases = false;
  const watchAliases = (syntax: object): boolean =>
    wrapMethod<Method<object, unknown, unknown>>(
      Object.getPrototypeOf(syntax) as object,
      'toService',
      (original) =>
        function (...args) {
          const binding = bySyntax.get(this);
          if (binding) binding.isAlias = true;
          return original.apply(this, args);
        },
    );

  // Modules call `_bind` where there is one.
  wrapMethod<Method<Container6, unknown, { _binding: Binding }>>(
    prototype,
    '_bind' in prototype ? '_bind' : 'bind',
    (original) =>
      function (...args) {
        const syntax = hidingFrames(() => original.apply(this, args));
        recorder.safely(FRAMEWORK, () => {
          knowsAliases ||= watchAliases(syntax);
          bySyntax.set(syntax, watchBinding(syntax._binding, ownerIn6(this), recorder, realm));
        });
        return syntax;
      },
  );
  wrapMethod<Method<Container6, Binding, unknown>>(
    prototype,
    '_deactivateIfSingleton',
    (original) =>
      function (binding) {
        const result = hidingFrames(() => original.call(this, binding));
        recordDeactivation(binding, recorder);
        return result;
      },
  );
  recorder.writer.write({ type: 'attach', framework: FRAMEWORK });
}

function hidingFrames<T>(call: () => T): T {
  try {
    return call();
  } catch (error) {
    hideProbeFrames(error);
    throw error;
  }
}

function ownerOf(service: object): Owner {
  return owners.ensure(service, () => ({ parent: NO_PARENT }));
}

/** Bindings are removed once they have been deactivated. Each way to remove them has a way to list them. */
const REMOVALS = { removeById: 'getById', removeAllByModuleId: 'getByModuleId', removeAllByServiceId: 'getNonParentBindings' };

function attachBindingService(prototype: object, recorder: Recorder, realm: object): void {
  const attached = wrapMethod<Method<object, Binding, unknown>>(
    prototype,
    'set',
    (original) =>
      function (binding) {
        recorder.safely(FRAMEWORK, () => watchBinding(binding, ownerOf(this), recorder, realm));
        return original.call(this, binding);
      },
  );
  if (!attached) throw new Error('this version of @inversifyjs/core has no BindingService.set');
  // Early releases of 7 pass the parent itself.
  wrapMethod<Method<object, object | undefined, object>>(
    prototype.constructor,
    'build',
    (original) =>
      function (getParent, ...rest) {
        const service = original.call(this, getParent, ...rest);
        const parent = typeof getParent === 'function' ? (getParent as () => object | undefined)() : getParent;
        if (parent) owners.set(service, childOf(ownerOf(parent)));
        return service;
      },
  );
  wrapMethod<(this: object) => object>(
    prototype,
    'clone',
    (original) =>
      function () {
        const snapshot = original.call(this);
        owners.set(snapshot, ownerOf(this));
        return snapshot;
      },
  );
  for (const [remove, list] of Object.entries(REMOVALS)) {
    wrapMethod<Method<BindingService, unknown, unknown>>(
      prototype,
      remove,
      (original) =>
        function (key) {
          for (const binding of this[list]?.(key) ?? []) recordDeactivation(binding, recorder);
          return original.call(this, key);
        },
    );
  }
  recorder.writer.write({ type: 'attach', framework: FRAMEWORK });
}

function childOf(parent: Owner): Owner {
  return { parent: () => parent };
}

const PARAMETERS_HOOK = 'inversify.parameters';

/** The object that a container passes to `resolve` for each `get`. */
const parameters: Instrument = {
  hooks: { [PARAMETERS_HOOK]: watchParameters },
  patches: [
    {
      file: filesOf(
        '@inversifyjs/container',
        /lib\/(?:(?:cjs\/)?container\/services\/(?:ServiceResolutionManager|Container)|(?:cjs|esm)\/index)\.js/,
      ),
      apply: (source) =>
        source.replace(
          /\{\s*context:[^{}]*\bplanResult\b[^{}]*\brequestScopeCache\b[^{}]*\}/g,
          (literal) => `(($p) => ${hookCall(PARAMETERS_HOOK, '$p')} ?? $p)(${literal})`,
        ),
    },
  ],
};

export const inversifyProbe: Probe = {
  framework: FRAMEWORK,
  fingerprints: [
    ['_bindingDictionary', 'Ambiguous match found for serviceIdentifier'],
    ['requestScopeCache', 'Ambiguous bindings found for service'],
  ],
  instruments: [
    exportedClass(
      {
        framework: FRAMEWORK,
        file: filesOf('inversify', /(?:(?:lib(?:\/cjs)?|es6?)\/container\/container|lib\/(?:cjs|esm)\/index)\.js/),
        className: 'Container',
        attach: attachContainer6,
      },
      '_bindingDictionary',
    ),
    exportedClass(
      {
        framework: FRAMEWORK,
        file: filesOf('@inversifyjs/core', /lib\/(?:(?:cjs\/)?binding\/services\/BindingService|(?:cjs|esm)\/index)\.js/),
        className: 'BindingService',
        attach: attachBindingService,
      },
      'removeAllByModuleId',
    ),
    parameters,
  ],
};
