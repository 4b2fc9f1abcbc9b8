// Messages that are stored, and then sent to every open socket.
import type { Server } from 'node:http';
import { WebSocketServer } from 'ws';
import type { Answers } from './answers';
import { ok, send } from './faults';
import { liveOrders } from './live';

const messages: { id: number; text: string }[] = [];
const sockets = new WebSocketServer({ noServer: true });

export function sendMail(count: number): void {
  for (let i = 0; i < count; i++) {
    const message = { id: messages.length + 1, text: `Message ${messages.length + 1}` };
    messages.push(message);
    for (const socket of sockets.clients) socket.send(JSON.stringify(message));
  }
}

sendMail(2);
liveOrders.on('cut', () => sockets.clients.forEach((socket) => socket.terminate()));
liveOrders.on('close', () => sockets.clients.forEach((socket) => socket.close()));

export function acceptSockets(server: Server): void {
  server.on('upgrade', (request, socket, head) =>
    sockets.handleUpgrade(request, socket, head, () => undefined),
  );
}

export const inboxAnswers: Answers = {
  'GET inbox'({ query }) {
    // The answer is on its way for a while, so a message can be sent that it lacks.
    const reply = ok(messages.slice(Number(query.get('after'))));
    return (response) => setTimeout(() => send(response, reply), 300);
  },
};
