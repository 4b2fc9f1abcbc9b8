// Every operator has all its parts. The conformance suite checks its own.
import { readdirSync, readFileSync } from 'node:fs';
import * as more from 'more-rxjs';
import { catalog } from '../tools/site/playground/catalog';

const functions = Object.keys(more).filter((name) => /^[a-z]/.test(name));
// It needs promises, which virtual time cannot run.
const undrawable = ['readLines'];

test('the playground has every function that it can draw, and nothing else', () => {
  expect([...Object.keys(catalog), ...undrawable].sort()).toEqual(functions.sort());
});

const specs = readdirSync('spec/operators').map((file) => `spec/operators/${file}`);
const specOf = (name) => specs.find((file) => file.includes(`/${name}`));
const namesIn = (folder) => readdirSync(folder).map((file) => file.replace(/\..*/, ''));

test("each operator's page has a file of tests with its name", () => {
  expect(namesIn('docs/operators').filter((name) => !specOf(name))).toEqual([]);
});

test('and that file runs the scenarios that are drawn', () => {
  const runsThem = (name) =>
    new RegExp(`marbles/${name}'[^]*pinDrawn\\(drawn`).test(readFileSync(specOf(name), 'utf8'));
  expect(namesIn('marbles').filter((name) => !runsThem(name))).toEqual([]);
});

const scenarios = namesIn('marbles').flatMap((name) => jest.requireActual(`../marbles/${name}`).default);
const scenariosOf = (name) => scenarios.filter(({ call }) => new RegExp(`\\.${name}\\b`).test(call));

test('every operator has a scenario', () => {
  expect(functions.filter((name) => !undrawable.includes(name) && scenariosOf(name).length === 0)).toEqual(
    [],
  );
});

test.each([
  'batchCount',
  'splitWhen',
  'mergeSortedBy',
  'interleaveAll',
  'partitionOnce',
  'fallbackIfEmptyFactory',
])('%s has tests under that name, and is drawn with a completion, an error and an unsubscription', (name) => {
  const marbles = JSON.stringify(scenariosOf(name).map(({ output, observed }) => [output, observed]));
  expect(['|', '#', '!'].filter((sign) => !marbles.includes(sign))).toEqual([]);
  expect(specOf(name)).toBeDefined();
});
