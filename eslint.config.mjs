import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const SOURCE = ['{analyzer,cli,extension,runtime,webview}/**/*.ts'];

/** Matches a relative import that leads into one of these folders. */
const into = (...folders) => `^(\\.\\.?/)+(.*/)?(${folders.join('|')})(/|$)`;

const NO_EDITOR = ['^vscode$', 'Only extension/ may import vscode.'];
const NO_PARSER = ['^ts-morph$', 'Only analyzer/typescript/extract/ may import the parser.'];
const ONLY_MODEL = ['analyzer/(?!model/)', 'Of the analyzer, this folder may know only the model.'];
const ANALYZER = [
  NO_EDITOR,
  ['^(node:)?child_process$|^cross-spawn$', 'The analyzer starts no process.'],
  [into('runtime', 'extension', 'webview', 'cli'), 'The analyzer depends on no other folder.'],
];
const RUNTIME = [NO_EDITOR, NO_PARSER, ONLY_MODEL, [into('extension', 'webview', 'cli'), 'The runtime depends on no view.']];

/** The import boundaries of docs/architecture.md. A later entry replaces an earlier one for its files. */
const BOUNDARIES = {
  'analyzer/**': [...ANALYZER, NO_PARSER],
  'analyzer/model/**': [['^(?!\\./)', 'The model imports only itself, so that it also runs in the panel.']],
  'analyzer/project/**': [
    ...ANALYZER,
    NO_PARSER,
    [into('typescript', 'frameworks', 'rules'), 'Reading files comes before any language.'],
  ],
  'analyzer/config/**': [
    ...ANALYZER,
    NO_PARSER,
    [
      into('typescript', 'java', 'frameworks', 'rules'),
      'The configuration knows no parser, no framework and of a rule only its name.',
    ],
  ],
  'analyzer/typescript/**': [...ANALYZER, NO_PARSER, [into('frameworks', 'rules'), 'A language knows no framework and no rule.']],
  'analyzer/typescript/extract/**': [
    ...ANALYZER,
    [into('frameworks', 'rules', 'evaluate', 'project'), 'Facts come from one file alone.'],
  ],
  'analyzer/frameworks/**': [...ANALYZER, NO_PARSER, [into('rules'), 'A framework knows no rule.']],
  'analyzer/fixes/**': [
    ...ANALYZER,
    NO_PARSER,
    [into('frameworks', 'rules'), 'A fix knows the source and the model, and is checked by analysing again.'],
  ],
  'analyzer/rules/**': [['^(?!\\./|\\.\\./model/)', 'A rule knows only the model, never a framework.']],
  'runtime/**': RUNTIME,
  'runtime/trace/**': [
    ...RUNTIME.filter((boundary) => boundary !== ONLY_MODEL),
    ['analyzer/(?!model/|project/encodings$)', 'Of the analyzer, a trace may know only the model and how text is decoded.'],
  ],
  'runtime/probes/**': [...RUNTIME, ['^(?!\\.|node:)', "A probe runs in the user's process, and brings no package into it."]],
  'runtime/container/**': [['^(?!\\./|node:)', 'The container has no dependency, not even on the rest of Beanscope.']],
  'cli/**': [NO_EDITOR, NO_PARSER, [into('extension'), 'The command line does not depend on the extension.']],
  'extension/**': [
    NO_PARSER,
    [into('cli'), 'The extension does not depend on the command line.'],
    ['webview/(?!page$|protocol$)', 'Of the panel, the extension may know only its page and protocol.'],
    ['analyzer/(?!model/|project/file-kinds$)', 'Analysis belongs in the worker.'],
  ],
  'extension/analysis/{worker,session}.ts': [NO_EDITOR, NO_PARSER],
  'webview/**': [
    NO_EDITOR,
    NO_PARSER,
    ONLY_MODEL,
    ['^node:', 'The panel runs in a browser.'],
    [into('runtime', 'extension', 'cli'), 'The panel knows only the model and its protocol.'],
  ],
};

export default defineConfig(
  { ignores: ['**/dist/', '.vscode-test/', 'test/results/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.ts'], extends: [typescript.configs.recommended] },
  {
    files: SOURCE,
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreVoidOperator: true }],
      'max-lines': ['error', 250],
    },
  },
  Object.entries(BOUNDARIES).map(([files, forbidden]) => ({
    files: [files.endsWith('.ts') ? files : `${files}/*.ts`],
    rules: { 'no-restricted-imports': ['error', { patterns: forbidden.map(([regex, message]) => ({ regex, message })) }] },
  })),
  { files: ['test/cases/**/*.ts'], rules: { '@typescript-eslint/no-explicit-any': 'off' } },
  { files: ['test/editor/**', 'test/panel/**'], languageOptions: { globals: { ...globals.browser, ...globals.mocha } } },
  { files: ['{test,examples}/**/*.ts'], rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }] } },
);
