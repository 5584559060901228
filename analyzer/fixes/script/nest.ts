import { beanLabel } from '../../model/bean';
import { effectOn } from '../asking';
import type { Case, Draft, Fixers } from '../case';
import { before, gapAt, replace, together, type Edit } from '../text/edits';
import { imported } from '../text/imports';
import { allowAwait, awaited } from './awaiting';
import { duplicateDrafts, missingDrafts } from './nest-modules';
import { calleeOf, decoratorOf, propertyOf, setProperty } from './objects';
import { specifiersIn } from './specifiers';
import { storedDrafts } from './stored';

const common = (name: string): string => imported(name, '@nestjs/common');

function resolveInstead(at: Case): Draft[] {
  const call = at.nodeAt(at.finding.location);
  const [callee, options] = [calleeOf(call), call?.list('arguments')[1]];
  const target = at.bean(at.injection?.to ?? null) ?? at.blamed;
  if (!call || callee?.text !== 'get') return [];
  const edits = together(
    replace(callee, 'resolve'),
    // The second argument of resolve is a context.
    options ? before(options, `undefined,${gapAt(options)}`) : [],
    call.parent?.type === 'AwaitExpression' ? [] : awaited(call),
    allowAwait(at, call),
  );
  return [{ title: `Use await resolve(): one ${beanLabel(target)} per call`, counted: target, ways: [edits] }];
}

function forwardRefs(at: Case): Draft[] {
  const edits = at.path.slice(1).map((bean, index): Edit | null => {
    const holder = at.path[index];
    const parameter = at.nodeAt(holder && at.between(holder, bean)?.location)?.up('Parameter');
    const type = parameter?.child('type');
    // The emitted metadata names the class at once, which throws in one file and between ES modules.
    const isEager =
      !parameter ||
      parameter.file.path === bean.location?.file ||
      specifiersIn(parameter.file).some((each) => /^\..*js$/.test(each));
    if (isEager || type?.text !== bean.name) return null;
    const given = decoratorOf(parameter, 'Inject')?.list('arguments')[0];
    const reference = `${common('forwardRef')}(() => ${type.text})`;
    if (given?.text.startsWith('forwardRef')) return before(given, '');
    return given ? replace(given, reference) : before(parameter, `@${common('Inject')}(${reference}) `);
  });
  return [{ title: 'Inject each bean of the cycle with forwardRef', ways: [together(...edits)] }];
}

function scopeEnhancer(at: Case): Draft[] {
  const provider = at.nodeAt(at.finding.location)?.parent?.parent;
  if (!propertyOf(provider, 'provide')?.text.includes('APP_')) return [];
  return [
    {
      title: `Register it with Scope.REQUEST: ${effectOn(at.blamed, 'request')}, and so for every controller`,
      counted: at.blamed,
      ways: [together(setProperty(provider, 'scope', `${common('Scope')}.REQUEST`))],
    },
  ];
}

export const NEST_FIXERS: Fixers = {
  'captive-dependency': storedDrafts,
  'circular-dependency': forwardRefs,
  'duplicate-singleton': duplicateDrafts,
  'missing-dependency': missingDrafts,
  'scope-not-active': scopeEnhancer,
  'scoped-get': resolveInstead,
};
