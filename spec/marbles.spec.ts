import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import * as library from 'more-rxjs';
import { pin } from './support/pin';

const folder = join(__dirname, '../marbles');
const scenarios = [];
const callsOf = (name) => scenarios.filter(({ call }) => new RegExp(`\\.${name}\\b`).test(call));

describe.each(readdirSync(folder))('%s', (file) => {
  for (const scenario of jest.requireActual(join(folder, file)).default) {
    pin(scenario);
    scenarios.push(scenario);
  }
});

test('every exported operator has a scenario', () => {
  // The first needs promises, which virtual time cannot run. The valve of every scenario comes from the second.
  const exempt = [
    'readLines',
    'createValve',
    'inspectValve',
    'BufferLimitError',
    'OutOfOrderError',
    'SequenceGapError',
  ];
  expect(Object.keys(library).filter((name) => !exempt.includes(name) && !callsOf(name).length)).toEqual([]);
});

test.each([
  'batchCount',
  'splitWhen',
  'mergeSortedBy',
  'interleaveAll',
  'partitionOnce',
  'fallbackIfEmptyFactory',
])('%s is drawn with a completion, an error and an unsubscription', (name) => {
  const marbles = JSON.stringify(callsOf(name).map(({ output, observed }) => [output, observed]));
  expect(['|', '#', '!'].filter((sign) => !marbles.includes(sign))).toEqual([]);
});
