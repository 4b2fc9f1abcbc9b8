// What a visitor, or a test, can tell the server to do to the recipes.
import type { Fault } from '../src/protocol';
import { publish } from './answers';
import { faults } from './faults';
import { hold } from './hold';
import { sendMail } from './inbox';
import { liveOrders } from './live';

type Details = Fault & { count?: number };

export const orders: Record<string, (details: Details) => unknown> = {
  hold: () => hold.set(true),
  release: () => hold.set(false),
  fail: () => faults.push({ kind: 500 }),
  fault: (fault) => faults.push(fault),
  recover: () => faults.splice(0),
  cut: () => liveOrders.emit('cut'),
  close: () => liveOrders.emit('close'),
  mail: ({ count = 1 }) => sendMail(count),
  publish: ({ count = 3 }) => publish(count),
};
