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
  const exempt = ['readLines', 'BufferLimitError', 'OutOfOrderError'];
  const isCalled = (name) => calls.some((call) => new RegExp(`\\.${name}\\b`).test(call));
  expect(Object.keys(library).filter((name) => !exempt.includes(name) && !isCalled(name))).toEqual([]);
});
