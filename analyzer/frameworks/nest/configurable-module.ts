// Models @nestjs/common's module-utils/configurable-module.builder.
import { ALWAYS } from '../../model/condition';
import { spreadInto } from '../../typescript/evaluate/assignment';
import { callValue } from '../../typescript/evaluate/calls';
import {
  arrayOf,
  isNullish,
  itemsOf,
  literal,
  native,
  objectOf,
  propertyOf,
  Slot,
  stringOf,
  UNDEFINED,
  unknown,
  type Item,
  type Site,
  type Value,
} from '../../typescript/evaluate/values';

interface Settings {
  options: Value;
  method: string;
  extras?: Slot | undefined;
  transform?: Slot | undefined;
}

function optionsToken(options: Value, site: Site): Value {
  const given = propertyOf(options, 'optionsInjectionToken', site).value;
  if (!isNullish(given)) return given;
  const moduleName = stringOf(propertyOf(options, 'moduleName', site).value);
  if (moduleName === null) return { kind: 'symbol', description: 'MODULE_OPTIONS_TOKEN', registered: false };
  return literal(
    `${moduleName
      .trim()
      .split(/(?=[A-Z])/)
      .join('_')
      .toUpperCase()}_MODULE_OPTIONS`,
  );
}

/** The providers behind options of the usual asynchronous shape: `useFactory` with `inject`, `useClass` or `useExisting`. */
export function asyncProviders(token: Value, options: Value, site: Site): Item[] {
  const given = (key: string): Slot | null => {
    const slot = options.kind === 'object' ? options.properties.get(key) : undefined;
    return slot && !isNullish(slot.value) ? slot : null;
  };
  const item = (value: Value): Item => ({ slot: new Slot(site, value), when: ALWAYS });
  const [useFactory, useExisting, useClass, extra] = ['useFactory', 'useExisting', 'useClass', 'provideInjectionTokensFrom'].map(
    given,
  );
  const source = useExisting ?? useClass;
  if (useFactory || !source) {
    const inject = options.kind === 'object' ? propertyOf(options, 'inject', site).value : unknown();
    return [
      item(objectOf(site, { provide: token, useFactory: useFactory?.value ?? unknown(), inject })),
      ...(extra ? itemsOf(extra) : []),
    ];
  }
  const provider = item(objectOf(site, { provide: token, useFactory: unknown(), inject: arrayOf([source]) }));
  return useExisting ? [provider] : [provider, { slot: source, when: ALWAYS }];
}

function build(settings: Settings, buildSite: Site): Value {
  const token = optionsToken(settings.options, buildSite);
  const method = (define: (options: Value, site: Site) => Record<string, Value>): Value =>
    native(([options], self, site) => {
      const definition = objectOf(site, { module: self, ...define(options?.value ?? UNDEFINED, site) });
      if (!settings.transform) return definition;
      const extras = objectOf(site, {});
      extras.born = site.env.module.machine.when;
      for (const source of [settings.extras, options]) if (source) spreadInto(extras, source);
      return callValue(settings.transform.value, [new Slot(site, definition), new Slot(site, extras)], UNDEFINED, site);
    });
  const moduleClass = objectOf(buildSite, {
    [settings.method]: method((options, site) => ({
      providers: arrayOf([new Slot(site, objectOf(site, { provide: token, useValue: options }))]),
    })),
    [`${settings.method}Async`]: method((options, site) => ({
      imports: propertyOf(options, 'imports', site).value,
      providers: { kind: 'array', items: asyncProviders(token, options, site), born: site.env.module.machine.when },
    })),
  });
  return objectOf(buildSite, {
    ConfigurableModuleClass: moduleClass,
    MODULE_OPTIONS_TOKEN: token,
    OPTIONS_TYPE: unknown(),
    ASYNC_OPTIONS_TYPE: unknown(),
  });
}

function builder(settings: Settings, site: Site): Value {
  return objectOf(site, {
    setExtras: native(([extras, transform]) => builder({ ...settings, extras, transform }, site)),
    setClassMethodName: native(([name]) => builder({ ...settings, method: stringOf(name?.value) ?? settings.method }, site)),
    setFactoryMethodName: native(() => builder(settings, site)),
    build: native(() => build(settings, site)),
  });
}

export const configurableModuleBuilder = native(([options], _self, site) =>
  builder({ options: options?.value ?? UNDEFINED, method: 'register' }, site),
);
