// Run from the repository's root, by `npm run test:mutation`.
export default {
  // The files that carry the six operators of the front page, and backpressure.
  mutate: [
    'src/core/{combine,flow,reentry,subscription}/*.ts',
    'src/core/time/{countdown,deadline,sameTick,timer}.ts',
    'src/operators/flow/{broadcast,pausable,pauseWhile}.ts',
    'src/operators/{batch,partition}/*.ts',
    'src/operators/split/{splitWhen,groups,separators}.ts',
    'src/operators/sorted/{mergeSortedBy,merge,sortedHeads,keyOrder,watermark}.ts',
    'src/operators/interleave/{interleaveAll,roundRobin}.ts',
    'src/operators/fallback/{fallbackIfEmptyFactory,ifEmpty}.ts',
  ],
  plugins: ['./spec/mutation/node_modules/@stryker-mutator/mocha-runner/dist/src/index.js'],
  testRunner: 'mocha',
  mochaOptions: { spec: ['spec/mutation/all.js'] },
  ignorePatterns: ['/*', '!/src', '!/spec', '!/marbles', '!/tools', '/tools/site', '!/*.json'],
  symlinkNodeModules: false,
  tempDirName: '.cache/stryker',
  // A further run tries only the mutants that a change can affect.
  incremental: true,
  incrementalFile: '.cache/mutation-incremental.json',
  concurrency: 2,
  timeoutMS: 3000,
  maxTestRunnerReuse: 200,
  testRunnerNodeArgs: ['--max-old-space-size=1024'],
  reporters: ['progress-append-only', 'clear-text', 'json', 'html'],
  clearTextReporter: { reportTests: false, reportMutants: false },
  jsonReporter: { fileName: '.cache/mutation.json' },
  htmlReporter: { fileName: '.cache/mutation.html' },
  thresholds: { high: 95, low: 95, break: 95 },
};
