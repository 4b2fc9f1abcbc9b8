import type { ServerResponse } from 'node:http';
import type { FeedEvent, Message, Service } from '../src/protocol';
import { Scrambler } from './scramble';
import type { Draft } from './story';

const HEARTBEAT_MS = 200;
/** How far back a client can resume. */
const RETAINED = 100_000;

interface Connection {
  response: ServerResponse;
  /** The last `seq` sent. */
  cursor: number;
  beatAt: number;
  scrambler: Scrambler;
}

/** One service's events, each sent `lag` milliseconds after it happened. */
export class Feed {
  stalled = false;
  scrambled = false;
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
    const connection = {
      response,
      cursor: Math.min(after, this.produced),
      beatAt: 0,
      scrambler: new Scrambler(),
    };
    // It promises nothing, but tells the client which number comes next.
    this.send(connection, [this.heartbeat(connection, 0)]);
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
      const { scrambler } = connection;
      const messages: Message[] = scrambler.pass(this.takeUpTo(connection, time), now, this.scrambled);
      if (now >= connection.beatAt && !scrambler.isHolding) {
        messages.push(this.heartbeat(connection, time));
        connection.beatAt = now + HEARTBEAT_MS;
      }
      if (messages.length > 0) this.send(connection, messages);
    }
  }

  private takeUpTo(connection: Connection, time: number): FeedEvent[] {
    const events: FeedEvent[] = [];
    connection.cursor = Math.max(connection.cursor, this.produced - RETAINED);
    for (; ; connection.cursor++) {
      const event = this.log.get(connection.cursor + 1);
      if (!event || event.time > time) return events;
      events.push(event);
    }
  }

  private heartbeat({ cursor }: Connection, time: number): Message {
    return { kind: 'heartbeat', service: this.service, time, seq: cursor };
  }

  private send({ response }: Connection, messages: Message[]): void {
    const lines = messages.map((message) => JSON.stringify(message));
    response.write(lines.map((line) => (this.format === 'sse' ? `data: ${line}\n\n` : `${line}\n`)).join(''));
  }
}
