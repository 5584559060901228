// usage: node bench/floor.cjs <folder> <script|java> <named|lean|all>
// The least that an analysis must do: load the parser, read the source files, and parse those that name a framework.
// `lean` also leaves out the tests, and for scripts loads only the cut-down parser of dist/. `all` parses every file.
const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');

const [root, language = 'script', extent = 'named'] = process.argv.slice(2);

const LANGUAGES = {
  script: {
    source: /(?<!\.d)\.[cm]?tsx?$|(?<!\.min)\.[cm]?jsx?$/,
    test: /\/(?:tests?|e2e|__tests__|__mocks__)\/|[.-](?:spec|test|e2e)\.\w+$/,
    names: /@nestjs\/|inversify|tsyringe|awilix|beanscope\/container/,
    async load() {
      const { ts } = require(extent === 'lean' ? '../dist/parser.js' : 'ts-morph');
      const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
      return (path, text) => ts.createSourceFile(path, text, options);
    },
  },
  java: {
    source: /\.java$/,
    test: /\/src\/test\//,
    names: /springframework/,
    async load() {
      const { Parser, Language } = require('web-tree-sitter');
      await Parser.init();
      const parser = new Parser().setLanguage(
        await Language.load(require.resolve('@vscode/tree-sitter-wasm/wasm/tree-sitter-java.wasm')),
      );
      return (path, text) => parser.parse(text).delete();
    },
  },
};
const { source, test, names, load } = LANGUAGES[language];

function visit(folder, parse) {
  const entries = readdirSync(join(root, folder), { withFileTypes: true });
  const isPackage = entries.some(({ name }) => /^(?:package\.json|pom\.xml|build\.gradle(?:\.kts)?)$/.test(name));
  for (const entry of entries) {
    const { name } = entry;
    const path = `${folder}/${name}`;
    if (entry.isDirectory()) {
      const isOutput = isPackage && /^(?:dist|build|out|coverage|target)$/.test(name);
      if (name !== 'node_modules' && !name.startsWith('.') && !isOutput) visit(path, parse);
    } else if (entry.isFile() && source.test(name) && !(extent === 'lean' && test.test(path))) {
      const text = readFileSync(root + path, 'utf8');
      if (extent === 'all' || names.test(text)) parse(path, text);
    }
  }
}

load().then((parse) => visit('', parse));
