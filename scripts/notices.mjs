import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './steps.mjs';

/** @param {string} path */
const textOf = (path) => readFileSync(join(root, path), 'utf8').trim();

/** @param {string} folder */
function noticeOf(folder) {
  const { name, version, license, author, repository } = JSON.parse(textOf(`${folder}/package.json`));
  const [by, source] = [author?.name ?? author, repository?.url ?? repository];
  const texts = readdirSync(join(root, folder))
    .filter((file) => /^(?:licen[cs]e|notice|thirdpartynotice)/i.test(file))
    .map((file) => textOf(`${folder}/${file}`));
  const head = [`${name} ${version} (${license})`, by && `By ${by}`, source && `Source: ${source.replace(/^git\+/, '')}`];
  return [head.filter(Boolean).join('\n'), ...texts].join('\n\n');
}

/**
 * The licences of the packages that went into the bundles.
 * @param {string[]} inputs the bundled files, relative to the project
 * @returns {string}
 */
export function thirdPartyNotices(inputs) {
  const folders = new Set(inputs.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  // The parser is cut from the copy of TypeScript that ts-morph carries.
  folders.add('node_modules/typescript').add('node_modules/@ts-morph/common');
  // The package with the compiled grammar has only its own licence.
  const grammar = `tree-sitter-java (MIT)\n\n${textOf('scripts/licences/tree-sitter-java.txt')}`;
  return [...[...folders].sort().map(noticeOf), grammar].join(`\n\n${'-'.repeat(80)}\n\n`);
}
