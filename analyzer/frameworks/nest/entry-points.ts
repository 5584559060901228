// Where applications start: the calls of NestFactory.
import type { Gap } from '../../model/finding';
import type { Environment } from '../../typescript/evaluate/environment';
import { valueOf } from '../../typescript/evaluate/expressions';
import { optionsOf, type Value } from '../../typescript/evaluate/values';
import type { Expr } from '../../typescript/facts';
import { environmentAt } from '../../typescript/places';
import { printExpr } from '../../typescript/print';
import type { SourceModule } from '../../typescript/source-module';
import { callsIn, methodOf, startSiteAt, type StartSite } from '../../typescript/start-sites';
import { nestName } from './library';
import { isModuleLike } from './module-metadata';

export const STARTS_APPLICATION = /\b(?:NestFactory|CommandFactory)\b/;

const FACTORY_METHODS = new Set([
  'create',
  'createApplicationContext',
  'createMicroservice',
  'run',
  'runWithoutClosing',
  'createWithoutRunning',
]);

export interface EntryPoint extends StartSite {
  root: Value;
}

function isFactory(expr: Expr, env: Environment): boolean {
  if (expr.kind !== 'name' && !(expr.kind === 'member' && expr.of.kind === 'name')) return false;
  const written = expr.kind === 'name' ? (env.module.imports.get(expr.name)?.name ?? expr.name) : expr.name;
  if (!STARTS_APPLICATION.test(written)) return false;
  const value = valueOf(expr, env);
  return value.kind === 'library' && (nestName(value) === 'NestFactory' || value.package === 'nest-commander');
}

export function entryPointsIn(module: SourceModule, gaps: Gap[]): EntryPoint[] {
  return callsIn(module).flatMap(({ call, place }) => {
    const method = methodOf(call);
    const [argument] = call.args;
    if (!argument || !method || !FACTORY_METHODS.has(method.name)) return [];
    const env = environmentAt(place, module.env);
    if (!isFactory(method.on, env)) return [];
    const site = startSiteAt({ call, place }, env);
    return optionsOf(valueOf(argument, env)).flatMap(({ value: root, when }) => {
      if (isModuleLike(root)) return { ...site, root, when: [...site.when, ...when] };
      gaps.push({
        message: `The root module of this application (${printExpr(argument)}) cannot be worked out from the source.`,
        location: site.location,
      });
      return [];
    });
  });
}
