// What it means that no definition matches an injection point. It is an error only when nothing unseen could supply it.
import type { JavaClass } from '../../java/java-file';
import { decapitalized, methodsOf, returnType, type Method } from '../../java/members';
import { fits, printType, supertypesOf, typeOfClass, type Type } from '../../java/types';
import { escapeRegExp } from '../../model/words';
import { classMetas, find, memberMetas } from './annotations';
import type { Application } from './application';
import { passageOf } from './conditions';
import { lineOf, type Definition } from './definition';
import { beanMethodsOf } from './loading/annotated';
import { isBuildable, isComponent, type Catalog } from './loading/catalog';
import type { Point } from './points';
import { frontedBy } from './proxy-factories';
import { definitionsOfType } from './registry';
import { SIMPLE_TYPE } from './requests';

export type Absence = { kind: 'library'; name: string; role: string } | { kind: 'gap' | 'missing'; reason: string };

const gap = (reason: string): Absence => ({ kind: 'gap', reason });
const MAKES_ANYTHING = /(?:Proxy|ServiceLocator|MethodInvoking|JndiObject|Retrieving|PropertyPath)FactoryBean$|^FactoryBean$/;
const SCRIPTS_OR_JNDI = /\/schema\/(?:lang|jee)$/;
const UNREMARKABLE =
  /^(?:lombok\.\w+|own\.\w+|other\.(?:FunctionalInterface|Deprecated|SuppressWarnings|Override)|Component|Service|Repository|Transactional|Validated)$/;

/** A library may implement an interface that carries its annotations or extends its types, and a processor may generate a bean for any class. */
function mayBeGenerated(owner: JavaClass): boolean {
  const type = typeOfClass(owner);
  if (!owner.isAbstract)
    return classMetas(owner).some(
      ({ name }) => name.startsWith('other.') && !UNREMARKABLE.test(name) && !/Entity|Table|Json|Schema/.test(name),
    );
  const metas = [...classMetas(owner), ...methodsOf(type).flatMap(memberMetas)];
  return metas.some(({ name }) => !UNREMARKABLE.test(name)) || supertypesOf(type).some(({ declaration }) => !declaration);
}

