// `loadModules`: globs over the project's files.
import { posix } from 'node:path';
import picomatch from 'picomatch';
import { isScript } from '../../project/file-kinds';
import { callValue } from '../../typescript/evaluate/calls';
import { memberOf } from '../../typescript/evaluate/members';
import { PROJECT_ROOT, workingFolderOf } from '../../typescript/evaluate/node';
import { itemsOf, literal, objectOf, Slot, stringOf, UNDEFINED, type Site, type Value } from '../../typescript/evaluate/values';
import type { SourceModule } from '../../typescript/source-module';
import { siteIn } from '../registry/annotations';
import { optionOf } from '../registry/options';
import type { Container } from '../registry/registrations';
import { namedToken, UNKNOWN_TOKEN } from '../registry/tokens';
import type { Awilix } from './dialect';
import { buildResolver, inlineOptionsOf, resolverBehind } from './resolvers';

const OUTPUT_FOLDER = /\/(?:dist|build|lib|out)(?=\/)/;

function camelCase(name: string): string {
  const words = name.match(/[A-Z]+(?![a-z])[0-9]*(?:(?<=\d)[a-z0-9]*)?|[A-Z]?[a-z0-9]+/g) ?? [];
  return words
    .map((word) => word.toLowerCase())
    .map((word, index) => (index === 0 ? word : /^\d/.test(word) ? `_${word}` : word.charAt(0).toUpperCase() + word.slice(1)))
    .join('');
}

/** A glob may name what the build makes of the files, and may be relative to wherever the program is started. */
function filesMatching(glob: string, folders: string[], all: string[]): string[] {
  for (const folder of folders) {
    const pattern = glob.startsWith('/') ? posix.normalize(glob) : posix.join(folder.replace(/[()[\]{}*?!+@|]/g, '\\$&'), glob);
    for (const matches of [pattern, pattern.replace(OUTPUT_FOLDER, '/src')].map((each) => picomatch(each))) {
      const found = all.filter((path) =>
        [path, path.replace(/\.([cm]?)tsx?$/, '.$1js')].some((each) => matches(`${PROJECT_ROOT}/${each}`)),
      );
      if (found.length > 0) return found;
    }
  }
  return [];
}

/** The default export under the file's name, and each other export that has a `[RESOLVER]` under its own. */
function exportsOf(module: SourceModule, site: Site): [name: string, slot: Slot][] {
  const stem = posix.basename(module.file.path).replace(/\.\w+$/, '');
  const whole = module.required();
  const isCode = ({ kind }: Value): boolean => kind === 'class' || kind === 'function';
  if (isCode(whole)) return [[stem, new Slot(site, whole)]];
  const names = whole.kind === 'object' ? [...whole.properties.keys()] : whole.kind === 'namespace' ? whole.names() : null;
  if (!names) return [[stem, new Slot(site, whole)]];
  return names.flatMap((name): [string, Slot][] => {
    const slot = new Slot(site, memberOf(whole, name));
    if (name === 'default') return isCode(slot.value) || slot.value.kind === 'unknown' ? [[stem, slot]] : [];
    return inlineOptionsOf(slot) ? [[name, slot]] : [];
  });
}

function nameOf(name: string, path: string, slot: Slot, format: Slot | undefined): string | null {
  const inline = optionOf(inlineOptionsOf(slot), 'name');
  if (inline || !format) return inline ? stringOf(inline.value) : name;
  if (stringOf(format.value) !== null) return stringOf(format.value) === 'camelCase' ? camelCase(name) : name;
  const descriptor = objectOf(format.site, { name: literal(name), path: literal(`${PROJECT_ROOT}/${path}`), value: slot.value });
  return stringOf(
    callValue(
      format.value,
      [literal(name), descriptor].map((value) => new Slot(format.site, value)),
      UNDEFINED,
      format.site,
    ),
  );
}

function loadFile(
  awilix: Awilix,
  container: Container,
  module: SourceModule,
  options: Slot | undefined,
  own: Slot | undefined,
  at: Site,
): void {
  awilix.world.program.starts(module);
  for (const [exported, slot] of exportsOf(module, at)) {
    const { value } = slot;
    const site =
      value.kind === 'class'
        ? siteIn(value, value.facts.nameSpan)
        : value.kind === 'function'
          ? awilix.world.program.siteOf(value)
          : at;
    const layers = [optionOf(options, 'resolverOptions'), own];
    const maker = [...layers, inlineOptionsOf(slot)]
      .map((each) => optionOf(each, 'register'))
      .findLast((each) => each !== undefined);
    const kind =
      (maker && resolverBehind(callValue(maker.value, [slot], UNDEFINED, site))?.provider.kind) ??
      (value.kind === 'class' ? 'class' : 'factory');
    const resolver =
      kind === 'class' || kind === 'factory'
        ? buildResolver(kind, slot, layers, site)
        : { provider: { kind: 'value', slot } as const, site, scope: 'singleton' };
    const name = nameOf(exported, module.file.path, slot, optionOf(options, 'formatName'));
    awilix.add(container, name === null ? { ...UNKNOWN_TOKEN, name: exported } : namedToken(name), resolver);
  }
}

export function loadModules(awilix: Awilix, container: Container, [globs, options]: Slot[], site: Site): void {
  const { world } = awilix;
  const { linker, machine } = world.program;
  const { module } = site.env;
  const cwd = optionOf(options, 'cwd');
  const given = cwd && stringOf(cwd.value);
  const here = posix.join(PROJECT_ROOT, posix.dirname(module.file.path));
  const folders = [workingFolderOf(module), here, PROJECT_ROOT].map((start) => posix.resolve(start, given ?? '.'));
  const all = linker.project.files().filter(isScript);
  world.claim(optionOf(options, 'formatName'));
  for (const { slot, when } of globs?.value.kind === 'literal' ? [{ slot: globs, when: [] }] : globs ? itemsOf(globs) : []) {
    const [first = slot, second] = slot.value.kind === 'array' ? itemsOf(slot).map((item) => item.slot) : [];
    const glob = stringOf(first.value);
    const paths = glob === null || given === null ? [] : filesMatching(glob, folders, all);
    if (paths.length === 0) world.leaveOpen(container, 'what a glob of loadModules matches', first.site);
    const own = second && stringOf(second.value) !== null ? new Slot(site, objectOf(site, { lifetime: second.value })) : second;
    for (const loaded of paths.flatMap((path) => linker.module(path) ?? []))
      machine.under(when, () => {
        loadFile(awilix, container, loaded, options, own, first.site);
      });
  }
}
