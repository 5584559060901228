// A library's module is closed to us, but what the application hands to its `…Async` methods follows a convention.
import { itemsOf, propertyOf, Slot, type LibraryValue, type ObjectValue, type Value } from '../../typescript/evaluate/values';
import { asyncProviders } from './configurable-module';
import { addItems, emptyMetadata, type ModuleMetadata } from './module-metadata';

const ASYNC_KEYS = ['useFactory', 'useClass', 'useExisting'];
const PROVIDER_KEYS = ['providers', 'extraProviders'];

/** "TypeOrmModule" for `TypeOrmModule.forRoot(…)`. */
export function libraryModuleName(value: LibraryValue): string {
  return value.of ? libraryModuleName(value.of) : value.name;
}

function optionObjects(value: Value, depth = 0): ObjectValue[] {
  if (value.kind === 'array')
    return value.items.flatMap(({ slot }) => (slot.site.expr.kind === 'object' ? optionObjects(slot.value, depth) : []));
  if (value.kind !== 'object') return [];
  if (depth > 0 || ASYNC_KEYS.some((key) => value.properties.has(key))) return [value];
  // Options may be one level down, as in `ClientsModule.registerAsync({ clients: [...] })`.
  const nested = [...value.properties.values()]
    .filter(({ site }) => site.expr.kind === 'array')
    .flatMap((slot) => optionObjects(slot.value, 1));
  return [
    value,
    ...nested.filter(({ properties }) => !properties.has('provide') && ASYNC_KEYS.some((key) => properties.has(key))),
  ];
}

export function libraryMetadataOf(value: LibraryValue): ModuleMetadata {
  const name = libraryModuleName(value);
  const metadata = emptyMetadata();
  const isAsync = value.name.endsWith('Async');
  for (const options of (value.args ?? []).flatMap((arg) =>
    isAsync || arg.site.expr.kind === 'object' ? optionObjects(arg.value) : [],
  )) {
    const { site } = options;
    const listed = (key: string): ReturnType<typeof itemsOf> => itemsOf(propertyOf({ ...options, open: false }, key, site));
    addItems(metadata, 'imports', listed('imports'), name);
    if (!isAsync || !ASYNC_KEYS.some((key) => options.properties.has(key))) continue;
    const token: Value = { kind: 'symbol', description: `${name} options`, registered: false };
    const own = asyncProviders(token, options, site).map(({ slot, when }) => ({ slot: new Slot(slot.site, slot.value), when }));
    addItems(metadata, 'providers', [...own, ...PROVIDER_KEYS.flatMap(listed)], name);
  }
  return metadata;
}
