/** How a test says each thing. */
export interface Dialect {
  imports: string;
  /** `helpers` are those of `TestScheduler.run` that the body uses. */
  wrap(title: string, body: string[], helpers: string[]): string[];
  /** What stands before `cold`, `flush` and `scheduler`. */
  prefix: string;
  expectOutput(actual: string, expected: string): string;
  expectSubscriptions(input: string, expected: string): string;
}

const indent = (lines: string[]): string[] => lines.map((line) => line && `  ${line}`);

export const dialects = {
  TestScheduler: {
    imports: "import { TestScheduler } from 'rxjs/testing';",
    wrap: (title, body, helpers) => [
      `it(${title}, () => {`,
      '  const scheduler = new TestScheduler((actual, expected) => expect(actual).toEqual(expected));',
      `  scheduler.run(({ ${helpers.join(', ')} }) => {`,
      ...indent(indent(body)),
      '  });',
      '});',
    ],
    prefix: '',
    expectOutput: (actual, expected) => `expectObservable(${actual}).toBe(${expected});`,
    expectSubscriptions: (input, expected) =>
      `expectSubscriptions(${input}.subscriptions).toBe(${expected});`,
  },
  'rxjs-marbles': {
    imports: "import { marbles } from 'rxjs-marbles/jest';",
    wrap: (title, body) => [`it(${title}, marbles((m) => {`, ...indent(body), '}));'],
    prefix: 'm.',
    expectOutput: (actual, expected) => `m.expect(${actual}).toBeObservable(${expected});`,
    expectSubscriptions: (input, expected) => `m.expect(${input}).toHaveSubscriptions(${expected});`,
  },
} satisfies Record<string, Dialect>;

export type Tests = Record<keyof typeof dialects, string>;
