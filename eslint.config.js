import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import vue from 'eslint-plugin-vue';
import globals from 'globals';
import ts from 'typescript-eslint';

const onlyRxjs = { regex: '^(?!rxjs$|\\.)', message: "The library imports nothing but RxJS's public API." };

export default defineConfig(
  globalIgnores(['**/dist/', '**/.cache/', '**/.angular/']),
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['browser/**'], languageOptions: { globals: globals.browser } },
  vue.configs['flat/essential'],
  {
    files: ['**/*.vue'],
    languageOptions: { globals: globals.browser, parserOptions: { parser: ts.parser } },
  },
  {
    files: ['src/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'no-restricted-imports': ['error', { patterns: [onlyRxjs] }],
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
    files: ['src/core/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [onlyRxjs, { regex: '/operators/', message: 'The core knows no operator.' }] },
      ],
    },
  },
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
