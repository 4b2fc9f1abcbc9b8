// The library's tests as one file, quickest first, so that Jest starts once per mutant.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';

process.env.RUNS = '25';

const spec = join(__dirname, '..');
const within = (folder) => readdirSync(join(spec, folder)).map((file) => `${folder}/${file}`);
const files = [
  'marbles.spec.ts',
  ...within('operators'),
  'conformance.spec.ts',
  ...within('core'),
  ...within('properties'),
  'real/forAwait.spec.ts',
];

describe.each(files.filter((file) => file.endsWith('.spec.ts')))('%s', (file) => {
  jest.requireActual(join(spec, file));
});
