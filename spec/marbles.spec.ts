import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import * as library from 'more-rxjs';
import { pin } from './support/pin';

const folder = join(__dirname, '../marbles');
const calls = [];

describe.each(readdirSync(folder))('%s', (file) => {
  for (const scenario of jest.requireActual(join(folder, file)).default) {
    pin(scenario);
    calls.push(String(scenario.call));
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
  const isCalled = (name) => calls.some((call) => new RegExp(`\\.${name}\\b`).test(call));
  expect(Object.keys(library).filter((name) => !exempt.includes(name) && !isCalled(name))).toEqual([]);
});
