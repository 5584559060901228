// Fixes in the lists of Nest's modules.
import { posix } from 'node:path';
import type { Bean } from '../../model/bean';
import { uniqueBy } from '../../model/collections';
import { listed } from '../../model/words';
import { MOST_CHOICES, type Case, type Draft } from '../case';
import { removeItem, replace, together, type Edit } from '../text/edits';
import type { Syntax } from '../text/syntax';
import { addToList, decoratorOf, propertyOf, SCRIPT, setOption } from './objects';
import { loads, referenceTo } from './specifiers';

/** A bean's entry in the `@Module` that lists it. */
interface Listing {
  bean: Bean;
  entry: Syntax;
  /** The token, as it is written. */
  token: string;
  metadata: Syntax;
  module: Syntax;
  /** Its entry under `exports`. */
  exported: Syntax | undefined;
}

function listingOf(at: Case, bean: Bean): Listing | undefined {
  const entry = at
    .nodeAt(bean.registration)
    ?.line()
    .find(({ field }) => field === 'elements');
  const module = entry?.up('class_declaration');
  const metadata = decoratorOf(module, 'Module')?.list('arguments')[0];
  if (!entry || !module || !metadata || entry.parent?.parent?.parent !== metadata) return undefined;
  const token = (propertyOf(entry, 'provide')?.child('initializer') ?? entry).text;
  const exported = propertyOf(metadata, 'exports')
    ?.child('initializer')
    ?.children.find(({ text }) => text === token);
  return { bean, entry, token, metadata, module, exported };
}

const exporting = ({ metadata, token, exported }: Listing): Edit[] | null =>
  exported ? [] : addToList(metadata, 'exports', token);

const imports = ({ metadata }: Listing, { module }: Listing): boolean =>
  propertyOf(metadata, 'imports')
    ?.all('identifier')
    .some(({ text }) => text === module.name) ?? false;

function importing(at: Case, owner: Listing, asker: Listing): Edit[] | null {
  const { metadata, module } = asker;
  if (imports(asker, owner)) return [];
  const name = referenceTo(at, owner.module, metadata);
  return name === null || loads(at, owner.module.file, module.file)
    ? null
    : addToList(metadata, 'imports', name, owner.module.name);
}

function inPlaceOf(at: Case, copy: Listing, owner: Listing): Edit[] | null {
  const useClass = propertyOf(copy.entry, 'useClass');
  const isAlias = copy.token !== owner.token;
  if (isAlias && (!useClass || useClass.child('initializer')?.text !== owner.token)) return null;
  const change = useClass && isAlias ? replace(useClass, `useExisting: ${owner.token}`) : removeItem(copy.entry);
  if (copy.module === owner.module) return isAlias ? [change] : null;
  // Nest lets a module export only its own providers, and the modules that it imports.
  const reexport = copy.exported && !isAlias ? referenceTo(at, owner.module, copy.metadata) : undefined;
  return together(
    change,
    importing(at, owner, copy),
    reexport === undefined || !copy.exported ? [] : reexport === null ? null : replace(copy.exported, reexport),
  );
}

/** How many folders a module's file shares with the class's, less those that it has beyond them. */
function nearness({ bean, module }: Listing): number {
  const way = posix.relative(posix.dirname(module.file.path), posix.dirname(bean.location?.file ?? ''));
  return -way.split('/').reduce((sum, part) => sum + (part === '..' ? 2 : part === '' ? 0 : 1), 0);
}

export function duplicateDrafts(at: Case): Draft[] {
  const listings = uniqueBy(
    at.path.flatMap((bean) => listingOf(at, bean) ?? []),
    ({ entry }) => entry,
  );
  const rank = (each: Listing): number =>
    nearness(each) + (each.exported ? 100 : 0) + (each.token === each.bean.className ? 1000 : 0);
  const [owner, ...others] = listings.toSorted((a, b) => rank(b) - rank(a));
  if (!owner) return [];
  const changes = others.flatMap((copy) => {
    const edits = inPlaceOf(at, copy, owner);
    return edits ? { copy, edits } : [];
  });
  const draft = (chosen: typeof changes): Draft => {
    const foreign = chosen.filter(({ copy }) => copy.module !== owner.module).map(({ copy }) => copy.module.name);
    const sharing = chosen.every(({ copy }) => imports(copy, owner))
      ? `Use the ${at.label} of ${owner.module.name} in ${listed(foreign, 2)}`
      : `Import ${owner.module.name} in ${listed(foreign, 2)}, and share its ${at.label}`;
    return {
      title: foreign.length > 0 ? sharing : `Make ${listed(chosen.map(({ copy }) => copy.bean.name))} an alias of ${at.label}`,
      counted: owner.bean,
      ways: [together(foreign.length > 0 ? exporting(owner) : [], ...chosen.map(({ edits }) => edits))],
    };
  };
  const here = changes.filter(({ copy }) => copy.bean === at.blamed);
  return [here, ...(changes.length > here.length ? [changes] : [])].filter(({ length }) => length > 0).map(draft);
}

export function missingDrafts(at: Case): Draft[] {
  const { token = '', point = '' } = at.injection ?? {};
  const asker = listingOf(at, at.blamed);
  const providers = at.beans.filter(
    ({ name, external, framework }) => name === token && !external && framework === at.blamed.framework,
  );
  if (point.startsWith('ModuleRef.')) {
    const call = providers.length > 0 ? at.nodeAt(at.finding.location) : undefined;
    const edit = setOption(call, point.endsWith('.get') ? 1 : 2, 'strict', 'false');
    return [{ title: `Look for ${token} in all modules`, ways: [together(edit)] }];
  }
  if (!asker) return [];
  const owners = providers.flatMap((bean) => listingOf(at, bean) ?? []).sort((a, b) => Number(!a.exported) - Number(!b.exported));
  const linked = owners.slice(0, MOST_CHOICES).flatMap((owner) => {
    const { name } = owner.module;
    const linking = decoratorOf(owner.module, 'Global') && !owner.exported ? [] : importing(at, owner, asker);
    const title = owner.exported
      ? `Import ${name} in ${asker.module.name}`
      : `Export ${token} from ${name}${linking?.length ? `, and import that in ${asker.module.name}` : ''}`;
    return { title, ways: [together(exporting(owner), linking)] };
  });
  const classes = providers.length > 0 ? [] : at.filesNaming(token, SCRIPT).filter(({ text }) => text.includes(`class ${token}`));
  const added = classes
    .flatMap((file) => at.treeOf(file).ofType('class_declaration'))
    .filter((each) => each.name === token && decoratorOf(each, 'Injectable') && each.ofType('AbstractKeyword').length === 0)
    .map((each) => referenceTo(at, each, asker.metadata))
    .map((name) => (name === null ? null : addToList(asker.metadata, 'providers', name, token)));
  return [...linked, { title: `Add ${token} to the providers of ${asker.module.name}`, ways: added }];
}
