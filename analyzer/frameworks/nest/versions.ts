import { entryOf } from '../../model/collections';

/** Where Nest's major versions wire differently. */
export interface VersionTraits {
  /** `forRoot()` called twice with equal options gives one module, because 10 hashes a module's metadata. */
  mergesEqualModules: boolean;
  /** Of two imports that export one token, the last supplies it. */
  lastImportWins: boolean;
  /** A request-scoped gateway is built for each connection, and not left as an unconstructed object. */
  buildsScopedGateways: boolean;
  /** A bubbled `APP_*` enhancer stops the start, and does not run unconstructed. */
  refusesBubbledEnhancers: boolean;
  /** An `APP_*` enhancer with `useExisting` takes the scope of the class that it names. */
  aliasedEnhancersTakeScope: boolean;
  /** A missing dependency stops the start even in a scoped bean that nothing uses. */
  checksUnusedScopedBeans: boolean;
  /** A class with a constructor of its own still gets the `@Optional()` of its bases. */
  inheritsOptional: boolean;
}

export const NEWEST_VERSION = 12;

const known = new Map<number, VersionTraits>();

/** One object for each version, so that it can be a key. */
export function versionTraits(major: number): VersionTraits {
  return entryOf(known, major, () => ({
    mergesEqualModules: major <= 10,
    lastImportWins: major <= 10,
    buildsScopedGateways: major >= 12,
    refusesBubbledEnhancers: major >= 11,
    aliasedEnhancersTakeScope: major >= 11,
    checksUnusedScopedBeans: major !== 11,
    inheritsOptional: major <= 11,
  }));
}
