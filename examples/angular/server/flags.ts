import { parseArgs } from 'node:util';

export const { values: flags } = parseArgs({
  options: {
    port: { type: 'string', default: process.env['PORT'] ?? '4200' },
    app: { type: 'string', default: 'dist/zoneless/browser' },
    seed: { type: 'string', default: '1' },
    rate: { type: 'string', default: '6' },
  },
});
