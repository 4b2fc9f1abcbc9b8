// Made-up data for the recipes that read.
import { ok, refuse, type Reply } from './faults';

export interface Asked {
  /** What follows the route's name in the path. */
  subject: string;
  query: URLSearchParams;
  body: string;
}

export type Answers = Record<string, (asked: Asked) => Reply>;

const PAGE_SIZE = 10;
const POSTS = 100;
const USERS = Array.from({ length: 70 }, (_, i) => ({ id: i + 1, name: `user-${i + 1}` }));

const dateOf = (month: number, day: number): string =>
  new Date(Date.UTC(2026, month - 1, day)).toISOString().slice(0, 10);

let newPosts = 0;
export const publish = (count: number): void => void (newPosts += count);

/** A post every other day, newest first. New ones push the others back. */
function posts(name: string, firstDay: number, { query }: Asked): Reply {
  const first = (Number(query.get('page')) - 1) * PAGE_SIZE - newPosts;
  const positions = Array.from({ length: PAGE_SIZE }, (_, i) => first + i).filter((one) => one < POSTS);
  return ok(
    positions.map((position) => ({
      id: `${name}:${position}`,
      date: dateOf(12, firstDay - 2 * position),
      title: position < 0 ? `${name}, just in` : `${name} ${position + 1}`,
    })),
  );
}

let orderCount = 3;

export const answers: Answers = {
  'GET news': (asked) => posts('News', 20, asked),
  'GET blog': (asked) => posts('Blog', 19, asked),
  // Each request finds one more order.
  'GET orders': () =>
    ok(Array.from({ length: ++orderCount }, (_, i) => ({ name: `Order ${i + 1}`, paid: i % 2 === 0 }))),
  'GET user'({ subject }) {
    const user = USERS.find(({ id }) => String(id) === subject);
    return user ? ok(user) : refuse(404, 'There is no such user.');
  },
  'GET names': ({ query }) =>
    ok(
      Object.fromEntries(
        USERS.filter(({ id }) => query.getAll('id').includes(String(id))).map(({ id, name }) => [id, name]),
      ),
    ),
  'GET limited': () => ok(),
};
