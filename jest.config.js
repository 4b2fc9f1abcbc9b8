export default {
  roots: ['<rootDir>/spec'],
  testRegex: '\\.spec\\.ts$',
  // Generous, because a few tests start processes. No test measures time.
  testTimeout: 60_000,
  moduleNameMapper: { '^more-rxjs$': `<rootDir>/${process.env.LIBRARY ?? 'src/index.ts'}` },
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
