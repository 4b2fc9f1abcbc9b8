import * as fc from 'fast-check';
import { describe as show } from '../../src/core/arguments/describe';
import { Heap } from '../../src/core/structures/heap';
import { createBufferCounter } from '../../src/core/errors/bufferLimit';
import { Queue } from '../../src/core/structures/queue';
import { upTo } from '../support/streams';
import { BitSet } from '../../src/operators/interleave/bitSet';
import { check } from '../properties/world';

test('a queue keeps its order while it wraps, grows and shrinks, and gives its memory back', () => {
  const queue = new Queue();
  const taken = [];
  for (const i of upTo(30_000)) {
    queue.push(i);
    if (i % 3 === 0) taken.push(queue.shift());
  }
  expect(queue.slots).toHaveLength(32_768);
  while (queue.size > 0) taken.push(queue.shift());
  expect(taken).toEqual(upTo(30_000));
  expect([queue.slots.length, queue.slots.some((slot) => slot !== undefined)]).toEqual([512, false]);
});

test('a heap gives its items by score, then by the tie rule', () => {
  const items = upTo(200).map((id) => ({ id, score: 1 / ((id * 37) % 23) }));
  const heap = new Heap((a, b) => a.id > b.id);
  items.forEach((item) => heap.push(item));
  const taken = [];
  for (; heap.top; heap.shift()) taken.push(heap.top);
  expect(taken).toEqual(items.sort((a, b) => a.score - b.score || b.id - a.id));
});

test('the default limit is 1,000,000', () => {
  expect(createBufferCounter('any', {}).max).toBe(1_000_000);
});

test('any value can be described, briefly', () => {
  const circular = {};
  circular.self = circular;
  const values = [
    Symbol('s'),
    5n,
    new Date(0),
    circular,
    Object.create(null),
    [null],
    'x'.repeat(500),
    upTo(500),
  ];
  expect(values.map(show)).toEqual([
    'Symbol(s)',
    '5',
    'Date "1970-01-01T00:00:00.000Z"',
    'Object',
    'Object {}',
    'Array [null]',
    `"${'x'.repeat(79)}`,
    `Array ${JSON.stringify(upTo(500)).slice(0, 80)}`,
  ]);
});

test('a BitSet finds the first absent position, as a search does', () =>
  check(
    fc.property(
      fc.nat(3000),
      fc.array(fc.nat(3000), { maxLength: 4 }),
      fc.nat(3000),
      (count, deleted, start) => {
        const [bits, model] = [new BitSet(), new Set(upTo(count))];
        for (const position of model) bits.add(position);
        for (const position of deleted) [bits, model].forEach((set) => set.delete(position));
        expect(bits.firstAbsent(start)).toBe(
          upTo(3002).find((position) => position >= start && !model.has(position)),
        );
      },
    ),
  ));
