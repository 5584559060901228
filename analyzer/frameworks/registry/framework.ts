// A framework made of a library whose containers the program fills by calls.
import type { Gap } from '../../model/finding';
import type { Wiring } from '../../model/wiring';
import type { Project } from '../../project/project';
import { classIdOf } from '../../typescript/evaluate/lineage';
import { locate } from '../../typescript/evaluate/values';
import { ownScripts } from '../../typescript/linker';
import type { Framework } from '../framework';
import { absenceOf } from './absence';
import { Beans } from './beans';
import { constructionsIn } from './constructions';
import type { Library } from './dialect';
import { ambiguousEntries, injectionsOf } from './injections';
import type { Registration } from './registrations';
import { Rehearsal } from './rehearsal';
import { repeatedContexts } from './repeats';
import { UNKNOWN_SCOPE } from './scopes';
import { importsLibrary } from './sources';
import { Survey } from './survey';
import { Traversal, type Link } from './traversal';
import type { World } from './world';

function gapsOf({ provider, scope, token, site }: Registration): Gap[] {
  const code = provider.kind === 'class' || provider.kind === 'factory' ? provider.slot.value : null;
  const messages = [
    ...(code?.kind === 'unknown'
      ? [`What ${token.name} needs is not known: ${code.reason ?? `its ${provider.kind} is only known at run time`}.`]
      : []),
    ...(scope === UNKNOWN_SCOPE ? [`The scope of ${token.name} is only known at run time.`] : []),
  ];
  return messages.map((message) => ({ message, location: locate(site) }));
}

/** A finding needs a bean to name, and code outside the beans is none. */
function unanswered(link: Link, world: World): Gap[] {
  const { found, request } = link;
  const { missing = null, gap = null } = found.length === 0 ? absenceOf(link, null, world) : {};
  const message = missing ? `No bean is seen for ${request.token.name}: ${missing.reason}.` : gap;
  return message === null ? [] : [{ message, location: locate(request.site) }];
}

function wiringOf(project: Project, survey: Survey): Wiring {
  const { world } = survey;
  const { library } = world;
  const traversal = new Traversal(survey);
  const beans = new Beans(survey, traversal);
  const registrations = [...traversal.nodes.keys()];
  const injections = injectionsOf(world, traversal, beans);
  const name = library.info.title;
  return {
    name,
    framework: library.info,
    complete: true,
    beans: beans.all,
    injections,
    outsideLookups: ambiguousEntries(traversal, beans),
    constructions: constructionsIn(world, registrations, beans),
    repeatedContexts: repeatedContexts(world, traversal.registrations, beans),
    advice: library.advice,
    gaps: [...world.gaps, ...registrations.flatMap(gapsOf), ...traversal.entries.flatMap((link) => unanswered(link, world))],
    plan: () => ({
      name,
      starts: 1,
      beans: [],
      startup: [],
      handlers: [],
      caveats: [],
      script: (load) => {
        const classIds = new Set([...survey.beanClasses].map(classIdOf));
        const unplaced = traversal.registrations
          .filter(({ container }) => container.origin === 'adopted')
          .map(({ token }) => token.name);
        return new Rehearsal(project, library, { beans, injections, classIds, unplaced: new Set(unplaced) }).script(load);
      },
    }),
  };
}

export function frameworkOf(library: Library): Framework {
  return {
    info: library.info,
    wire(project, trial) {
      if (!ownScripts(project).some(importsLibrary(library))) return { wirings: [], gaps: [], unsoundFiles: [] };
      const survey = new Survey(project, trial ? { ...library, trial } : library);
      const wiring = wiringOf(project, survey);
      const { linker } = survey.world.program;
      return { wirings: [wiring], gaps: linker.gaps(), unsoundFiles: linker.filesWithErrors() };
    },
  };
}
