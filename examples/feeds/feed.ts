import { once } from 'node:events';
import { deferIterable, pull } from 'more-rxjs';
import { defer, filter, noop, type Observable, retry } from 'rxjs';
import { createWebSocketStream, WebSocket } from 'ws';

export type Tick = { symbol: string; price: number; size: number };
/** A feed numbers and stamps each message. One with no tick is a heartbeat. */
export type Message = { feed: string; seq: number; time: number; tick?: Tick };
export type Page = { messages: Message[]; hasMore: boolean };

/** Each message of a feed once, from the time `since` on, across connections. */
export const messagesOf = (url: string, since: number, patience: number) =>
  defer((): Observable<Message> => {
    let next: number | undefined;

    const connection = deferIterable<Message>(async function* ({ signal }) {
      async function get<T>(path: string): Promise<T> {
        const response = await fetch(`${url}/${path}`, { signal });
        if (!response.ok) throw new Error(`${response.url} answered ${response.status}`);
        return response.json() as T;
      }
      const socket = new WebSocket(`${url}/live`);
      const live = createWebSocketStream(socket, { readableObjectMode: true, signal });
      live.on('error', noop); // The loop below throws it.
      await once(socket, 'open');

      let from = (next ??= await get<number>(`seek?time=${since}`));
      for (let hasMore = true; hasMore;) {
        const page = await get<Page>(`history?from=${from}`);
        yield* page.messages;
        from += page.messages.length;
        hasMore = page.hasMore;
      }
      for await (const text of live) yield JSON.parse(text);
      throw new Error(`${url} has closed the socket`);
    });

    function isNew({ seq }: Message): boolean {
      if (seq < next!) return false;
      if (seq !== next) throw new Error(`${url} sent ${seq} where ${next} was due`);
      next++;
      return true;
    }

    return pull(connection, { timeout: patience }).pipe(
      filter(isNew),
      retry({ count: 30, delay: patience / 10, resetOnSuccess: true }),
    );
  });
