import type { Observable } from 'rxjs';
import { Bench } from 'tinybench';

export type Job = () => unknown;

/** Runs the jobs in turn, `rounds` times over, and returns each one's median time in milliseconds. */
export async function alternate(jobs: Job[], rounds: number): Promise<number[]> {
  const times = jobs.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, job] of jobs.entries()) {
      const bench = new Bench({ iterations: 1, time: 0, warmup: false, throws: true });
      bench.add('job', async () => void (await job()), { async: true });
      const [{ result }] = await bench.run();
      if (result.state !== 'completed') throw new Error(`A job ended as ${result.state}`);
      times[index].push(result.latency.mean);
    }
  }
  return times.map(median);
}

export const median = (samples: number[]): number => [...samples].sort((a, b) => a - b)[samples.length >> 1];

/** Subscribes, calls `feed`, and resolves when the stream completes. */
export function consume<T>(
  stream: Observable<T>,
  next: (value: T) => void,
  feed?: () => void,
): Promise<void> {
  return new Promise((complete, error) => {
    stream.subscribe({ next, error, complete });
    feed?.();
  });
}

export function printTable(title: string, header: string[], rows: string[][]): void {
  const lines = [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`\n${title}\n\n${lines.join('\n')}`);
}

/** A seeded source of numbers from 0 up to 1. */
export function random(seed: number): () => number {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

export const upTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i);
