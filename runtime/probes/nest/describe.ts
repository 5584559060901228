import { entryOf } from '../../../analyzer/model/collections';
import type { ObservedBean } from '../../trace/events';
import { fileOfClass } from '../class-files';
import type { Recorder } from '../recorder';
import { FRAMEWORK, type InstanceWrapper, type NestModule } from './internals';

const SCOPES = ['singleton', 'prototype', 'request'];

/** `mixin()` renames a class to 21 random hexadecimal digits. Its source still has the name that the user gave it. */
function classNameOf(metatype: { name: string }): string {
  if (!/^[0-9a-f]{21}$/.test(metatype.name)) return metatype.name || 'anonymous class';
  const written = /^class\s+([\w\u00aa-\uffff$]+)/.exec(Function.prototype.toString.call(metatype))?.[1];
  return written === undefined || written === 'extends' ? 'anonymous class' : written;
}

function tokenName(token: unknown): string {
  if (typeof token === 'function') return classNameOf(token);
  if (typeof token === 'symbol') return token.description ?? 'Symbol';
  // APP_* tokens and those of ConfigurableModuleBuilder get a random suffix.
  return String(token)
    .replace(/ \(UUID: .*\)$/, '')
    .replace(/^CONFIGURABLE_MODULE_OPTIONS\[.*\]$/, 'MODULE_OPTIONS_TOKEN');
}

function roleOf(wrapper: InstanceWrapper, host: NestModule): string {
  if (wrapper.token === undefined) return 'created';
  if (wrapper.metatype === host.metatype) return 'module';
  if (host.controllers.get(wrapper.token) === wrapper) return 'controller';
  if (host.middlewares.get(wrapper.token) === wrapper) return 'middleware';
  return wrapper.subtype ?? 'provider';
}

export function describeBean(wrapper: InstanceWrapper, host: NestModule, recorder: Recorder, isResolved = true): ObservedBean {
  const isClass = !wrapper.inject;
  const role = roleOf(wrapper, host);
  const declaredScope = role === 'created' ? 'prototype' : (SCOPES[wrapper.scope ?? 0] ?? 'singleton');
  const modules = [...host.container.getModules().values()];
  const hasCopies = modules.some((other) => other !== host && other.metatype === host.metatype);
  return {
    framework: FRAMEWORK,
    name: tokenName(wrapper.token ?? wrapper.metatype),
    className: isClass ? classNameOf(wrapper.metatype) : null,
    madeBy: isClass ? 'class' : 'factory',
    role,
    declaredScope,
    effectiveScope: declaredScope === 'singleton' && isResolved && !wrapper.isDependencyTreeStatic() ? 'request' : declaredScope,
    container: host.name,
    importers: hasCopies ? modules.filter(({ imports }) => imports.has(host)).map(({ name }) => name) : [],
    file: isClass ? recorder.relative(fileOfClass(wrapper.metatype)) : null,
    containerFile: recorder.relative(fileOfClass(host.metatype)),
  };
}

const standIns = new WeakMap<InstanceWrapper, object>();

/**
 * The trace's id for a bean that asked for another. Until it is built it is described with the scope that it declares:
 * Nest caches the answer of isDependencyTreeStatic(), so asking before its dependencies are known would change the application.
 */
export function causeBean(wrapper: InstanceWrapper, recorder: Recorder): number | undefined {
  const { host } = wrapper;
  if (!host || host.name === 'InternalCoreModule') return undefined;
  return (
    recorder.known(wrapper) ??
    recorder.bean(
      entryOf(standIns, wrapper, () => ({})),
      () => describeBean(wrapper, host, recorder, false),
    )
  );
}
