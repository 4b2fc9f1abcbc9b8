// The manual's advice on joining what a database has sorted, tried on the database that these tests have at hand.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { joinSorted } from 'more-rxjs';
import { count, lastValueFrom } from 'rxjs';
import { pool } from './scene.js';

const NAMES = [
  ['Zebra', 'apple', 'éclair', 'fig'],
  ['Fig', 'apple', 'éclair'],
];

async function rowsOfJoin(collation, options) {
  const sql = `SELECT name FROM unnest($1::text[]) name ORDER BY name COLLATE "${collation}"`;
  const exported = await Promise.all(NAMES.map(async (names) => (await pool.query(sql, [names])).rows));
  return lastValueFrom(joinSorted(exported, ({ name }) => name, options).pipe(count()));
}

test('exports in a collation of the database join only with the same collation, or sorted as bytes', async () => {
  await assert.rejects(rowsOfJoin('en-x-icu'), { name: 'OutOfOrderError' });
  assert.equal(await rowsOfJoin('en-x-icu', { compare: new Intl.Collator('en').compare }), 5);
  assert.equal(await rowsOfJoin('C'), 5);
});
