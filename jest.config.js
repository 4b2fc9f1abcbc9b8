export default {
  roots: ['<rootDir>/spec'],
  testRegex: '\\.spec\\.ts$',
  // These start a process for each test, so `npm run test:programs` runs them.
  testPathIgnorePatterns: ['/node_modules/', '/examples/programs/'],
  // Generous, because a few tests start processes. No test measures time.
  testTimeout: 60_000,
  collectCoverageFrom: ['src/**/*.ts'],
  coverageDirectory: '.cache/coverage',
  coverageReporters: [['text', { skipFull: true }], 'html'],
  moduleNameMapper: {
    // CI also runs the tests on the build, and on the oldest RxJS that is supported.
    '^more-rxjs(/\\w+)?$': `<rootDir>/${process.env.LIBRARY ?? 'src/index.ts'}`,
    ...(process.env.RXJS && { '^rxjs(/.*)?$': `${process.env.RXJS}$1` }),
  },
  transform: {
    '\\.ts$': [
      'ts-jest',
      {
        tsconfig: {
          target: 'ES2020',
          module: 'CommonJS',
          moduleResolution: 'Node10',
          isolatedModules: true,
          esModuleInterop: false,
        },
      },
    ],
  },
};
