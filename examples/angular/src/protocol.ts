// What the feed server and the app agree on.

export const SERVICES = ['gateway', 'stock', 'billing'] as const;
export type Service = (typeof SERVICES)[number];

interface Stamped {
  service: Service;
  /** Milliseconds since 1970. Never falls within one service. */
  time: number;
  /** Numbers a service's events from 1. A heartbeat repeats the last one. */
  seq: number;
}

export interface FeedEvent extends Stamped {
  kind: 'event';
  level: 'info' | 'error';
  text: string;
  order?: number;
  /** This is the last event of its order. */
  closes?: boolean;
}

/** A promise that no event before `time` will follow. Each connection starts with one. */
export interface Heartbeat extends Stamped {
  kind: 'heartbeat';
}

export type Message = FeedEvent | Heartbeat;

export interface Settings {
  /** Events a second, over all services. */
  rate: number;
  stalled: Service[];
  /** Those whose events are shuffled and repeated. */
  scrambled: Service[];
}

export interface History {
  service: Service;
  /** Yesterday's events, hour by hour. */
  hours: number[];
}

/** A request of one of the recipes. */
export interface LoggedRequest {
  /** Its method and address. */
  line: string;
  /** What it sent, if that is text. */
  body?: string;
  state: 'open' | 'answered' | 'failed' | 'cancelled';
}

/** What the server does wrong with one request. */
export interface Fault {
  /**
   * - A status: it answers with that, and does nothing.
   * - `slow`: it waits first, so later requests overtake this one.
   * - `drop`: it breaks the connection, and does nothing.
   * - `lost`: it does the work, and then breaks the connection.
   * - `late`: it breaks the connection, and does the work later.
   */
  kind: 422 | 429 | 500 | 503 | 'slow' | 'drop' | 'lost' | 'late';
  /** Part of the method and address of the request that it is for. */
  match?: string;
  /** The wait, or for 429 the Retry-After, in milliseconds. */
  ms?: number;
}

export interface Traffic {
  requests: LoggedRequest[];
  isHeld: boolean;
  /** Those that are still to come. */
  faults: Fault[];
}
