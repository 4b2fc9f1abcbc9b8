// What the recipes write, kept in memory. Each route shows what its recipe asks of a server.
import { randomUUID } from 'node:crypto';
import type { Answers } from './answers';
import { ok, refuse } from './faults';

const LONGEST_DRAFT = 200;
/** Of an import, only so many rows are kept. The rest are counted. */
const KEPT_ROWS = 20_000;
const KEPT_STARTED = 20;

interface Import {
  name: string;
  isOpen: boolean;
  count: number;
  /** The characters in all its cells. */
  length: number;
  rows: Record<string, string>[];
}

let draft = { text: '', version: '' };
/** The latest texts that it has had. */
let drafts: string[] = [];
const files = new Map<string, [name: string | null, size: number]>();
const read = new Set<number>();
const events = new Map<string, string>();
/** The latest imports that were started, by id. */
const started = new Map<string, Import>();
/** Those that have finished, by the file's name. */
const imports = new Map<string, Import>();

const GONE = refuse(404, 'The server no longer has this import.');

/** Whether a save may replace the draft: it is based on that, or is a later one of the tab that wrote it. */
function follows(version: string, base: string): boolean {
  const [[tab, count], [lastTab, lastCount]] = [version, draft.version].map((one) => one.split(':'));
  return tab === lastTab ? Number(count) >= Number(lastCount) : base === draft.version;
}

export const stored = (): object => ({
  draft: draft.text,
  drafts,
  files: [...files.values()].sort(),
  read: [...read],
  events: [...events.values()],
  imports: [...imports.values()],
});

export const storingAnswers: Answers = {
  'GET draft': () => ok(draft),
  'PUT draft'({ body }) {
    const { text, version, base } = JSON.parse(body);
    if (text.length > LONGEST_DRAFT) return refuse(422, `A draft may have ${LONGEST_DRAFT} characters.`);
    if (!follows(version, base)) return { status: 409, body: draft };
    draft = { text, version };
    drafts = [...drafts.slice(-999), text];
    return ok();
  },
  'PUT files'({ subject, query, body }) {
    files.set(subject, [query.get('name'), Number(body)]);
    return ok();
  },
  'POST events'({ body }) {
    for (const { id, name } of JSON.parse(body)) events.set(id, name);
    return ok();
  },
  'POST read'({ body }) {
    for (const id of JSON.parse(body)) read.add(id);
    return ok();
  },
  'POST imports'({ body }) {
    const id = randomUUID();
    started.set(id, { name: JSON.parse(body).name, isOpen: true, count: 0, length: 0, rows: [] });
    if (started.size > KEPT_STARTED) started.delete([...started.keys()][0]);
    return ok({ id });
  },
  'PATCH imports'({ subject }) {
    const kept = started.get(subject);
    if (!kept) return GONE;
    if (kept.isOpen) imports.set(kept.name, kept);
    kept.isOpen = false;
    return ok({ count: kept.count });
  },
  'PUT imports'({ subject, query, body }) {
    const kept = started.get(subject);
    if (!kept?.isOpen) return GONE;
    const repeated = kept.count - Number(query.get('from'));
    if (!(repeated >= 0)) return refuse(409, `The rows from ${kept.count} on are missing.`);
    for (const row of (JSON.parse(body) as Import['rows']).slice(repeated)) {
      if (++kept.count <= KEPT_ROWS) kept.rows.push(row);
      kept.length += Object.values(row).join('').length;
    }
    return ok({ count: kept.count });
  },
};
