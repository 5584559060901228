// Edits such as people make, harmless and not, at random places in a text.

/** Gives a function that picks an item, the same ones for the same seed. */
export function picker(seed) {
  let state = seed;
  return (items) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return items[Math.floor((state / 2 ** 32) * items.length)];
  };
}

function replacing(pattern, replacement) {
  return (text, pick, words) => {
    const match = pick([...text.matchAll(pattern)]);
    if (!match) return text;
    const word = (shape) => pick(words.filter((each) => shape.test(each))) ?? 'nothing';
    const added = replacement(match[0], { pick, word, text });
    return text.slice(0, match.index) + added + text.slice(match.index + match[0].length);
  };
}

const STATEMENTS = [
  () => 'console.log(1);',
  () => 'for (let i = 0; i < 2; i++) console.log(i);',
  ({ word }) => `new ${word(/^[A-Z][a-z]/)}();`,
  ({ word }) => `${word(/./)};`,
  ({ word }) => `this.${word(/^[a-z]/)} = 1;`,
  ({ word }) => `this.${word(/^[a-z]/)}.push(1);`,
  ({ word, pick }) => `${pick(['container', 'this.container', word(/^[a-z]/)])}.${pick(['get', 'resolve'])}(${word(/^[A-Z]/)});`,
  ({ word }) => `container.bind(${word(/^[A-Z]/)}).toSelf();`,
  ({ text, pick }) => pick(text.match(/^ *[\w.]+\(.*\);$/gm) ?? ['return;']),
  () => 'return;',
];

const SWAPS = [
  ['inSingletonScope', 'inTransientScope', 'inRequestScope'],
  ['singleton', 'scoped', 'transient', 'prototype'],
  ['REQUEST', 'TRANSIENT', 'DEFAULT'],
  ['const', 'let'],
  ['private', 'public'],
];

const inBody = replacing(/(?:\)(?:: [\w<>[\]]+)?|=>) \{/g, (found, given) => `${found}\n${given.pick(STATEMENTS)(given)}\n`);
const lineComment = replacing(
  /^/gm,
  (_, { pick, word }) => `// ${pick(['note', word(/./), 'new Container', "from 'inversify'"])}\n`,
);

/** Each takes a text, a picker and the words of the project. */
export const EDITS = [
  inBody,
  inBody,
  inBody,
  inBody,
  lineComment,
  lineComment,
  replacing(/[(,{=]| (?=[\w@])/g, (found, { pick }) => found + pick([' ', '\n', ' /* note */ ', '\r\n\t'])),
  replacing(/^(?= *(?:export|class|constructor|@))/gm, (_, { pick }) => {
    return `// beanscope-ignore ${pick(['captive-dependency', 'missing-dependency', 'duplicate-singleton', ''])}\n`;
  }),
  replacing(/(?<=[( ])[a-zA-Z]\w*(?=[.,)])/g, (found, { pick }) => pick([`(${found})`, `(${found} as any)`, `${found}!`])),
  replacing(/(?<=: )[A-Z]\w+/g, (_, { word }) => word(/^[A-Z][a-z]/)),
  replacing(/[A-Za-z]\w+/g, (_, { word }) => word(/./)),
  replacing(new RegExp(`\\b(?:${SWAPS.flat().join('|')})\\b`, 'g'), (found, { pick }) =>
    pick(SWAPS.find((group) => group.includes(found))),
  ),
  replacing(/^.+\n/gm, (line, { pick }) => pick(['', line + line, `// ${line}`])),
  replacing(/^.*;\n.*;\n/gm, (lines) => lines.replace(/(.*\n)(.*\n)/, '$2$1')),
  replacing(/[(){};]/g, () => ''),
];
