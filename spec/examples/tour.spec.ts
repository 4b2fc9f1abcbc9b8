import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

test('npm start shows what each of the six, and batchByTime, did', () => {
  const { status, stdout } = spawnSync(process.execPath, ['--import', 'tsx', 'examples/main.ts'], {
    cwd: join(__dirname, '../..'),
    encoding: 'utf8',
  });
  expect(status).toBe(0);
  expect(stdout.match(/^\w+(?=:)/gm)).toEqual([
    'mergeSortedBy',
    'splitWhen',
    'batchCount',
    'interleaveAll',
    'partitionOnce',
    'fallbackIfEmptyFactory',
    'batchByTime',
  ]);
  expect(stdout).toContain('[api@10 billing@20 stock@30 api@40]');
  expect(stdout).toContain('50-100 [billing@60 billing@80]');
});
