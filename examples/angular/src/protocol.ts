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

export interface Traffic {
  requests: LoggedRequest[];
  isHeld: boolean;
  failsNext: boolean;
}
