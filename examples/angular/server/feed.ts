import type { ServerResponse } from 'node:http';
import type { FeedEvent, Message, Service } from '../src/protocol';
import type { Draft } from './story';

const HEARTBEAT_MS = 200;
/** How far back a client can resume. */
const RETAINED = 100_000;

interface Connection {
  response: ServerResponse;
  /** The last `seq` sent. */
  cursor: number;
  beatAt: number;
}

/** One service's events, each sent `lag` milliseconds after it happened. */
export class Feed {
  stalled = false;
  /** The last `seq` given out. */
  produced = 0;
  /** All the connections there have been. */
  accepted = 0;
  readonly connections = new Set<Connection>();
  private readonly log = new Map<number, FeedEvent>();

  constructor(
    private readonly service: Service,
    private readonly format: 'sse' | 'ndjson',
    private readonly lag: number,
  ) {}

  add(draft: Draft, time: number): void {
    const seq = ++this.produced;
    this.log.set(seq, { ...draft, kind: 'event', time, seq });
    this.log.delete(seq - RETAINED);
  }

  /** Sends the events after `after`; or, with none, those from now on. */
  connect(response: ServerResponse, after: number = this.produced): void {
    const type = this.format === 'sse' ? 'text/event-stream' : 'application/x-ndjson';
    response.writeHead(200, { 'content-type': type, 'cache-control': 'no-store' }).flushHeaders();
    const connection = { response, cursor: Math.min(after, this.produced), beatAt: 0 };
    this.accepted++;
    this.connections.add(connection);
    response.on('close', () => this.connections.delete(connection));
  }

  drop(): void {
    for (const { response } of this.connections) response.destroy();
  }

  /** Every event up to `now` must have been added. */
  flush(now: number): void {
    if (this.stalled) return;
    const time = now - this.lag;
    for (const connection of this.connections) {
      if (connection.response.writableNeedDrain) continue;
      const messages: Message[] = [];
      connection.cursor = Math.max(connection.cursor, this.produced - RETAINED);
      for (
        let event;
        (event = this.log.get(connection.cursor + 1)) && event.time <= time;
        connection.cursor++
      ) {
        messages.push(event);
      }
      if (now >= connection.beatAt) {
        messages.push({ kind: 'heartbeat', service: this.service, time, seq: connection.cursor });
        connection.beatAt = now + HEARTBEAT_MS;
      }
      const lines = messages.map((message) => JSON.stringify(message));
      if (lines.length > 0)
        connection.response.write(
          lines.map((line) => (this.format === 'sse' ? `data: ${line}\n\n` : `${line}\n`)).join(''),
        );
    }
  }
}
