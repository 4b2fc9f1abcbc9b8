// What the recipes write, kept in memory. Each route shows what its recipe asks of a server.
import type { Answers } from './answers';
import { ok, refuse } from './faults';

const LONGEST_DRAFT = 200;

let draft = { text: '', version: '' };
/** The latest texts that it has had. */
let drafts: string[] = [];
const files = new Map<string, [name: string | null, size: number]>();
const read = new Set<number>();
const events = new Map<string, string>();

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
};
