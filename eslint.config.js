import { readdirSync } from 'node:fs';
import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import vue from 'eslint-plugin-vue';
import globals from 'globals';
import ts from 'typescript-eslint';
import noImportCircle from './tools/eslint/noImportCircle.js';

const onlyRxjs = { regex: '^(?!rxjs$|\\.)', message: "The library imports nothing but RxJS's public API." };

/** The folders of the core. Each may import only from those before it. */
const layers = [
  'structures',
  'arguments',
  'errors',
  'reentry',
  'time',
  'flow',
  'inputs',
  'subscription',
  'readers',
  'combine',
];

/** The families of operators import from the core, and not from each other, but for these files. */
const borrowed = { jobs: ['batch/batcher'] };

const forbidImports = (files, regex, message) => ({
  files: [files],
  rules: { 'no-restricted-imports': ['error', { patterns: [onlyRxjs, { regex, message }] }] },
});

const importsOneWay = [
  ...layers.map((layer, index) =>
    forbidImports(
      `src/core/${layer}/**`,
      `^\\.\\./(?!(${layers.slice(0, index).join('|')})/)`,
      `The core's imports run one way: ${layers.join(' < ')} < operators.`,
    ),
  ),
  ...readdirSync(new URL('src/operators', import.meta.url)).map((family) =>
    forbidImports(
      `src/operators/${family}/**`,
      `^\\.\\./(?!${['\\.\\./core/', ...(borrowed[family] ?? []).map((file) => `${file}$`)].join('|')})`,
      'What several families use belongs in the core.',
    ),
  ),
];

export default defineConfig(
  globalIgnores(['**/dist/', '**/.cache/', '**/.angular/']),
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['spec/browser/**'], languageOptions: { globals: globals.browser } },
  vue.configs['flat/essential'],
  {
    files: ['**/*.vue'],
    languageOptions: { globals: globals.browser, parserOptions: { parser: ts.parser } },
  },
  {
    files: ['src/**'],
    plugins: { local: { rules: { 'no-import-circle': noImportCircle } } },
    rules: {
      'local/no-import-circle': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'no-restricted-imports': ['error', { patterns: [onlyRxjs] }],
      curly: ['error', 'multi-line'],
      'no-cond-assign': ['error', 'always'],
      'no-return-assign': ['error', 'always'],
      // V8 takes a function literal that is assigned to a property for a method, and puts it in the old generation.
      // There it keeps its whole subscription alive until a full collection, which makes a short pipe three times as slow.
      'no-restricted-syntax': [
        'error',
        ...[
          'AssignmentExpression[left.type="MemberExpression"] > :function.right',
          'PropertyDefinition > :function.value',
        ].map((selector) => ({
          selector,
          message: 'Bind a method, or name the function first: see eslint.config.js.',
        })),
      ],
      'no-restricted-globals': [
        'error',
        'window',
        'document',
        'process',
        'Buffer',
        'setTimeout',
        'setInterval',
      ],
    },
  },
  {
    files: ['examples/angular/src/**'],
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        { paths: [{ name: 'more-rxjs', allowTypeImports: true }] },
      ],
    },
  },
  importsOneWay,
  {
    files: ['src/operators/**'],
    rules: {
      'no-restricted-properties': [
        'error',
        ...['subscribe', 'schedule'].map((property) => ({ property, message: 'Only the core does this.' })),
      ],
    },
  },
);
