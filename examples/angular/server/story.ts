import { type FeedEvent, type History, type Service, SERVICES } from '../src/protocol';

export type Draft = Omit<FeedEvent, 'kind' | 'time' | 'seq'>;

/** A seeded source of whole numbers below a bound. */
function dice(seed: number): (bound: number) => number {
  return (bound) => Math.floor(((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * bound);
}

// One search holds markup, as real requests do. The app must show it as text.
const PATHS = [
  '/',
  '/products',
  '/products/kettle',
  '/cart',
  '/health',
  '/search?q=<img src=x onerror=alert(1)>',
];

/** What happens in a small shop: one order after another, amid the gateway's noise. */
export function* story(seed: number): Generator<Draft, never> {
  const roll = dice(seed);
  function* noise(): Generator<Draft> {
    for (let left = roll(4); left > 0; left--) {
      yield {
        service: 'gateway',
        level: 'info',
        text: `GET ${PATHS[roll(PATHS.length)]} in ${5 + roll(90)} ms`,
      };
    }
  }

  for (let order = 1001; ; order++) {
    const step = (service: Service, text: string, level: Draft['level'] = 'info'): Draft => ({
      service,
      level,
      order,
      text: `Order ${order}: ${text}`,
    });
    yield step('gateway', 'received');
    yield* noise();
    if (roll(6) === 0) yield step('stock', 'warehouse timed out, retrying', 'error');
    yield step('stock', `${2 + roll(4)} items reserved`);
    yield* noise();
    if (roll(4) === 0) yield step('billing', 'card declined, trying another', 'error');
    yield step('billing', `charged €${10 + roll(190)}`);
    yield { ...step('gateway', 'confirmed'), closes: true };
    yield* noise();
  }
}

export function history(seed: number, service: Service): History {
  const rank = SERVICES.indexOf(service);
  const roll = dice(seed + rank);
  const busy = (hour: number): number => 1.2 - Math.cos(((hour - 3) / 12) * Math.PI);
  return {
    service,
    hours: Array.from({ length: 24 }, (_, hour) =>
      Math.round((busy(hour) * (800 + roll(400))) / (1 + rank * 3)),
    ),
  };
}
