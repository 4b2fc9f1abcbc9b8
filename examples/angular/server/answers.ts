// Made-up data for the recipes.

/** `undefined` is "not found". */
type Answer = (subject: string, query: URLSearchParams) => object | undefined;

const PAGE_SIZE = 10;
const PAGES = 10;
const USERS = [1, 2, 3].map((id) => ({ id, name: `user-${id}` }));

const dateOf = (month: number, day: number): string =>
  new Date(Date.UTC(2026, month - 1, day)).toISOString().slice(0, 10);

/** A post every other day, newest first. */
const posts =
  (name: string, firstDay: number): Answer =>
  (_, query) => {
    const page = Number(query.get('page'));
    if (!(page >= 1 && page <= PAGES)) return [];
    return Array.from({ length: PAGE_SIZE }, (_, i) => (page - 1) * PAGE_SIZE + i).map((position) => ({
      date: dateOf(12, firstDay - 2 * position),
      title: `${name} ${position + 1}`,
    }));
  };

/** Oldest first. Only the first three months have entries. */
const statement =
  (title: string, days: number[]): Answer =>
  (_, query) => {
    const month = Number(query.get('month'));
    return month >= 1 && month <= 3 ? days.map((day) => ({ date: dateOf(month, day), title })) : [];
  };

let orderCount = 3;
const accept: Answer = () => ({});

export const answers: Record<string, Answer> = {
  'GET news': posts('News', 20),
  'GET blog': posts('Blog', 19),
  'GET card': statement('Card', [2, 9, 23]),
  'GET bank': statement('Bank', [5, 15]),
  // Each request finds one more order.
  'GET orders': () =>
    Array.from({ length: ++orderCount }, (_, i) => ({ name: `Order ${i + 1}`, paid: i % 2 === 0 })),
  'GET user': (subject) => USERS.find(({ id }) => String(id) === subject),
  'GET names': (_, query) =>
    Object.fromEntries(
      USERS.filter(({ id }) => query.getAll('id').includes(String(id))).map(({ id, name }) => [id, name]),
    ),
  'PUT draft': accept,
  'PUT files': accept,
  'POST events': accept,
};
