// What the recipes write, kept in memory. Each route shows what its recipe asks of a server.
import type { Answers } from './answers';
import { ok, refuse } from './faults';

const LONGEST_DRAFT = 200;
/** Of an import, only so many rows are kept. The rest are counted. */
const KEPT_ROWS = 20_000;

interface Import {
  count: number;
  /** The characters in all its cells. */
  length: number;
  rows: Record<string, string>[];
}

let draft = { text: '', version: 0 };
const files = new Map<string, number>();
const events = new Map<string, string>();
const imports = new Map<string, Import>();

export const stored = (): object => ({
  draft: draft.text,
  files: Object.fromEntries(files),
  events: [...events.values()],
  imports: [...imports.values()],
});

export const storingAnswers: Answers = {
  'GET draft': () => ok(draft),
  'PUT draft'({ body }) {
    const { text, version } = JSON.parse(body);
    if (text.length > LONGEST_DRAFT) return refuse(422, `A draft may have ${LONGEST_DRAFT} characters.`);
    if (!(version >= draft.version)) return refuse(409, 'The draft was changed elsewhere.');
    draft = { text, version };
    return ok();
  },
  'PUT files'({ subject, body }) {
    files.set(decodeURIComponent(subject), Number(body));
    return ok();
  },
  'POST events'({ body }) {
    for (const { id, name } of JSON.parse(body)) events.set(id, name);
    return ok();
  },
  'PUT imports'({ subject, query, body }) {
    const kept = imports.get(subject) ?? { count: 0, length: 0, rows: [] };
    const repeated = kept.count - Number(query.get('from'));
    if (!(repeated >= 0)) return refuse(409, `The rows from ${kept.count} on are missing.`);
    for (const row of (JSON.parse(body) as Import['rows']).slice(repeated)) {
      if (++kept.count <= KEPT_ROWS) kept.rows.push(row);
      kept.length += Object.values(row).join('').length;
    }
    imports.set(subject, kept);
    return ok();
  },
};