/** Code or XML that hands the class to something, as to a factory of proxies. A scan's filter, a logger and `getBean` make no bean. */
function isHandedOver({ name, binaryName }: JavaClass, { catalog }: Application): boolean {
  const literal = new RegExp(`(?<![\\p{ID_Continue}$])${escapeRegExp(name)}\\.class`, 'gu');
  const inCode = catalog.codebase.sources.some(
    ({ text }) =>
      text.includes(`${name}.class`) &&
      [...text.matchAll(literal)].some(
        ({ index }) => !/(?:Filter\s*\(|getBean|[lL]og\w*\(|[=!]=\s*$)[^;]*$/.test(text.slice(Math.max(index - 160, 0), index)),
      ),
  );
  return (
    inCode ||
    [...catalog.xmlFiles.values()].some(({ source }) =>
      [`value="${binaryName}"`, `interface="${binaryName}"`, `>${binaryName}<`].some((form) => source.text.includes(form)),
    )
  );
}

function whyUnseen(owner: JavaClass, type: Type, holder: Definition, application: Application): string | null {
  const { catalog } = application;
  const definitions = lineOf(holder.context).flatMap((context) => context.definitions);
  const classPath = catalog.classPathOf(holder.context.module);
  const vague = definitions.find((definition) => {
    const { built, type: declared, making } = definition;
    if (making.kind === 'xml' && making.bean.element.name !== 'bean')
      return !declared && SCRIPTS_OR_JNDI.test(making.bean.element.namespace);
    if (!declared?.declaration && MAKES_ANYTHING.test(declared?.name ?? '') && !frontedBy(definition)) return true;
    return !built && (!declared || declared.name === 'Object' || (declared.name !== type.name && fits(declared, type) !== 'no'));
  });
  const outside = catalog.classes.find(
    (each) => !classPath.has(each.file.module) && isComponent(each) && fits(type, typeOfClass(each)) !== 'no',
  );
  if (mayBeGenerated(owner)) return 'a library or a code generator may supply it';
  if (vague) return `the class of ${vague.name} is decided at run time`;
  if (outside) return `${outside.name} is in a module that is not seen to be on the class path`;
  if (!catalog.codebase.sources.includes(owner.file.source) || !classPath.has(owner.file.module))
    return 'its module is not seen to be on the class path';
  return isHandedOver(owner, application) ? `${owner.name} is named in code or XML that may register it` : null;
}

/** A `@Bean` method of this type, in a class on the class path that the holder's context does not load. */
function unloadedMakerOf(type: Type, { context }: Definition, catalog: Catalog): Method | undefined {
  return catalog
    .classesFor(context.module)
    .filter((each) => !lineOf(context).some(({ loaded }) => loaded.has(each)))
    .flatMap(beanMethodsOf)
    .find((method) => {
      const made = returnType(method);
      return made !== null && fits(type, made) === 'yes';
    });
}

function whyMissing(owner: JavaClass, type: Type, point: Point, holder: Definition, { catalog }: Application): string {
  const unqualified = definitionsOfType(type, holder.context);
  const unscanned = catalog.classes.find(
    (each) => isComponent(each) && isBuildable(each) && fits(type, typeOfClass(each)) !== 'no',
  );
  if (unqualified.length > 0)
    return point.qualifiers.length > 0
      ? 'no bean of that type has this qualifier. Correct its name'
      : 'its beans are no candidates for autowiring. Ask for one by name';
  if (unscanned)
    return `${unscanned.name} is in ${unscanned.file.package || 'the default package'}, and no scan of this context finds it. Move it, or import it`;
  const maker = unloadedMakerOf(type, holder, catalog);
  if (maker)
    return `${maker.owner.name}.${maker.facts.name}() makes one, but this context does not load ${maker.owner.name}. Scan or import it`;
  return owner.isAbstract
    ? 'no bean implements it. Make an implementation a @Component, or add a @Bean method'
    : 'it is no bean. Make it a @Component, or add a @Bean method';
}

export function absenceAt(point: Point, holder: Definition, application: Application): Absence {
  const { type, byName, qualifiers } = point;
  const line = lineOf(holder.context);
  const owner = type?.declaration;
  const unseen = line.map((context) => context.unseen).find(Boolean) ?? null;
  const isConditional = passageOf(holder.gate).requirements.some(({ isProfile, outcome }) => !isProfile || outcome !== true);
  const doubt =
    unseen ?? (isConditional ? `${holder.name} is conditional` : point.isDoubtful ? 'something else may supply it' : null);
  const mapper = owner && find(classMetas(owner), 'mapstruct.Mapper');
  if (mapper) return { kind: 'library', name: `${decapitalized(owner.name)}Impl`, role: 'generated by MapStruct' };
  if (byName !== null && !owner) {
    // Boot, annotations and XML's other namespaces all register beans by name.
    const namespaces = [...line.flatMap(({ loaded }) => [...loaded])].flatMap((each) =>
      typeof each === 'string'
        ? (application.catalog.xmlFiles.get(each)?.root.children ?? []).filter(
            ({ namespace }) => !/\/(?:beans|context|aop|util)$|^$/.test(namespace),
          )
        : [],
    );
    const isClosed =
      !doubt &&
      namespaces.length === 0 &&
      !line.some(({ features }) => features.has('boot')) &&
      !/[$#]\{|^(?:environment|system\w+|servlet\w+|messageSource)$/.test(byName);
    return isClosed
      ? { kind: 'missing', reason: 'no bean has that name. Correct it, or declare the bean' }
      : { kind: 'library', name: byName, role: 'library' };
  }
  if (!type) return gap('its type is not in sight');
  if (!owner) {
    const isPlainValue =
      SIMPLE_TYPE.test(type.name) && qualifiers.length === 0 && holder.making.kind === 'constructor' && !holder.making.isBound;
    if (isPlainValue && !doubt && !point.triesHintFirst)
      return { kind: 'missing', reason: 'no bean has that type. Put @Value on the parameter itself, or take it out' };
    return { kind: 'library', name: qualifiers[0]?.value || decapitalized(printType(type)), role: 'library' };
  }
  const reason = doubt ?? whyUnseen(owner, type, holder, application);
  if (reason) return gap(reason);
  return {
    kind: 'missing',
    reason:
      byName === null ? whyMissing(owner, type, point, holder, application) : `no bean is named ${byName}. Correct the name`,
  };
}
