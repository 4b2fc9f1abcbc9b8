// Run from the repository's root, by `npm run test:mutation`.
export default {
  mutate: ['src/**/*.ts'],
  plugins: ['./spec/mutation/node_modules/@stryker-mutator/jest-runner/dist/src/index.js'],
  testRunner: 'jest',
  jest: {
    configFile: 'jest.config.js',
    enableFindRelatedTests: false,
    config: {
      roots: ['<rootDir>/spec/mutation'],
      testPathIgnorePatterns: ['/node_modules/'],
      testEnvironment: './spec/mutation/environment.js',
    },
  },
  ignorePatterns: [
    '/*',
    '!/src',
    '!/spec',
    '!/marbles',
    '!/tools',
    '/tools/site',
    '!/*.json',
    '!/jest.config.js',
  ],
  symlinkNodeModules: false,
  tempDirName: '.cache/stryker',
  // A further run tries only the mutants that a change can affect.
  incremental: true,
  incrementalFile: '.cache/mutation-incremental.json',
  concurrency: 2,
  timeoutMS: 10_000,
  maxTestRunnerReuse: 40,
  testRunnerNodeArgs: ['--max-old-space-size=1024'],
  reporters: ['progress-append-only', 'clear-text', 'json', 'html'],
  clearTextReporter: { reportTests: false, reportMutants: false },
  jsonReporter: { fileName: '.cache/mutation.json' },
  htmlReporter: { fileName: '.cache/mutation.html' },
  thresholds: { high: 95, low: 95, break: 95 },
};
