// The library's tests for Stryker, quickest first. They run on Mocha, which loads them once; Jest would load them again
// for every mutant, and take several times as long.
import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { register } from 'tsx/cjs/api';
import { installJestGlobals } from './jest.js';

/** Too slow in instrumented code. Leaving a test out can only lower the score. */
const LARGE =
  /any pipeline|count of Infinity has a limit|20,000 piped inputs|another copy|either copy|incompatible version|without end(?!.*replays to)|50,000 inputs|30 MB|200,000 synchronous|only two have started|^a child process|^(as|through) (a defer|an input with|readLines as)/;

process.env.RUNS = '25';
register();
const load = createRequire(import.meta.url);
installJestGlobals(load, LARGE);

const within = (folder) =>
  readdirSync(new URL(`../${folder}`, import.meta.url), { recursive: true }).map(
    (file) => `${folder}/${file}`,
  );
const files = [
  ...within('corners'),
  ...within('operators'),
  ...within('core'),
  ...within('flow'),
  'conformance.spec.ts',
  ...within('properties'),
  'real/forAwait.spec.ts',
  'real/pipes.spec.ts',
];

const { describe, afterEach } = globalThis;

// As under Jest, an unhandled rejection is a failure.
const rejections = [];
process.on('unhandledRejection', (reason) => rejections.push(reason));
afterEach(function () {
  if (rejections.length > 0) this.test.error(new Error(`Unhandled: ${rejections.splice(0)}`));
});

for (const file of files.filter((name) => name.endsWith('.spec.ts'))) {
  describe(file, function () {
    // Several times what the slowest test takes. Stryker's own limit would also cost a new process.
    this.timeout(/interleaveAll|pushingBack/.test(file) ? 15_000 : 2500);
    load(`../${file}`);
  });
}
